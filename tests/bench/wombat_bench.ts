// The real robot's loop and supervisor, on the stand-in library. `deno task bench wombat`.
import { join } from "node:path";
import { sleep } from "../../host/base/time.ts";
import { Column } from "../../robot/record/recording/format.ts";
import { Recorder } from "../../robot/run/replay/recorder.ts";
import { openBoard } from "../../robot/wombat/open_board.ts";
import { WombatIo } from "../../robot/wombat/wombat_io.ts";
import { openProject } from "../../robot/project/open.ts";
import { prepareProgram } from "../../robot/project/prepare.ts";
import { loadRecording } from "../../robot/record/run_files.ts";
import { RunSession } from "../../robot/run/session.ts";
import { HAS_SAMPLES, SAMPLES } from "../support/files.ts";
import { DEMO, POWER_UP, processesOf, standinRobot } from "../support/standin/robot.ts";
import { percentile, report } from "./report.ts";

const SECONDS = 30;
/** The rehearsal runs meanwhile. A team waits far longer for the light. */
const WAIT_FOR_START_S = 5;
const TRIES = 3;
const folder = HAS_SAMPLES ? join(SAMPLES, "robots/packing-bot") : DEMO;
/** All wheels and a servo change in nearly every tick. */
const BUSY_STEPS = `r.parallel(
  r.loopForever(r.seq([r.driveForward(30), r.turnLeft(90), r.driveBackward(20), r.turnRight(45)])),
  r.loopForever(r.seq([r.slowServo(servo, 150), r.slowServo(servo, 30)])))`;
const BUSY = {
  folder,
  steps: BUSY_STEPS,
  top: "const servo = new r.Servo(0);",
  imuNoise: 1,
  shutdownInS: SECONDS,
};

const cpuSeconds = (pid) =>
  [...Deno.readDirSync(`/proc/${pid}/task`)]
    .reduce(
      (sum, { name }) => sum + parseInt(Deno.readTextFileSync(`/proc/${pid}/task/${name}/schedstat`)) / 1e9,
      0,
    );
const peakMb = (pid) =>
  Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))[1]) * 1024 / 1e6;
const total = (pids, measure) => pids.reduce((sum, pid) => sum + measure(pid), 0);

/** Each from the call before, so that the drift of such a loop is not held against it. */
function intervalLateness(seconds) {
  const lateMs = [];
  let lastMs = performance.now();
  return new Promise((resolve) => {
    const timer = setInterval(() => {
      const nowMs = performance.now();
      if (lateMs.push(nowMs - lastMs - 10) >= seconds * 85) resolve((clearInterval(timer), lateMs));
      lastMs = nowMs;
    }, 10);
  });
}

async function steadyLoop() {
  await using robot = await standinRobot(BUSY);
  const run = robot.start(["run", "--local", "--dev", "--json", "--no-calibrate"]);
  await sleep(WAIT_FOR_START_S * 1000);
  await robot.pressButtonUntilMoving();
  const pids = Object.values(processesOf(run.pid));
  const [startMs, startCpuS] = [performance.now(), total(pids, cpuSeconds)];
  const intervalP99Ms = percentile(await intervalLateness(SECONDS - 3), 0.99);
  const coreShare = (total(pids, cpuSeconds) - startCpuS) / (performance.now() - startMs) * 1000;
  const memoryMb = total(pids, peakMb);
  const { loop, runFolder } = (await run.ended).report;
  const recording = loadRecording(robot.project.file(runFolder));
  const note = `(setInterval: ${intervalP99Ms.toFixed(2)} ms)`;
  report("Tick lateness, p50", loop.lateP50Ms, { unit: "ms", atMost: 0.2 });
  report("Tick lateness, p99", loop.lateP99Ms, { unit: "ms", atMost: 0.5 });
  report("The same, as a share of a setInterval loop's", loop.lateP99Ms / intervalP99Ms, {
    atMost: 0.5,
    note,
  });
  const drift = Math.abs(loop.ticks - 1 - Math.round(recording.floatAt(loop.ticks - 1, Column.timeS) * 100));
  report(`Ticks more or fewer than 100 a second, of ${loop.ticks}`, drift, { atMost: 0 });
  report("Work in a tick, the stand-in's included, p50", loop.busyP50Ms, { unit: "ms" });
  report("Work in a tick, the stand-in's included, p99", loop.busyP99Ms, { unit: "ms", atMost: 0.1 });
  report("Work in the tick of the start signal", loop.busyAtStartMs, { unit: "ms" });
  report("Share of a core, all processes", coreShare * 100, { unit: "%", atMost: 10 });
  report("Peak resident memory, all processes", memoryMb, { unit: "MB", atMost: 200 });
}

async function transfers(registers) {
  await using robot = await standinRobot({ ...BUSY, registers, isClockHeld: 1, clockMs: 1e6 });
  const flags = { noWait: true, noCalibrate: true };
  const { program, plan } = await prepareProgram(await openProject(robot.project.path), flags);
  const { defs, locate, data: { config } } = program;
  const counts = [];
  const board = openBoard(robot.board.library);
  board.stopAll();
  const io = new WombatIo(board, { nowS: () => counts.length / 100 });
  const startPose = config.physical.startPose;
  const setup = {
    config,
    defs,
    locate,
    plan,
    io,
    flags,
    startPose,
    calibration: {},
    seed: 1,
    isSimulated: false,
  };
  robot.board.set({ transfers: 0 });
  const recorder = new Recorder(io, { ...setup, program, onChunk: (bytes) => bytes.toBase64(), chunkS: 0.2 });
  const session = new RunSession({ ...setup, io: recorder });
  recorder.watch(session);
  const workMs = [];
  let startMs = performance.now();
  await session.run({
    wait() {
      workMs.push(performance.now() - startMs);
      counts.push(robot.board.read().transfers);
      robot.board.set({ transfers: 0, clockMs: 1e6 + 10 * counts.length });
      startMs = performance.now();
    },
  });
  const measure = `Most transfers in a tick, ${config.drive.type} robot, ${
    registers ? "registers" : "C calls"
  }`;
  report(measure, Math.max(...counts), { atMost: 25, note: `(median ${percentile(counts, 0.5)})` });
  if (registers) {
    report("Work in a tick with no sleep between ticks, p99", percentile(workMs, 0.99), { unit: "ms" });
  }
}

/** `begin` returns the time at which the trouble began. */
async function timeToOff(measure, atMost, step, begin) {
  await using robot = await standinRobot({ steps: `${POWER_UP}, ${step}`, transferUs: 150 });
  const timesMs = [];
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const run = robot.startMatch();
    await robot.untilMoving();
    const beganMs = await begin(processesOf(run.pid), run);
    timesMs.push((await robot.board.until(({ isPowered }) => !isPowered)).unpoweredAtMs - beganMs);
    await Promise.resolve().then(() => run.child.kill("SIGKILL")).catch(() => {});
    await run.ended;
    await robot.untilOff();
  }
  report(`${measure} to motors off, worst of ${TRIES}`, Math.max(...timesMs), { unit: "ms", atMost });
}

async function stopping() {
  const sending = (signal, targets) => (processes) => {
    const beganMs = Date.now();
    for (const pid of targets(processes)) Deno.kill(pid, signal);
    return beganMs;
  };
  const wait = "r.waitForSeconds(100)";
  await timeToOff(
    "SIGKILL of the mission process",
    100,
    wait,
    sending("SIGKILL", ({ mission }) => [mission]),
  );
  await timeToOff(
    "SIGKILL of the launched group",
    100,
    wait,
    sending("SIGKILL", ({ supervisor }) => [-supervisor]),
  );
  await timeToOff(
    "SIGKILL of both",
    100,
    wait,
    sending("SIGKILL", ({ supervisor, mission }) => [mission, supervisor]),
  );
  await timeToOff("SIGINT", 100, wait, sending("SIGINT", ({ supervisor }) => [-supervisor]));
  const hang = "r.run(() => { console.log('since', Date.now()); for (;;); })";
  await timeToOff("A hang", 300, hang, async (_, run) => {
    await run.says(/since \d+\n/);
    return Number(/since (\d+)/.exec(run.stderr)[1]);
  });
}

const parts = { loop: steadyLoop, stopping, transfers: () => transfers(true).then(() => transfers(false)) };
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(parts)) await parts[name]();
