import assert from "node:assert/strict";
import { buildAppCode } from "../../../host/bundle/app_code.ts";
import { buildUnits } from "../../../host/bundle/build_units.ts";
import { ProjectLayout } from "../../../host/bundle/project_layout.ts";
import { UnitCache } from "../../../host/bundle/unit_cache.ts";
import { hashOf, unitWithImports, versionOf } from "../../../host/bundle/units.ts";
import { ServerModules } from "../../../host/desktop/server/modules.ts";
import { tempDir } from "../../support/files.ts";

// esbuild's process outlives each test.
const WITH_ESBUILD = { sanitizeOps: false, sanitizeResources: false };
const screens = ["Home", "Étude"].map((name) => ({ name, scriptFile: `${name}.tsx` }));
const cacheOf = (dir) => new UnitCache(new ProjectLayout(dir.path, screens), dir.file(".cache"));

const FILES = {
  "Home.tsx":
    '\ufeffimport "./Screens/Home/f_top";\r\nimport "./modules/é b.ts";\r\nexport const setup = () => <p />;',
  "Screens/Home/f_top.tsx":
    'import { save } from "../../modules/db.server.ts";\nimport pad from "pad";\nsave(pad);',
  "modules/é b.ts": "console.log(1);",
  "modules/db.server.ts": 'export { save } from "./é c.ts";',
  "modules/é c.ts":
    'import pad from "pad";\nimport sep from "sep";\nexport const save = () => "secret" + pad + sep;',
  "node_modules/pad/index.js": 'module.exports = "padding";',
  "node_modules/sep/index.js": 'module.exports = require("path").posix.sep;',
  "Étude.tsx": 'export const setup = () => "other screen";',
};

Deno.test(
  "a release holds the chosen screens, with server code apart and no path",
  WITH_ESBUILD,
  async () => {
    using dir = tempDir(FILES);
    const code = await buildAppCode(dir.path, { screens }, { only: ["Home"] });
    assert.deepEqual(code.browser.map((unit) => unit.id), ["screen:Home", "modules/é b.ts"]);
    assert.deepEqual(code.server.map((unit) => unit.id), ["modules/db.server.ts", "modules/é c.ts"]);
    assert.match(code.browser[0].code, /padding/);
    assert.doesNotMatch(JSON.stringify(code.browser), /secret/);
    assert.doesNotMatch(JSON.stringify(code), /other screen|denkit t|sourceMap/);
    assert.deepEqual(await buildAppCode(dir.path, { screens }, { only: ["Home"] }), code);
  },
);

const IMPORTS = [
  "./modules/é b.ts",
  "./modules/é b",
  "./modules/db.server",
  "./modules/Home/own.server.js",
  "./link/é b.ts",
  "./link/db.server.ts",
  "./Étude.tsx",
  "./Screens/Étude/f_top.tsx",
  "./Screens/Home/f_top.tsx",
  "./Screens/styles.css",
  "preact/compat",
  "pad",
];

Deno.test("a release cuts a screen where the host does, however it imports", WITH_ESBUILD, async () => {
  using dir = tempDir({
    ...FILES,
    "modules/Home/own.server.js": "export const secret = 1;",
    "Screens/Étude/f_top.tsx": "export const top = 1;",
    "Screens/styles.css": "p { background: url(/Images/a.png) }",
    "node_modules/preact/compat.js": 'export { h } from "preact";',
  });
  Deno.symlinkSync(dir.file("modules"), dir.file("link"));
  const layout = new ProjectLayout(dir.path, screens);
  const outline = ({ imports, serverImports, css, code }) => {
    const required = code.match(/require\(".*?"\)/g)?.map((call) => eval(call.slice("require".length)));
    return { imports, serverImports, css, required };
  };
  for (const path of IMPORTS) {
    dir.write("Home.tsx", `import * as all from "${path}";\nexport const setup = () => all;`);
    const { browser } = await buildAppCode(dir.path, { screens }, { only: ["Home"], withServer: false });
    const [{ unit }] = await buildUnits(layout, "browser", ["screen:Home"], { release: true });
    assert.deepEqual(outline(browser[0]), outline(unit), path);
  }
});

Deno.test("server units load with accented names and CommonJS packages", WITH_ESBUILD, async () => {
  using dir = tempDir(FILES);
  const modules = new ServerModules({ units: cacheOf(dir).get, folder: dir.path }, dir.file(".server"));
  const { save } = await import(await modules.write("modules/db.server.ts"));
  assert.equal(save(), "secretpadding/");
});

Deno.test(
  "a screen's version follows its files, its imports and a new hooks module",
  WITH_ESBUILD,
  async () => {
    using dir = tempDir({ ...FILES, "Screens/Home/f_top.tsx": "" });
    const version = async () =>
      versionOf("screen:Home", await unitWithImports(cacheOf(dir).get, "browser", "screen:Home"));
    const seen = [await version()];
    for (const file of ["Screens/Home/f_top.tsx", "modules/é b.ts", "modules/Home/m_Home.ts"]) {
      // Long ago, so that the cache trusts what it has, and only the content tells the change.
      for (const old of Object.keys(FILES)) Deno.utimeSync(dir.file(old), 1, 1);
      assert.equal(await version(), seen.at(-1));
      dir.write(file, "console.log(2);");
      Deno.utimeSync(dir.file(file), 1, 1);
      seen.push(await version());
    }
    assert.equal(new Set(seen).size, 4);
  },
);

const MISTAKES = [
  ['import "node:fs";', /Home\.tsx:1: A screen runs in the browser.*\n.*server\.ts/],
  ['import "lodash";', /Home\.tsx:1: Could not resolve "lodash"\n.*built in/],
  ['import "react";', /Home\.tsx:1: Could not resolve "react"\n.*\n.*@preact\/compat/],
  ['\nimport "./nothing.ts";', /Home\.tsx:2: Could not resolve/],
  ['import "./nothing.server.ts";', /Home\.tsx:1: Could not resolve/],
  ["await 1;", /Home\.tsx:1: Browser code cannot use `await`/],
  ['import "leak";', /A server file can only be imported/],
];

Deno.test("a wrong import is refused with its line and a fix", WITH_ESBUILD, async () => {
  using dir = tempDir({ ...FILES, "node_modules/leak/index.js": 'import "../../modules/db.server.ts";' });
  for (const [source, message] of MISTAKES) {
    dir.write("Home.tsx", source);
    await assert.rejects(cacheOf(dir).get("browser", "screen:Home"), message);
    const released = await buildAppCode(dir.path, { screens }).catch((error) => error);
    // A release leaves a server file on the server even where a package imports it.
    if (source.includes("leak")) assert.doesNotMatch(JSON.stringify(released.browser), /secret/);
    else assert.match(String(released), message);
  }
});

Deno.test("texts that differ in one character have different hashes", () => {
  const texts = Array.from({ length: 20_000 }, (_, number) => `export const count = ${number};`);
  assert.equal(new Set(texts.map((text) => hashOf(text).slice(0, 12))).size, texts.length);
  assert.match(hashOf(""), /^[0-9a-f]{20}$/);
});
