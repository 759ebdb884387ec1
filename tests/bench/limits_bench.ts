// Whether the stated limits of runs hold: long exports, a seed's memory, a flooded log and a flooding service.
import assert from "node:assert/strict";
import { builtExecutable } from "../support/executable.ts";
import { measured } from "../support/measured.ts";
import { missionsProject } from "../support/recorded.ts";
import { standinRobot } from "../support/standin/robot.ts";
import { median, report } from "./report.ts";

const denkit = await builtExecutable();
const raccoon = (dir, ...args) =>
  measured(denkit, ["raccoon", ...args], { cwd: dir.path, env: { DENKIT_HOME: dir.file(".home") } });

async function exported(limitS) {
  using dir = missionsProject({ Laps: "r.loopForever(r.seq([r.driveForward(40), r.turnLeft(90)]))" }, {
    limitS,
  });
  await raccoon(dir, "run", "--sim", "--no-wait");
  const [csv, mcap] = [
    await raccoon(dir, "logs", "export", "-o", "run.csv"),
    await raccoon(dir, "logs", "export", "-o", "run.mcap"),
  ];
  assert.deepEqual([csv.code, mcap.code, csv.stderr], [0, 0, ""]);
  return { CSV: csv, MCAP: mcap };
}

const [short, long] = [await exported(350), await exported(3500)];
for (const format of ["CSV", "MCAP"]) {
  const [a, b] = [short[format], long[format]];
  report(`${format} export of 3500 s, of the processor time for 350 s`, b.processorS / a.processorS, {
    unit: "×",
    atMost: 12,
    note: `(${a.processorS.toFixed(1)} and ${b.processorS.toFixed(1)} s)`,
  });
  report("  Its peak memory, of that for 350 s", b.peakMb / a.peakMb, {
    unit: "×",
    atMost: 1.25,
    note: `(${a.peakMb.toFixed(0)} and ${b.peakMb.toFixed(0)} MB)`,
  });
}

const HOARDS = {
  arrays: "Array.from({ length: 100 }, () => new Array(1e6).fill(0.5))",
  "typed arrays": "Array.from({ length: 100 }, () => new Float64Array(1e6).fill(0.5))",
};
for (const [name, hoard] of Object.entries(HOARDS)) {
  using dir = missionsProject({
    Hoard: `r.run((robot) => void (robot.held = ${hoard})), r.waitForSeconds(1)`,
  });
  const { stderr, seconds, peakMb } = await raccoon(dir, "run", "--sim", "--runs", "4", "--workers", "1");
  assert.match(stderr, /holds more than 256 MB/);
  report(`Refusal of a seed with 800 MB in ${name}`, seconds, {
    unit: "s",
    atMost: 5,
    note: `(${peakMb.toFixed(0)} MB)`,
  });
}

{
  using dir = missionsProject({
    Flood:
      `r.defineStep("flood", function* (robot) { for (;; yield) robot.log.info(String(robot.random()).padEnd(1e6, "x")); })`,
  });
  const { code, stdout, peakMb } = await raccoon(dir, "run", "--sim", "--json");
  assert.deepEqual([code, JSON.parse(stdout).matchSeconds], [0, 120]);
  report("Peak memory of a match that logs 1 MB in every tick", peakMb, { unit: "MB", atMost: 256 });
}

await using robot = await standinRobot({ steps: "r.waitForSeconds(2)" });
const plain = robot.project.read("raccoon.project.yml");
async function secondsBeside(command) {
  robot.project.write(
    "raccoon.project.yml",
    `${plain}services: { noise: { command: ${JSON.stringify(command)} } }\n`,
  );
  const startMs = performance.now();
  assert.equal((await robot.startMatch().ended).report.outcome, "completed");
  return (performance.now() - startMs) / 1000;
}
for (const command of ["yes", "yes {}", "cat /dev/zero"]) {
  const ratios = [];
  for (let round = 0; round < 3; round++) {
    ratios.push(await secondsBeside(command) / await secondsBeside("sleep 600"));
  }
  report(`A 2 s run beside the service \`${command}\`, of one beside a silent one`, median(ratios), {
    unit: "×",
    atMost: 1.1,
  });
}
