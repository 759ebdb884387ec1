// Code that runs for the first time is slow, and V8 compiles it well only after it has run often. So before the start
// signal, a second robot that exists only in memory plays the library's steps. It runs none of the project's code.
import * as library from "../../mod.ts";
import { Recorder, type RecorderSetup } from "../../run/replay/recorder.ts";
import { RunSession } from "../../run/session.ts";
import { runningRobot, setActiveRobot } from "../../runtime/active_robot.ts";
import { DEFAULT_IR_SET, IR_SECTION } from "../../runtime/calibration.ts";
import type { PlannedMission } from "../../runtime/mission.ts";
import type { Step } from "../../runtime/step.ts";
import { createDefs } from "../../steps/hardware.ts";
import { monotonicMs } from "../supervisor/posix.ts";
import { IdealIo, IR_LEVELS } from "./ideal_io.ts";

const ROUNDS = 60;
/** About three rounds. More would cost memory, and gain nothing that can be measured. */
const QUICK_TICKS = 8000;
/** After those. V8 throws away the code of what has not run for half a minute. */
const TICKS_PER_WAIT_LATER = 3;
/** Of each wait, so that a slow tick of the rehearsal does not delay the one that sees the start light. */
const LEFT_FREE_MS = 4;
/** With odd limits in the configuration, a step may never end. */
const MOST_STEP_S = 5;

/** Each is built when its turn comes, which spreads that work too. */
function repertoire(isMecanum: boolean): (() => Step)[] {
  const { afterCm, afterSeconds, driveBackward, driveForward, onBlack, onWhite, parallel, seq, turnLeft } =
    library;
  const [left, right] = [0, 1].map((port) => new library.IRSensor(port));
  const servo = new library.Servo(0);
  const waving = (): Step => seq([library.slowServo(servo, 120), library.servo(servo, 60)]);
  return [
    () => seq([library.markHeadingReference(), driveForward(20)]),
    () => parallel(seq([turnLeft(90), driveBackward(10)]), waving()),
    () => seq([library.turnRight(45), library.turnToHeadingLeft(30), library.waitForSeconds(0.1)]),
    () => driveForward().until(onBlack(left).andThen(onWhite(left)).andThen(afterCm(3))),
    () => seq([library.background(waving()), library.driveArcLeft(20, 45), library.waitForBackground()]),
    () => library.followLineSingle(left).until(afterCm(15).or(afterSeconds(2))),
    () => library.followLine(left, right).until(afterCm(15)),
    () => library.smoothPath(driveForward(15), turnLeft(45), driveForward(15)),
    () => library.timeout(library.loopForever(seq([turnLeft(10), waving()])), 2),
    () => library.loopFor(library.defer(() => driveBackward(2)), 2),
    () => library.wallAlignBackward({ maxDuration: 0.5 }),
    ...isMecanum ? [() => library.strafeLeft(15), () => library.strafeRight().until(onBlack(right))] : [],
  ];
}

export class Rehearsal {
  /** Made in the first wait, so that the first tick is not held up. */
  session: RunSession | undefined;

  constructor(
    private readonly program: RecorderSetup["program"],
    private readonly maxSpeedUnits: number,
    private readonly nowMs: () => number = monotonicMs,
  ) {}

  /** Plays on until shortly before the real robot's next tick is due. */
  readonly play = (dueMs: number): void => {
    if (this.session?.match.hasEnded) return;
    const real = runningRobot();
    setActiveRobot(undefined);
    try {
      const { robot, match, loop } = this.session ??= this.begin();
      setActiveRobot(robot);
      const lastTick = Math.max(QUICK_TICKS, loop.ticks + TICKS_PER_WAIT_LATER);
      while (!match.hasEnded && loop.ticks < lastTick && this.nowMs() < dueMs - LEFT_FREE_MS) {
        loop.tickAtOnce();
      }
    } finally {
      setActiveRobot(real);
    }
  };

  private begin(): RunSession {
    const { data, locate } = this.program;
    const config = { ...data.config, shutdownInS: ROUNDS * 100 };
    const levels = { white_tresh: IR_LEVELS.white, black_tresh: IR_LEVELS.black };
    const setup = {
      startPose: config.physical.startPose,
      calibration: { [IR_SECTION]: { [DEFAULT_IR_SET]: levels } },
      flags: { noCalibrate: true },
      seed: 1,
      isSimulated: false,
    };
    const round = repertoire(config.drive.type === "mecanum").map((build): PlannedMission => ({
      name: "Rehearsal",
      mission: { sequence: () => library.timeout(build(), MOST_STEP_S) },
    }));
    const plan = { main: Array.from({ length: ROUNDS }, () => round).flat() };
    const program = { locate, data: { ...data, bundle: { ...data.bundle, sources: {} } } };
    const ideal = new IdealIo(config, this.maxSpeedUnits);
    const io = new Recorder(ideal, { ...setup, program, onChunk() {}, onChunkParts() {} });
    const session = new RunSession({ ...setup, config, plan, io, locate, defs: createDefs(config) });
    io.watch(session);
    return session;
  }
}
