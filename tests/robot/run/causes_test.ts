import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { formatPose, matchRows, verdictLines } from "../../../robot/record/verdict_text.ts";
import { simulate, tableOf } from "../../support/sim.ts";

const WALL = "the wall from 100,0 to 100,400";
const atWall = { map: tableOf([["wall", 100, 0, 100, 400, 0.25]]), start: [80, 50, 0] };

Deno.test("a robot that has just left a wall is not stuck on it", async () => {
  const mission = () => [r.driveForward(40), r.driveBackward(60)];
  const leavesS = (await simulate(mission, atWall)).steps[1].startS;
  const stuckOn = async (shutdownIn) => (await simulate(mission, { ...atWall, shutdownIn })).failure.stuckOn;
  assert.equal(await stuckOn(leavesS - 0.1), WALL);
  assert.equal(await stuckOn(leavesS + 0.6), null);
});

Deno.test("the log names what a stalled or spinning robot pushes against", async () => {
  for (const [cm, complaint] of [[16, "ends against something"], [70, "is stalled"]]) {
    const { log } = await simulate(() => r.driveForward(cm), atWall);
    const index = log.findIndex(({ msg }) => msg.includes(complaint));
    assert.equal(log[index + 1].msg, `The simulated robot pushes against ${WALL}`);
  }
});

Deno.test("a match that runs out of time names the earlier step that used it up", async () => {
  const lines = async (waitS) =>
    verdictLines(await simulate(() => [r.waitForSeconds(waitS), r.driveForward(300)], { shutdownIn: 5 }));
  assert.match((await lines(4)).at(-1), /^Longest step: waitForSeconds\(4\) in \w+, which took 4.0 s$/);
  assert.match((await lines(2)).at(-1), /^Step: driveForward/);
});

Deno.test("each part of the partner's verdict has its own row", async () => {
  const partner = {
    ...await simulate(() => r.driveForward(300), { ...atWall, shutdownIn: 3 }),
    name: "Other",
  };
  const labels = matchRows({ partner }).map(([label]) => label);
  assert.deepEqual(labels, ["Partner", "  Mission", "  Step", "  Stuck on", "Collisions"]);
});

Deno.test("a heading that rounds to -180° reads 180°", () => {
  assert.match(formatPose({ xCm: 0, yCm: 0, headingDeg: -179.98 }), /heading 180.0°$/);
});
