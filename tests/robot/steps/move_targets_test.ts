import assert from "node:assert/strict";
import { HAS_SAMPLES } from "../../support/files.ts";
import { measureMoves, measureSquare } from "../../support/moves.ts";

const OUR_ROBOTS = ["differential", "mecanum"];

for (const robot of [...OUR_ROBOTS, "cone-bot", "packing-bot", "example"]) {
  const ignore = !HAS_SAMPLES && !OUR_ROBOTS.includes(robot);

  Deno.test(`${robot}: moves of every length end within tolerance and in time`, { ignore }, async () => {
    const moves = await measureMoves(robot);
    assert.ok(moves.length >= 38);
    assert.deepEqual(moves.filter((move) => move.error > move.allowedError), []);
    assert.deepEqual(moves.filter((move) => move.seconds > move.allowedSeconds), []);
  });

  Deno.test(`${robot}: a square closes, without noise and for 95 of 100 seeds`, { ignore }, async () => {
    const { cm, degrees } = await measureSquare(robot);
    assert.ok(cm <= 2 && degrees <= 2, `${cm} cm, ${degrees}°`);
    let closed = 0;
    for (let seed = 1; seed <= 100; seed++) {
      if ((await measureSquare(robot, { seed, noise: 1 })).cm <= 5) closed++;
    }
    assert.ok(closed >= 95, `only ${closed} closed`);
  });
}
