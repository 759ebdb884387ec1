// What a second robot costs, in processor time. One robot and two take turns, so that load affects both alike.
import assert from "node:assert/strict";
import { loadProject } from "../../robot/config/load.ts";
import { preparePartner } from "../../robot/run/partner/prepare.ts";
import { SeedRunner, sweepJobOf } from "../../robot/run/sweep/seed_runner.ts";
import { missionsProject, prepare } from "../support/recorded.ts";
import { median, report } from "./report.ts";

const flags = { noWait: true };
const steps = "r.markHeadingReference(), " +
  "r.loopForever(r.seq([r.driveForward(50), r.turnLeft(20), r.turnToHeadingLeft(0), r.driveBackward(50)]))";

function robotAt(xCm, scene) {
  const yaml = `simulation: { ${scene} start_pose: { x_cm: ${xCm}, y_cm: 58, theta_deg: 0 } }\n`;
  return missionsProject({ Laps: { steps, fields: "override runsUntilLimit = true;" } }, { yaml });
}

async function processorMs(runner, seed) {
  const before = process.cpuUsage();
  const { matchSeconds, collisions } = await runner.run(seed);
  const { user, system } = process.cpuUsage(before);
  assert.deepEqual([matchSeconds, collisions], [120, []]);
  return (user + system) / 1000;
}

for (const [name, scene] of [["an endless floor", ""], ["the 2026 table", "scene: botball-2026,"]]) {
  using own = robotAt(30, scene);
  using other = robotAt(140, scene);
  const match = { ...await prepare(own), flags, calibration: {} };
  const partner = await preparePartner(other.path, loadProject(own.path), flags);
  const [one, two] = [match, { ...match, partner }].map((each) => new SeedRunner(sweepJobOf(each)));
  const times = [];
  for (let seed = 1; seed <= 40; seed++) {
    times.push([await processorMs(one, seed), await processorMs(two, seed)]);
  }
  const warm = times.slice(10);
  report(`Two robots on ${name}, of the time for one`, median(warm.map(([a, b]) => b / a)), {
    unit: "×",
    atMost: 2.5,
    note: `(${
      [0, 1].map((side) => median(warm.map((pair) => pair[side])).toFixed(0)).join(" and ")
    } ms a match)`,
  });
}
