import assert from "node:assert/strict";
import { McapIndexedReader, TempBuffer } from "@mcap/core";
import * as fc from "fast-check";
import { csvOf } from "../../../robot/record/trace/csv.ts";
import { writeMcap } from "../../../robot/record/trace/mcap.ts";
import { pathOf, routeOf } from "../../../robot/record/trace/paths.ts";
import { runScene } from "../../../robot/record/trace/scenes.ts";
import { tablePicture } from "../../../robot/record/trace/table_picture.ts";
import { poseAt, tickAt, TraceBuilder, traceOf } from "../../../robot/record/trace/trace.ts";
import { BUNDLING_TEST, FIRST_STEP_LINE, projectOf, record } from "../../support/recorded.ts";
import { assertNear, assertPose } from "../../support/sim.ts";
import { longTraceOf } from "../../../robot/record/trace/long_trace.ts";

const ODD_NAME = '=1+1, "<b>"';

Deno.test("a route leaves out the set-up, and the carrying to the start", () => {
  const track = { xCm: [0, 50, 0, 0, 10, 20], yCm: [0, 50, 0, 0, 0, 0] };
  const run = { header: {}, timeS: [0, 1, 2, 3, 4, 5], tickCount: 6, startSignalS: 2 };
  assert.deepEqual(routeOf(run, track), [0, 0, 20, 0]);
  assert.deepEqual(routeOf(run, track, 1), [0, 0, 50, 50]);
});

Deno.test("a recorded run", BUNDLING_TEST, async (t) => {
  using dir = projectOf([
    "r.background(Defs.arm.down({ speed: 30 }))",
    "r.parallel(r.driveForward(40), r.seq([Defs.claw.open(), Defs.claw.closed()]))",
    `r.defineStep(${JSON.stringify(ODD_NAME)}, function* (robot) { robot.log.warn("Late"); yield; })`,
    "r.turnLeft(90)",
    "r.expectPose({ xCm: 40, yCm: 0 })",
  ]);
  const { report, bytes, recording } = await record(dir);
  const trace = traceOf(recording);
  const cruising = tickAt(trace, trace.startSignalS + 1.2);

  await t.step("has the report's poses, and speeds in real units", () => {
    const end = ({ xCm, yCm, headingDeg }) => [xCm, yCm, headingDeg];
    assertPose(poseAt(trace.truePose, trace.tickCount - 1), end(report.pose), 0.01, 0.01);
    assertPose(poseAt(trace.believedPose, trace.tickCount - 1), end(report.estimatedPose), 0.01, 0.01);
    // 0.2 m/s on wheels of 3.5 cm. The right motor is inverted.
    for (const name of ["left_motor.speed", "right_motor.speed", "right_motor.goal"]) {
      assertNear(
        trace.series.find((series) => series.name === name).values[cruising],
        0.2 / 0.035,
        0.6,
        name,
      );
    }
  });

  await t.step("puts parallel and background steps in lanes of their own, with their source", () => {
    const step = (name) => trace.steps.find((each) => each.name.startsWith(name));
    const lanes = ["arm.down", "driveForward", "claw.open", "claw.closed", "turnLeft"].map(step)
      .map(({ lane, isBackground }) => `${isBackground ? "background " : ""}${lane}`);
    assert.deepEqual(lanes, ["background 0", "0", "1", "1", "0"]);
    assert.deepEqual([step("turnLeft").at.line, step("turnLeft").at.text], [
      FIRST_STEP_LINE + 3,
      "r.turnLeft(90),",
    ]);
  });

  await t.step("is the same when it is followed piece by piece", () => {
    const builder = new TraceBuilder();
    for (let at = 0; at < bytes.length; at += 999) builder.push(bytes.subarray(at, at + 999)).current();
    assert.deepEqual(builder.current(), trace);
  });

  await t.step("as CSV has a row for each tick, and no cell that a spreadsheet would run", () => {
    const inPieces = (size) =>
      longTraceOf(() =>
        Array.from(
          { length: Math.ceil(bytes.length / size) },
          (_, index) => bytes.subarray(index * size, (index + 1) * size),
        )
      );
    const traceToCsv = (trace) => [...csvOf(trace)].join("");
    const long = inPieces(1000);
    assert.equal(traceToCsv(long), traceToCsv(inPieces(bytes.length)));
    const [head, ...rows] = traceToCsv(long).trimEnd().split("\n");
    const row = Object.fromEntries(
      head.split(",").map((name, index) => [name, rows[cruising].split(",")[index]]),
    );
    assert.equal(rows.length, report.loop.ticks);
    assert.deepEqual([row["time (s)"], row["left_motor.power (%)"]], ["1.2", ""]);
    assert.match(row.step, /driveForward\(40\)/);
    assertNear(Number(row["true.x (cm)"]), trace.truePose.xCm[cruising], 1e-3);
    const alone = { ...long, steps: trace.steps.filter(({ name }) => name === ODD_NAME) };
    assert.ok(traceToCsv(alone).includes(`,"'=1+1, ""<b>""",`));
  });

  await t.step("as MCAP is read back through its index", async () => {
    const pieces = [];
    await writeMcap(
      longTraceOf(() => [bytes.subarray(0, 30_000), bytes.subarray(30_000)]),
      new Date(5000),
      (piece) => pieces.push(piece.slice()),
    );
    const readable = new TempBuffer(await new Blob(pieces).bytes());
    const reader = await McapIndexedReader.Initialize({ readable });
    const on = async (topic) =>
      (await Array.fromAsync(reader.readMessages({ topics: [topic], validateCrcs: true })))
        .map(({ data, logTime }) => ({ logTime, ...JSON.parse(new TextDecoder().decode(data)) }));
    const poses = await on("/pose/true");
    assert.deepEqual([poses.length, poses[1].logTime], [report.loop.ticks, 5_010_000_000n]);
    assertNear(poses.at(-1).pose.position.x, report.pose.xCm / 100, 1e-3);
    assertNear(poses.at(-1).pose.orientation.z, Math.SQRT1_2, 0.03);
    assert.ok((await on("/log")).some(({ level, message }) => level === 3 && message === "Late"));
    assertNear((await on("/motors"))[cruising].left_motor_speed, 5.7, 0.6);
    assert.equal((await on("/steps")).length, 2 * trace.steps.length);
  });

  await t.step("as a picture has its paths and its goal, and names stay text", () => {
    const svg = tablePicture({ ...runScene(trace), title: "<script>&" });
    for (const part of ['<path class="true"', '<path class="believed"', '<circle class="goal" cx="40"']) {
      assert.ok(svg.includes(part), part);
    }
    assert.doesNotMatch(svg, /<script|NaN|Infinity|undefined/);
  });
});

Deno.test("a thinned path stays within a few millimetres of every point of its track", () => {
  const legs = fc.array(fc.tuple(fc.integer({ min: -30, max: 30 }), fc.integer({ min: -20, max: 20 })), {
    minLength: 1,
    maxLength: 6,
  });
  fc.assert(
    fc.property(legs, (legs) => {
      const [xCm, yCm] = [[0], [0]];
      let headingRad = 0;
      for (const [speed, turn] of legs) {
        for (let tick = 0; tick < 60; tick++) {
          headingRad += turn / 1000;
          xCm.push(xCm.at(-1) + speed / 100 * Math.cos(headingRad));
          yCm.push(yCm.at(-1) + speed / 100 * Math.sin(headingRad));
        }
      }
      const path = pathOf({ xCm, yCm });
      return xCm.every((x, tick) => distanceFrom(path, x, yCm[tick]) < 0.55);
    }),
    { seed: 1, numRuns: 50 },
  );
});

function distanceFrom(path, x, y) {
  let least = Infinity;
  for (let at = 0; at + 3 < path.length; at += 2) {
    const [dx, dy, px, py] = [
      path[at + 2] - path[at],
      path[at + 3] - path[at + 1],
      x - path[at],
      y - path[at + 1],
    ];
    const share = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, Math.hypot(px - share * dx, py - share * dy));
  }
  return least;
}
