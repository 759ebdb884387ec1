import assert from "node:assert/strict";
import { runTool } from "../../tools/files.ts";
import { BROWSER_TEST, launchBrowser, openPage, stepsOf } from "../support/browser.ts";
import { builtExecutable, SHARED_CACHE } from "../support/executable.ts";
import { visProject } from "../support/vis_app.ts";

const ADD_ON = `extern int napi_create_int32(void *env, int value, void **result);
extern int napi_set_named_property(void *env, void *object, const char *name, void *value);
void *napi_register_module_v1(void *env, void *exports) {
  void *answer;
  napi_create_int32(env, 42, &answer);
  napi_set_named_property(env, exports, "answer", answer);
  return exports;
}`;

const manifest = (name, more = {}) => JSON.stringify({ name, version: "1.0.0", license: "MIT", ...more });

const FILES = {
  "node_modules/fonts/package.json": manifest("fonts", { dependencies: { unit: "2" } }),
  "node_modules/fonts/LICENSE": "The fonts may be copied.",
  "node_modules/fonts/data/sizes.txt": "12",
  "node_modules/fonts/index.js":
    `const read = () => require("fs").readFileSync(__dirname + "/data/sizes.txt") + require("unit");
Object.assign(exports, { ["si" + "ze"]: read });`,
  "node_modules/fonts/node_modules/unit/package.json": manifest("unit", { version: "2.0.0" }),
  "node_modules/fonts/node_modules/unit/index.js": 'module.exports = "pt";',
  "node_modules/unit/package.json": manifest("unit"),
  "node_modules/unit/index.js": 'module.exports = "px";',
  "node_modules/@acme/modern/package.json": manifest("@acme/modern", {
    type: "module",
    exports: "./main.js",
    dependencies: { unit: "1" },
  }),
  "node_modules/@acme/modern/word.txt": "wide ",
  "node_modules/@acme/modern/main.js": `import { readFileSync } from "fs";
import unit from "unit";
export default await Promise.resolve(readFileSync(new URL("word.txt", import.meta.url)) + unit);`,
  "node_modules/native/package.json": manifest("native"),
  "node_modules/native/index.js": 'module.exports = require("./prebuilds/" + process.platform + ".node");',
  "node_modules/native/prebuilds/add_on.c": ADD_ON,
  "node_modules/lenient/package.json": manifest("lenient", { optionalDependencies: { absent: "1" } }),
  "node_modules/lenient/index.js": 'module.exports = (wants) => wants ? require("absent") : "without";',
  "node_modules/shout/package.json": manifest("shout", { license: { type: "ISC" } }),
  "node_modules/shout/index.js": "export default (text) => text.toUpperCase();",
  "modules/prices.csv": "bolt,3",
  "modules/all.server.ts": `import { createRequire } from "node:module";
import { size } from "fonts";
import word from "@acme/modern";
import lenient from "lenient";
import { job } from "vis";
const require = createRequire(import.meta.url);
const prices = () => Deno.readTextFile(new URL("./prices.csv", import.meta.url));
export const all = job(async () => [size(), word, require("native").answer, lenient(), await prices()].join("|"));
export async function fail() {
  console.log("About to fail");
  throw new Error("The disk is on fire");
}`,
  "modules/twice.worker.ts": "onmessage = ({ data }) => postMessage(data + data);",
  "modules/store.ts": "export const store = {};",
  "Other.tsx": `import { store } from "./modules/store.ts";
import { fail } from "./modules/all.server.ts";
export const setup = () => <div>
  <button onClick={() => fail()}>Server</button>
  <button onClick={() => store.missing.field}>Screen</button>
</div>;`,
  "Home.tsx": `import shout from "shout";
import { host } from "vis";
import { all } from "./modules/all.server.ts";
export async function setup() {
  const worker = new Worker(new URL("./modules/twice.worker.ts", import.meta.url), { type: "module" });
  worker.postMessage(shout("ha"));
  const { data } = await new Promise((resolve) => worker.onmessage = resolve);
  return <button onClick={() => host.open("Other")}>{await all()}|{data}</button>;
}`,
};
const SHOWN = "12pt|wide px|42|without|bolt,3|HAHA";

Deno.test(
  "packages work in a project and in its release, whose log can be traced",
  BROWSER_TEST,
  async (test) => {
    const step = stepsOf(test);
    await using project = visProject({
      screens: { Home: {}, Other: {} },
      files: FILES,
      command: [await builtExecutable()],
    });
    Deno.mkdirSync(`${SHARED_CACHE}/denkit`, { recursive: true });
    Deno.symlinkSync(`${SHARED_CACHE}/denkit`, `${project.home}/cache`);
    const prebuilds = project.file("node_modules/native/prebuilds");
    await runTool("gcc", ["-shared", "-fPIC", "-o", "linux.node", "add_on.c"], { cwd: prebuilds });
    await using browser = await launchBrowser();

    await step("in the project", async () => {
      await (await openPage(browser, await project.start())).getByText(SHOWN).waitFor();
      await project.vis("stop");
    });

    await step("their licences are in the notices", async () => {
      assert.equal((await project.vis("release")).stderr, "");
      const notices = project.read("dist/Shop/THIRD_PARTY_NOTICES.txt");
      for (
        const text of ["The fonts may be copied.", "unit 1.0.0", "unit 2.0.0", "shout 1.0.0 (ISC)", "preact"]
      ) {
        assert.ok(notices.includes(text), text);
      }
    });

    await step("in the release, with no node_modules, and errors name their lines", async () => {
      Deno.removeSync(project.file("node_modules"), { recursive: true });
      await using app = new Deno.Command(project.file("dist/Shop/Shop"), {
        env: project.env,
        stdout: "piped",
        stderr: "null",
      }).spawn();
      const { value: url } = await app.stdout.pipeThrough(new TextDecoderStream()).getReader().read();
      const page = await openPage(browser, url.trim());
      await page.getByText(SHOWN).click();
      for (const [button, error] of [["Server", "on fire"], ["Screen", "TypeError"]]) {
        await page.getByRole("button", { name: button }).click();
        await page.getByRole("alert").getByText(error).waitFor();
      }
      await page.getByRole("menuitem", { name: "Help" }).click();
      await page.getByRole("menuitem", { name: "Save the log" }).click();
      await page.getByLabel("Name", { exact: true }).fill(project.file("sent.log"));
      await page.keyboard.press("Enter");
      await page.getByText("The log is in").waitFor();
      assert.doesNotMatch(project.read("sent.log"), /Other\.tsx|all\.server\.ts:/);
      const { stdout, stderr } = await project.vis("trace", "sent.log");
      assert.match(stdout, /Started Shop 1\.2\.0 on [^]*About to fail/);
      assert.match(stdout, /The disk is on fire\n +at .*modules\/all\.server\.ts:11:9/);
      assert.match(stdout, /TypeError.*\n +at .*Other\.tsx:5:/);
      assert.equal(stderr, "");
    });
  },
);
