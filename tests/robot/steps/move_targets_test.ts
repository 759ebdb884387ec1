import assert from "node:assert/strict";
import * as fc from "fast-check";
import { robotsAtHand } from "../../support/files.ts";
import { measureMoves, measureSquare } from "../../support/moves.ts";

const OUR_ROBOTS = ["differential", "mecanum"];

for (const robot of [...OUR_ROBOTS, ...robotsAtHand()]) {
  Deno.test(`${robot}: moves of every length end within tolerance and in time`, async () => {
    const moves = await measureMoves(robot);
    assert.ok(moves.length >= 38);
    assert.deepEqual(moves.filter((move) => move.error > move.allowedError), []);
    assert.deepEqual(moves.filter((move) => move.seconds > move.allowedSeconds), []);
  });

  Deno.test(`${robot}: a square closes, without noise and for 95 of 100 seeds`, async () => {
    const { cm, degrees } = await measureSquare(robot);
    assert.ok(cm <= 2 && degrees <= 2, `${cm} cm, ${degrees}°`);
    let closed = 0;
    for (let seed = 1; seed <= 100; seed++) {
      if ((await measureSquare(robot, { seed, noise: 1 })).cm <= 5) closed++;
    }
    assert.ok(closed >= 95, `only ${closed} closed`);
  });
}

Deno.test("moves stay within tolerance and in time over the range of gains that teams use", async () => {
  const between = (min, max) =>
    fc.integer({ min: 0, max: 100 }).map((step) => min + (max - min) * step / 100);
  const gains = (min, max) => fc.record({ kp: between(min, max), kd: between(0, 0.3) });
  const tuning = fc.record({
    distance: gains(3, 8),
    heading: gains(6, 11.6),
    linear: fc.record({ acceleration: between(0.28, 0.94), deceleration: between(0.3, 2) }),
    angular: fc.record({ acceleration: between(2, 15), deceleration: fc.constantFrom(5, 20, 7156) }),
  });
  const property = fc.asyncProperty(fc.constantFrom(...OUR_ROBOTS), tuning, async (robot, tuned) => {
    const configure = ({ motion }) =>
      Object.keys(tuned).forEach((key) => Object.assign(motion[key], tuned[key]));
    const moves = await measureMoves(robot, { configure });
    assert.deepEqual(
      moves.filter((move) => move.error > move.allowedError || move.seconds > move.allowedSeconds),
      [],
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 10 });
});
