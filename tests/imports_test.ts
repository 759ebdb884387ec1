import assert from "node:assert/strict";
import { dirname, join, relative, resolve } from "node:path";
import { listFiles } from "../robot/project/edit/mission_files.ts";
import { REPO } from "./support/files.ts";

const ALIASES = { raccoon: "robot/mod.ts", vis: "ui/mod.ts" };
const IMPORT = /^\s*(?:import|export)\s+(type\s)?[^;"'`=()]*?["']([^"']+)["'];|\bimport\(\s*"([^"]+)"\s*\)/gm;
const SYSTEM = /\bDeno\.|\bprocess\.|\bfetch\(|\bWebSocket\b/;
const NONDETERMINISM = /\bDate\b|\bperformance\.|\bMath\.random\b|\bset(Timeout|Interval)\b|\bcrypto\./;

const code = (file) => Deno.readTextFileSync(join(REPO, file)).replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, "");
const filesIn = (folder) =>
  listFiles(join(REPO, folder)).filter((file) => /\.tsx?$/.test(file)).map((file) => relative(REPO, file));

function importsOf(file) {
  return [...code(file).matchAll(IMPORT)].map(([, isType, fixed, dynamic]) => {
    const name = fixed ?? dynamic;
    const target = name.startsWith(".")
      ? relative(REPO, resolve(REPO, dirname(file), name))
      : ALIASES[name] ?? name;
    return { target, isType: Boolean(isType) };
  });
}

Deno.test("imports point from cli to robot to host, and never back", () => {
  const forbidden = {
    host: /^(cli|robot|tools|tests)\//,
    robot: /^(cli|tools|tests)\//,
    cli: /^(tools|tests)\//,
    ui: /^(cli|tools|tests)\//,
  };
  const edges = Object.keys(forbidden).flatMap((layer) =>
    filesIn(layer).flatMap((file) => importsOf(file).map((edge) => ({ layer, file, ...edge })))
  );
  assert.ok(
    edges.some(({ layer, target }) => layer === "cli" && target.startsWith("robot/")),
    "the scan finds imports",
  );
  const wrong = edges.filter(({ layer, target, isType }) =>
    forbidden[layer].test(target) || (layer !== "ui" && target.startsWith("ui/") && !isType)
  );
  assert.deepEqual(wrong.map(({ file, target }) => `${file} -> ${target}`), []);
});

Deno.test("browser code takes only types and pure functions from the other layers", () => {
  const reached = new Set(filesIn("ui"));
  for (const file of reached) {
    for (const { target, isType } of importsOf(file)) {
      assert.ok(isType || !target.startsWith("node:"), `${file} imports ${target}`);
      if (!isType && /^(host|robot)\/.*\.ts$/.test(target)) reached.add(target);
    }
  }
  assert.deepEqual([...reached].filter((file) => /\bDeno\.|\bprocess\./.test(code(file))), []);
});

Deno.test("control and steps touch no file, socket, wall clock or Math.random", () => {
  const files = [...filesIn("robot/control"), ...filesIn("robot/steps")];
  assert.ok(files.length > 20);
  const isImpure = (file) =>
    SYSTEM.test(code(file)) || NONDETERMINISM.test(code(file)) ||
    importsOf(file).some(({ target, isType }) => !isType && /^node:|^robot\/(sim|wombat)\//.test(target));
  assert.deepEqual(files.filter(isImpure), []);
});

/** A folder imports only from the rows above its own. So the runtime cannot see the simulator. */
const ORDER = {
  robot: [
    ["config"],
    ["control"],
    ["io"],
    ["runtime"],
    ["steps"],
    ["sim", "wombat", "python"],
    ["testing"],
    ["mod.ts"],
    ["record"],
    ["project"],
    ["run"],
    ["touchscreen"],
    ["onboard"],
    ["link"],
    ["cockpit"],
  ],
  host: [["base"], ["windows"], ["server"], ["window"], ["install"], ["project"], ["bundle"], ["desktop"], [
    "release",
  ], [
    "api",
  ]],
};

for (const [layer, rows] of Object.entries(ORDER)) {
  Deno.test(`the folders of ${layer} keep their order, with no cycle between them`, () => {
    const folderOf = (file) => file.split("/")[1];
    const rowOf = (file) => rows.findIndex((row) => row.includes(folderOf(file)));
    const files = filesIn(layer);
    assert.deepEqual(files.filter((file) => rowOf(file) < 0), [], "every folder has a row");
    const wrong = files.flatMap((file) =>
      importsOf(file).filter(({ target }) =>
        target.startsWith(`${layer}/`) && folderOf(target) !== folderOf(file) && rowOf(target) >= rowOf(file)
      ).map(({ target }) => `${file} -> ${target}`)
    );
    assert.deepEqual(wrong, []);
  });
}
