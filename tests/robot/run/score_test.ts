import assert from "node:assert/strict";
import { piecesAt, scoreAt, traceOf } from "../../../robot/record/trace/trace.ts";
import { shortfalls } from "../../../robot/run/sweep/lost_points.ts";
import { sweepJobOf } from "../../../robot/run/sweep/seed_runner.ts";
import { summarize } from "../../../robot/run/sweep/summary.ts";
import { summaryText } from "../../../robot/run/sweep/summary_text.ts";
import { runSweep } from "../../../robot/run/sweep/sweep.ts";
import { BUNDLING_TEST, missionsProject, prepare, record } from "../../support/recorded.ts";
import { assertNear } from "../../support/sim.ts";

const test = (title, body) => Deno.test(title, BUNDLING_TEST, body);
const yaml = `services: { vision: { command: cat } }
simulation:
  pieces: [{ name: crate, kind: cube, size_cm: 5, color: red, x_cm: 25, y_cm: 0 }]
  zones: [{ name: home, x_cm: [45, 90], y_cm: [-10, 10], points: { cube: 5 } }]
`;

test("a sweep gives the mean score, and what its runs lose against the best", async () => {
  using dir = missionsProject({
    Push:
      "r.defineStep('aim', function* (robot) { yield r.turnLeft(robot.random() < 0.3 ? 60 : 0.1); }, { uses: ['drive'] }), r.driveForward(50)",
  }, { yaml });
  const job = sweepJobOf({ ...await prepare(dir), flags: { noWait: true }, calibration: {} });
  const results = await runSweep(job, 20, { workers: 2 });
  assert.deepEqual(results, await runSweep(job, 20, { workers: 1 }));
  const misses = results.filter(({ score }) => score === 0).length;
  assert.ok(misses > 2 && misses < 18, `${misses}`);
  assert.deepEqual(
    results.map(({ pieces }) => pieces[0].zone),
    results.map(({ score }) => score ? "home" : null),
  );
  const summary = summarize(results);
  assertNear(summary.score.mean, 5 - 5 * misses / 20, 1e-9);
  assert.deepEqual(summary.costliestSteps.map(({ runs, meanPoints }) => [runs, meanPoints]), [[
    misses,
    5 * misses / 20,
  ]]);
  assert.match(summaryText(summary), /mean score is[^]*\nScore [^]*cost the most points:/);
});

Deno.test("points that come a step later cost nothing, and a knock that always happens does", () => {
  const gains = (points) =>
    Object.entries(points).map(([step, points]) => ({
      step,
      mission: "M",
      at: null,
      isPartner: false,
      points,
    }));
  assert.deepEqual(shortfalls(gains({ b: 5 }), gains({ a: 5 })), []);
  assert.deepEqual(shortfalls(gains({ b: 3 }), gains({ a: 5, b: 3 })), gains({ a: 5 }));
  assert.deepEqual(shortfalls(gains({ a: 5, knock: -2 }), gains({ a: 5, knock: -2 })), gains({ knock: 2 }));
  assert.deepEqual(shortfalls(gains({ lift: -2, drop: 9 }), gains({ lift: -2, drop: 9 })), []);
});

test("the recording follows pieces and score, and a later mission begins with the pieces as they lay", async () => {
  using dir = missionsProject({ Push: "r.driveForward(50)", Leave: "r.driveBackward(20)" }, { yaml });
  const { report, recording } = await record(dir);
  const trace = traceOf(recording);
  assertNear(piecesAt(trace, 0)[0].xCm, 25, 1);
  assertNear(piecesAt(trace, trace.tickCount - 1)[0].xCm, report.pieces[0].xCm, 0.05);
  assert.deepEqual([scoreAt(trace, 0), scoreAt(trace, trace.tickCount - 1), report.score], [0, 5, 5]);
  const { start: from } = recording.notes.findLast(({ kind }) => kind === "mission");
  const later = (await record(dir, { from })).report;
  assertNear(later.pieces[0].xCm, report.pieces[0].xCm, 0.1);
  assert.equal(later.score, 5);
});

test("a project scores by its own function, and its model sees pieces through a camera", async () => {
  const models = `import { serviceChannel } from "raccoon";
export function models(sim) {
  const vision = sim.service(serviceChannel("vision"));
  sim.every(0.03, () => vision.send({ seen: sim.piecesSeenFrom({ xCm: 9, yCm: 20, fovDeg: 10 }).map(({ color }) => color) }));
}
export const score = ({ pieces }) => [{ name: "Far", points: pieces[0].xCm > 20 ? 100 : 0 }];
`;
  using dir = missionsProject({
    Look:
      'r.turnLeft(60), r.turnRight(180, { speed: 0.3 }).until(r.serviceChannel("vision").says(({ seen }) => seen.includes("red")))',
  }, { yaml, files: { "src/simulation.ts": models } });
  const { report } = await record(dir, { noise: 0 });
  assertNear(report.pose.headingDeg, 1, 4);
  assert.deepEqual(report.scoreLines, [{ name: "Far", points: 100 }]);
  dir.replaceIn("src/simulation.ts", "pieces[0].xCm > 20", "pieces[1].xCm > 20");
  await assert.rejects(record(dir), /simulation.ts:6: TypeError/);
});
