import assert from "node:assert/strict";
import { join } from "node:path";
import { loadTableMapData } from "../../../robot/config/ftmap.ts";
import { ExpectPose } from "../../../robot/steps/expect/expect_pose.ts";
import { BUILT_IN_ROBOTS, HAS_SAMPLES, SAMPLES } from "../../support/files.ts";
import { prepareSim, robotConfig } from "../../support/sim.ts";
import * as coneBot from "./matches/cone_bot.ts";
import * as laps from "./matches/laps.ts";
import * as packingBot from "./matches/packing_bot.ts";

/** What went wrong in one match: warnings, and the expectations that the robot's true pose missed. */
async function faultsOf({ missions, setup, shutdown }, robot, map, seed) {
  const { xCm, yCm, headingDeg } = robotConfig(robot).physical.startPose;
  const options = { robot, map, start: [xCm, yCm, headingDeg], setup, shutdown, seed, noise: 1 };
  const { simulation, problems, log, io, robot: { scheduler } } = prepareSim(missions, options);
  const faults = problems.map(({ message }) => message);
  let expectations = 0;
  scheduler.listeners.push({
    stepEnded({ step }) {
      if (!(step instanceof ExpectPose)) return;
      expectations++;
      const pose = io.body.pose.toTable();
      if (Object.values(step.missOf(pose)).some((miss) => miss > 0)) {
        faults.push(`${step.describe()}: ${JSON.stringify(pose)}`);
      }
    },
  });
  const { outcome, matchSeconds } = await simulation.run();
  if (outcome !== "completed" || matchSeconds < 119 || expectations < 8) {
    faults.push(`${outcome} after ${matchSeconds} s`);
  }
  return [
    ...faults,
    ...log.filter(({ level }) => level === "warn" || level === "error").map(({ msg }) => msg),
  ];
}

for (const robot of BUILT_IN_ROBOTS) {
  Deno.test(`${robot} plays a full match, for 10 seeds`, async () => {
    for (let seed = 1; seed <= 10; seed++) {
      assert.deepEqual(await faultsOf(laps, robot, laps.map, seed), [], `seed ${seed}`);
    }
  });
}

const MATCHES = [
  ["cone-bot", coneBot, "tables/2026-game-table-v2.ftmap"],
  ["packing-bot", packingBot, "robots/packing-bot/config/2026-game-table.ftmap"],
];

for (const [robot, match, mapFile] of MATCHES) {
  Deno.test(
    `${robot} plays a full match on the real table, for 20 seeds`,
    { ignore: !HAS_SAMPLES },
    async () => {
      const map = loadTableMapData(join(SAMPLES, mapFile));
      for (let seed = 1; seed <= 20; seed++) {
        assert.deepEqual(await faultsOf(match, robot, map, seed), [], `seed ${seed}`);
      }
    },
  );
}
