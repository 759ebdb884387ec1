import { sleep } from "../../../host/base/time.ts";
import type { RobotConfig } from "../../config/types.ts";
import { Column } from "../../record/recording/format.ts";
import { ReplayIo } from "./replay_io.ts";
import { sleepStateOf } from "./sleep_state.ts";
import { TICK_S } from "../../io/robot_io.ts";
import type { RunReport } from "../../runtime/report.ts";
import type { Program } from "../../project/program.ts";
import { RunSession, type SessionSetup } from "../session.ts";
import { settledPromises } from "../simulation.ts";
import type { MatchPlan } from "../../runtime/mission.ts";
import { StartPlace } from "../../runtime/start_place.ts";
import type { Pacer } from "../../runtime/tick_loop.ts";
import { type Divergence, DivergenceFinder } from "./divergence.ts";
import { OutsideValues } from "../../runtime/outside_values.ts";
import type { LoadedRecording } from "../../record/run_files.ts";

export interface ReplayReport extends RunReport {
  /** Null where every tick's outputs are the recorded ones. */
  divergence: Divergence | null;
  /** Whether the recording ends before the run did, as after a power cut. */
  isCutShort: boolean;
}

export interface ReplaySetup extends Pick<SessionSetup, "onLog"> {
  program: Pick<Program, "data" | "defs" | "locate">;
  plan: MatchPlan;
}

/** What a step that awaits a timer or a file gets beyond the time that it took in the run. */
const EXTRA_PATIENCE_MS = 5000;

/** Runs a program on a recording's inputs, until the recording ends or an output differs. */
export async function replay(recording: LoadedRecording, setup: ReplaySetup): Promise<ReplayReport> {
  const { header, end } = recording;
  const { data: { config }, defs, locate } = setup.program;
  const { flags, seed, isSimulated, startPose } = header;
  const io = new ReplayIo(recording);
  const session = new RunSession({
    ...setup,
    config,
    defs,
    locate,
    io,
    flags,
    seed,
    isSimulated,
    startPose,
    calibration: structuredClone(header.calibration),
    truth: isSimulated
      ? { pose: () => recording.poseAt(Math.max(0, io.tick), Column.truth).toTable() }
      : undefined,
    root: setup.program.data.root,
    from: header.from,
  });
  session.robot.getService(StartPlace).isPutBack = header.isPutBack === true;
  session.robot.getService(OutsideValues).fetch = io.takeOutsideValue;
  const finder = new DivergenceFinder(session, recording, io, setup.program);
  const pacer = new ReplayPacer(session, recording, io, finder);
  const report = await session.run(pacer);
  const divergence = finder.divergence(pacer.hasStopped);
  // What ended the run from outside is no input, so the recording has to say it.
  const ending = end && !divergence
    ? {
      wallHits: end.wallHits,
      ...end.isAborted && { outcome: end.outcome, error: end.error },
      // Only the simulator knew what the robot was stuck on, and whether it met the expectations.
      ...end.missions && { success: end.success, failure: end.failure },
    }
    : {};
  return { ...report, ...ending as Partial<RunReport>, divergence, isCutShort: !end };
}

/** Today's configuration, with the table, the board and the motors' measured values of the recorded run. */
export function withRecordedMeasurements(today: RobotConfig, recorded: RobotConfig): RobotConfig {
  const definitions = Object.entries(today.definitions).map(([name, definition]) => {
    const then = recorded.definitions[name];
    if (definition.type !== "Motor" || then?.type !== "Motor") return [name, definition];
    const { ticksToRad, calibrated, staticFrictionPct, velLpfAlpha } = then;
    return [name, { ...definition, ticksToRad, calibrated, staticFrictionPct, velLpfAlpha }];
  });
  const { board, simulation } = recorded;
  return { ...today, definitions: Object.fromEntries(definitions), board, simulation };
}

/** Never waits, unless a step went on from a timer or a file before the next tick of the recorded run. */
class ReplayPacer implements Pacer {
  /** Whether the program would have gone on. */
  hasStopped = false;
  private readonly wakeTicks: Set<number>;
  private ticksAsleep = 0;

  constructor(
    private readonly session: RunSession,
    private readonly recording: LoadedRecording,
    private readonly io: ReplayIo,
    private readonly finder: DivergenceFinder,
  ) {
    this.wakeTicks = new Set(recording.notes.filter(({ kind }) => kind === "woke").map(({ tick }) => tick));
  }

  wait(awaitsOutside: boolean): Promise<unknown> | undefined {
    const { io, session } = this;
    if (io.difference || io.tick + 1 === this.recording.tickCount) {
      this.hasStopped = true;
      this.finder.freeze();
      session.loop.stop();
      return undefined;
    }
    this.ticksAsleep = awaitsOutside ? this.ticksAsleep + 1 : 0;
    if (!awaitsOutside) return undefined;
    return this.wakeTicks.has(io.tick + 1) ? this.waitForWaking() : settledPromises();
  }

  private async waitForWaking(): Promise<void> {
    const { robot } = this.session;
    const asleep = sleepStateOf(robot);
    const deadlineMs = performance.now() + this.ticksAsleep * TICK_S * 1000 + EXTRA_PATIENCE_MS;
    await settledPromises();
    while (sleepStateOf(robot) === asleep && performance.now() < deadlineMs) {
      await sleep(1);
    }
    // The code has changed, and each further wait would be in vain too.
    if (sleepStateOf(robot) === asleep) this.wakeTicks.clear();
  }
}
