// What the world costs a sweep of the built executable, in CPU time. It reads /proc, so it needs Linux.
// DENKIT_BENCH_PROJECT may name the folder of a real project, whose match is then measured as well.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { botball2026 } from "../../robot/config/botball_2026.ts";
import { toFtmap } from "../../robot/config/ftmap.ts";
import { builtExecutable } from "../support/executable.ts";
import { REPO, tempDir } from "../support/files.ts";
import { missionsProject } from "../support/recorded.ts";
import { releasedExecutable } from "../support/released.ts";
import { median, report } from "./report.ts";

const RUNS = 100;
const ROUNDS = 3;
/** Run on its own, it takes a pattern, and measures only what fits it. */
const WANTED = new RegExp(Deno.args[0] ?? "", "i");
const [denkit, released] = [await builtExecutable(), await releasedExecutable("9683eaa")];
using home = tempDir({});
const homeOf = (program) => ({ DENKIT_HOME: home.file(program === denkit ? "now" : "then") });
// Each unpacks itself once.
for (const program of [denkit, released]) {
  await new Deno.Command(program, { args: ["--version"], env: homeOf(program) }).output();
}

function childrenCpuS() {
  const fields = Deno.readTextFileSync("/proc/self/stat").split(") ")[1].split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

async function sweep({ path }, { program = denkit, flags = [], runs = RUNS, workers = 1 } = {}) {
  const args = [
    "raccoon",
    "run",
    "--sim",
    "--json",
    "--runs",
    `${runs}`,
    "--workers",
    `${workers}`,
    ...flags,
  ];
  const beforeS = childrenCpuS();
  const env = homeOf(program);
  const child = new Deno.Command(program, { args, cwd: path, env, stdout: "piped", stderr: "null" }).spawn();
  let peakMb = 0;
  const sampler = setInterval(async () => {
    const status = await Deno.readTextFile(`/proc/${child.pid}/status`).catch(() => "");
    peakMb = Math.max(peakMb, Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024);
  }, 100);
  const { stdout } = await child.output();
  clearInterval(sampler);
  const results = JSON.parse(new TextDecoder().decode(stdout)).runs;
  const simulatedS = results.reduce((sum, { matchSeconds }) => sum + matchSeconds, 0);
  return { cpuPerS: (childrenCpuS() - beforeS) / simulatedS, peakMb, results };
}

/** CPU time for each simulated second, of one sweep over another. They take turns. */
async function ratio(measure, atMost, one, other) {
  if (!WANTED.test(measure)) return;
  const pairs = [];
  for (let round = 0; round < ROUNDS; round++) pairs.push([(await one()).cpuPerS, (await other()).cpuPerS]);
  const [ours, theirs] = [0, 1].map((side) => (1 / median(pairs.map((pair) => pair[side]))).toFixed(0));
  const note = `(${ours} and ${theirs} × real time)`;
  report(measure, median(pairs.map(([a, b]) => a / b)), { unit: "×", atMost, note });
}

const table = botball2026();
const flatTape = {
  ...table,
  version: 1,
  layers: [{ segments: table.layers[0].segments.filter(({ kind }) => kind === "line") }],
};
const lap = (steps) => ({ LapMission: `r.markHeadingReference(), r.loopForever(r.seq([${steps}]))` });
const projectOf = (missions, simulation, files) =>
  missionsProject(missions, { yaml: `simulation: ${JSON.stringify(simulation)}\n`, files });

using free = projectOf(
  lap(`r.parallel(r.driveForward(60).until(r.onBlack(Defs.left_ir).andThen(r.afterCm(5))), Defs.claw.open()),
    r.turnLeft(30), r.turnToHeadingLeft(0), r.parallel(r.driveBackward(30), Defs.claw.closed({ speed: 120 }))`),
  { scene: "table.ftmap", start_pose: { x_cm: 85, y_cm: 60 } },
  { "table.ftmap": JSON.stringify(toFtmap(flatTape)) },
);
await ratio(
  "Free driving, of the time of 9683eaa",
  1.25,
  () => sweep(free),
  () => sweep(free, { program: released }),
);

// It ploughs both rows of poms and the cones into the pipes, squares up on those, and does so all match long.
const ploughing = lap(
  `r.turnToHeadingLeft(0), r.driveForward(215), r.driveBackward(12), r.turnToHeadingRight(90),
  r.driveForward(18), r.turnToHeadingLeft(180), r.driveForward(215), r.driveBackward(22), r.turnToHeadingLeft(90),
  r.driveForward(18)`,
);
const start_pose = { x_cm: 28, y_cm: 75 };
using full = projectOf(ploughing, { scene: "botball-2026", start_pose });
await ratio("Ploughing the 2026 table, of free driving", 4, () => sweep(full), () => sweep(free));

// The same walls and platforms, from a map file and the YAML.
const platforms = table.platforms.map(({ xCm, yCm, bottomCm, topCm }) => (
  { x_cm: xCm, y_cm: yCm, bottom_cm: bottomCm, top_cm: topCm }
));
using bare = projectOf(ploughing, { scene: "table.ftmap", start_pose, platforms }, {
  "table.ftmap": JSON.stringify(toFtmap(table)),
});
await ratio("The full table, of the same without pieces", 4, () => sweep(full), () => sweep(bare));

const resting = Array.from({ length: 9 * table.pieces.length }, (_, index) => (
  { kind: "cube", size_cm: 1.5, x_cm: 104 + 2 * (index % 36), y_cm: 2 + 2 * Math.floor(index / 36) * 0.8 }
));
using crowded = projectOf(ploughing, { scene: "botball-2026", start_pose, pieces: resting });
await ratio("Ten times the pieces", 3, () => sweep(crowded), () => sweep(full));

const partnerAt = (start_pose, cm) =>
  projectOf(lap(`r.driveForward(${cm}), r.driveBackward(${cm})`), { scene: "botball-2026", start_pose });
using above = partnerAt({ x_cm: 135, y_cm: 30, layer: "upper" }, 80);
using beside = partnerAt({ x_cm: 60, y_cm: 94 }, 100);
for (const [how, { path }] of [["apart", above], ["that collide, with the search for a wait", beside]]) {
  await ratio(
    `Two robots ${how}, of one`,
    2.5,
    () => sweep(full, { flags: ["--with", path] }),
    () => sweep(full),
  );
}

if (WANTED.test("workers")) {
  const [alone, together] = [await sweep(full, { runs: 20 }), await sweep(full, { runs: 20, workers: 3 })];
  assert.equal(new Set(alone.results.map(({ pieces }) => JSON.stringify(pieces))).size, 20);
  const differing = alone.results.filter((run, index) => !isDeepStrictEqual(run, together.results[index]));
  report("Seeds of 20 whose pieces or score differ with three workers", differing.length, { atMost: 0 });
}

async function reportMemory(measure, project) {
  if (!WANTED.test(measure)) return;
  const [one, two] = [await sweep(project, { workers: 2 }), await sweep(project, { workers: 4 })];
  const note = `(${one.peakMb.toFixed(0)} MB in all with two)`;
  report(measure, Math.max(one.peakMb / 2, (two.peakMb - one.peakMb) / 2), { unit: "MB", atMost: 150, note });
}
await reportMemory("Memory for each worker", full);

const realPath = Deno.env.get("DENKIT_BENCH_PROJECT");
if (realPath) {
  using real = tempDir({});
  cpSync(realPath, real.path, { recursive: true });
  await ratio("A real match, of free driving", 4, () => sweep(real), () => sweep(free));
  await reportMemory("Its memory for each worker", real);
}

if (WANTED.test("pushing")) {
  const pushing = await new Deno.Command(Deno.execPath(), {
    args: [
      "test",
      "-A",
      "--no-check",
      "--filter",
      "random pushing",
      join(REPO, "tests/robot/sim/pieces_test.ts"),
    ],
    env: { PUSHING_RUNS: "1000" },
  }).output();
  report("Faults in 1000 runs of random pushing", Number(!pushing.success), { atMost: 0 });
}
