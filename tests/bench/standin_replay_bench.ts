// Replays of matches that ran in real time on the stand-in for KIPR's library. It takes two minutes.
import { standinRobot } from "../support/standin/robot.ts";
import { median, report } from "./report.ts";

const RUNS = 3;
const MATCH_S = 120;

// Each is replayed by a new process, in which the compiler has not warmed up.
const lap =
  "r.parallel(r.driveForward(15), Defs.claw_servo.open()), r.turnLeft(45), Defs.claw_servo.closed({ speed: 90 })";
const replays = [];
for (const run of await Promise.all(Array.from({ length: RUNS }, runInRealTime))) {
  await using robot = run;
  const { report } = await robot.raccoon("replay", "--json");
  const { size } = Deno.statSync(robot.project.file(`${report.runFolder}/recording.bin`));
  replays.push({ ...report, megabytes: size / 1e6 });
}
const isWhole = ({ divergence, matchSeconds }) => divergence === null && matchSeconds >= MATCH_S;
report("Real-time runs on the stand-in that replay identically", replays.filter(isWhole).length, {
  atLeast: RUNS,
});
report(
  `Their replay, ${MATCH_S} s each, in a new process`,
  median(replays.map(({ loop, wallSeconds }) => loop.ticks / 100 / wallSeconds)),
  {
    unit: "× real",
    atLeast: 1000,
  },
);
report("Largest recording", Math.max(...replays.map(({ megabytes }) => megabytes)), {
  unit: "MB",
  atMost: 2,
});

async function runInRealTime() {
  const robot = await standinRobot({
    steps: `r.loopForever(r.seq([${lap}, r.run(async (robot) => await r.turnRight(45).runStep(robot))]))`,
    shutdownInS: MATCH_S,
  });
  await robot.startMatch("--no-calibrate").ended;
  return robot;
}
