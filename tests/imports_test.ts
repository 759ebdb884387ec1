import assert from "node:assert/strict";
import { dirname, join, relative, resolve } from "node:path";
import { listFiles } from "../robot/workspace/mission_files.ts";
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
    importsOf(file).some(({ target, isType }) =>
      !isType && /^node:|^robot\/io\/(sim|wombat|replay)\//.test(target)
    );
  assert.deepEqual(files.filter(isImpure), []);
});

Deno.test("the runtime cannot see the simulator", () => {
  const peeking = filesIn("robot/runtime").filter((file) =>
    importsOf(file).some(({ target }) => target.startsWith("robot/io/sim/"))
  );
  assert.deepEqual(peeking, []);
});
