import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Cockpit } from "../../../robot/cockpit/cockpit.ts";
import { RunStream } from "../../../robot/cockpit/run_stream.ts";
import { saveStartPose } from "../../../robot/cockpit/start_pose.ts";
import { loadProject } from "../../../robot/config/load.ts";
import { robotFolder, robotsAtHand, tempCopy } from "../../support/files.ts";
import { projectOf } from "../../support/recorded.ts";

const POSE = { xCm: 31.5, yCm: 20, headingDeg: -90 };

Deno.test("a page gets the rest of a recording from any byte on", () => {
  fc.assert(
    fc.property(fc.array(fc.uint8Array()), fc.nat(), (parts, some) => {
      const stream = new RunStream("robot");
      parts.forEach((part) => stream.push(part));
      const all = parts.flatMap((part) => [...part]);
      const from = some % (all.length + 1);
      assert.deepEqual([...stream.read(from)], all.slice(from));
    }),
    { seed: 1 },
  );
});

Deno.test("while the robot runs, the cockpit stays with it and passes on only sound events", async () => {
  using dir = projectOf([]);
  const cockpit = new Cockpit(loadProject(dir.path));
  const heard = [];
  const run = cockpit.followRobot({
    sendScreenEvent: (event) => heard.push(event),
    stop: () => heard.push("stop"),
  });
  const { calls } = cockpit;
  await assert.rejects(calls.simulate(), /The robot is running/);
  await calls.sendScreenEvent({ action: "click", screenId: 1 });
  await calls.sendScreenEvent({ action: "click", buttonId: "ok", screenId: 1 });
  await calls.stopRun();
  assert.deepEqual(heard, [{ action: "click", buttonId: "ok", screenId: 1 }, "stop"]);
  run.end();
  await assert.rejects(calls.simulate({ noise: -1 }), /The noise/);
  await assert.rejects(calls.startSweep(0.5), /The number of runs/);
  await assert.rejects(calls.openRun("../.."), /There is no run/);
  await cockpit.close();
});

Deno.test("a start pose is saved to a project that has none", () => {
  using dir = projectOf([]);
  assert.equal(saveStartPose(dir.path, POSE), "robot.physical.start_pose");
  assert.deepEqual(loadProject(dir.path).config.simulation.startPose, POSE);
});

Deno.test("a start pose is saved to each robot's files", () => {
  for (const robot of robotsAtHand()) {
    using dir = tempCopy(robotFolder(robot));
    saveStartPose(dir.path, POSE);
    assert.deepEqual(loadProject(dir.path).config.simulation.startPose, POSE, robot);
  }
});
