// What Denkit assumes about the Wombat's board, measured with one wheel that turns freely.
import { sleep } from "../../../host/base/time.ts";
import { COUNTS_PER_MOTOR_TICK, SAMPLES_PER_SECOND } from "../../control/motor_scale.ts";
import { failed, ok, warning } from "../doctor.ts";
import { ticksBetween } from "../supervisor/manual_session.ts";
import { REPORT_IT } from "./motors.ts";
import { attempt, type Checkup, type Outcome } from "./steps.ts";

const SPEED_UNITS = 800;
const SPEEDING_UP_S = 0.5;
const MEASURED_S = 1.5;
const MOST_SPEED_ERROR = 0.05;
const MOST_OVERRUN_SHARE = 0.02;
const WITHOUT_PROGRAM_S = 1.5;
/** A wheel that is let go rolls on for about a third of a second's way. */
const MOST_RUN_ON_S = 0.9;

export async function checkBoard(checkup: Checkup): Promise<void> {
  const { student, wiring, record } = checkup;
  const port = wiring.config.drive.motors.map((name) => wiring.found.get(name)?.port).find((port) =>
    port! >= 0
  );
  if (port === undefined) return;
  student.title = "Checkup: the board";
  await attempt(checkup, "Speed control", () => measureSpeed(checkup, port));
  const { loop } = await student.reading();
  const detail = `${loop.overruns} of ${loop.ticks} ticks ran over, and half took under ${loop.busyP50Ms} ms`;
  const isOnTime = loop.overruns <= MOST_OVERRUN_SHARE * loop.ticks;
  record({
    name: "Loop",
    ...isOnTime ? ok(detail) : warning(detail, "Close other programs."),
    measured: { ...loop },
  });
  await attempt(checkup, "Safety stop", () => killWhileTurning(checkup, port));
}

async function spinUp({ student }: Checkup, port: number, seconds: number): Promise<void> {
  student.hardware.command({
    type: "nudge",
    port,
    speedUnits: SPEED_UNITS,
    seconds: SPEEDING_UP_S + seconds,
  });
  await student.watch(SPEEDING_UP_S);
}

async function measureSpeed(checkup: Checkup, port: number): Promise<Outcome> {
  checkup.student.tell("Leave the wheel alone while its speed is measured");
  await spinUp(checkup, port, MEASURED_S + 0.3);
  const readings = await checkup.student.watch(MEASURED_S);
  const [first, last] = [readings[0], readings.at(-1)!];
  const countsPerS = ticksBetween(first, last, port) * COUNTS_PER_MOTOR_TICK / (last.timeS - first.timeS);
  const samplesPerSecond = Math.round(countsPerS / SPEED_UNITS);
  const detail =
    `the board takes ${samplesPerSecond} samples a second, and Denkit reckons with ${SAMPLES_PER_SECOND}`;
  const isRight = Math.abs(samplesPerSecond / SAMPLES_PER_SECOND - 1) <= MOST_SPEED_ERROR;
  const fix = "If the wheel is free and the battery full, please send us the checkup's report.";
  return { ...isRight ? ok(detail) : failed(detail, fix), measured: { samplesPerSecond } };
}

/** Disposing of the hardware kills the process that drives it, as a crash would. */
async function killWhileTurning(checkup: Checkup, port: number): Promise<Outcome> {
  const { student } = checkup;
  student.tell("The program is now killed while a wheel turns. The wheel must stop");
  await spinUp(checkup, port, WITHOUT_PROGRAM_S);
  const before = await student.reading();
  await student.hardware[Symbol.asyncDispose]();
  await sleep(WITHOUT_PROGRAM_S * 1000);
  student.hardware = await checkup.openHardware();
  const counts = ticksBetween(before, await student.reading(), port) * COUNTS_PER_MOTOR_TICK;
  const runOnS = Number((counts / (SPEED_UNITS * SAMPLES_PER_SECOND)).toFixed(2));
  const finding = runOnS <= MOST_RUN_ON_S
    ? ok("the wheel stopped when its program was killed")
    : failed(`the wheel ran on for ${runOnS} s after its program was killed`, REPORT_IT);
  return { ...finding, measured: { runOnS } };
}
