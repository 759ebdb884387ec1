import assert from "node:assert/strict";
import * as fc from "fast-check";
import { driveForward, optimize, spline } from "../../../robot/mod.ts";
import { measurePath, PATH_KINDS } from "../../support/paths.ts";
import { assertNear, assertPose, simulate } from "../../support/sim.ts";

const ROBOTS = ["differential", "mecanum"];

for (const [kind, { cases }] of Object.entries(PATH_KINDS)) {
  Deno.test(`${kind} ends within 2 cm, in at most twice the time of driving leg by leg`, async () => {
    const property = fc.asyncProperty(fc.constantFrom(...ROBOTS), cases, async (robot, given) => {
      const { cm, timeShare } = await measurePath(kind, given, { robot });
      assert.ok(cm <= 2 && timeShare <= 2, `${cm} cm off, in ${timeShare} times the time`);
    });
    await fc.assert(property, { seed: 1, numRuns: 100, endOnFailure: true });
  });
}

Deno.test("two points of a spline that nearly touch cost no time", async () => {
  for (const robot of ROBOTS) {
    const { pose, matchSeconds } = await simulate(() => spline([40, 0], [40.2, 0.1], [80, 0]), { robot });
    assertPose(pose, [80, 0, 0]);
    assertNear(matchSeconds, (await simulate(() => driveForward(80), { robot })).matchSeconds, 0.1);
  }
});

Deno.test("a short slow leg does not slow a long one down", () => {
  const path = optimize([driveForward(100), driveForward(2, { speed: 0.2 })]);
  assert.equal(path.explain(), "line 100 cm → line 2 cm → stop");
});
