import { formatProblem } from "../../host/base/errors.ts";
import type { CalibrationData, RobotConfig, TablePose } from "../config/types.ts";
import type { MissionStart } from "../record/recording/format.ts";
import { StartPlace } from "../runtime/start_place.ts";
import { FailureWatch, type Truth } from "./failure_watch.ts";
import { captureStart, planFrom, restoreStart } from "./mission_start.ts";
import { sourceLineOf } from "./replay/step_notes.ts";
import { Pose } from "../control/pose.ts";
import type { RobotIo } from "../io/robot_io.ts";
import { type LogRecord, REPORT_VERSION, roundSeconds, type RunReport } from "../runtime/report.ts";
import { StepJournal } from "../record/step_journal.ts";
import type { Locator, LogLevel } from "../runtime/logger.ts";
import { Match } from "../runtime/match.ts";
import type { MatchPlan } from "../runtime/mission.ts";
import { type ProjectDefs, Robot, type RunFlags } from "../runtime/robot.ts";
import type { Save } from "../config/saves.ts";
import { type Pacer, TickLoop } from "../runtime/tick_loop.ts";
import { onExit } from "../runtime/refused_exit.ts";

export interface SessionSetup {
  config: RobotConfig;
  defs: ProjectDefs;
  plan: MatchPlan;
  locate: Locator;
  io: RobotIo;
  calibration: CalibrationData;
  flags: RunFlags;
  seed: number;
  isSimulated: boolean;
  /** Where the robot is set down, which ties its odometry to the table. */
  startPose: TablePose;
  /** Only for the report. The runtime never sees it. */
  truth?: Truth;
  /** The project's folder, from which the report names files. The default is the working directory. */
  root?: string;
  /** After set-up, the match goes on from here. */
  from?: MissionStart;
  onStartSignal?: () => void;
  /** Called inside the tick, so it must be quick. */
  onLog?: (record: LogRecord) => void;
  /** Also called inside the tick: hand it to whoever calls `applySave`. */
  onSave?: (save: Save) => void;
}

/** A mission that logs in every tick must not fill the memory or the SD card. Errors always get through. */
const MOST_LOG_RECORDS = 50_000;
const MOST_LOG_CHARACTERS = 5_000_000;
const MOST_MESSAGE_CHARACTERS = 4000;
const MOST_ERRORS_IN_FULL_LOG = 1000;

/** One run of a match on any back end. */
export class RunSession {
  readonly robot: Robot;
  readonly match: Match;
  readonly loop: TickLoop;
  private readonly journal: StepJournal;
  private readonly failureWatch: FailureWatch;
  private logRecords = 0;
  private logCharacters = 0;
  private isLogFull = false;

  constructor(private readonly setup: SessionSetup) {
    const { io, plan, truth, from } = setup;
    const writeLog = (level: LogLevel, message: string): void => this.writeLog(level, message);
    this.robot = new Robot({ ...setup, maxSpeedUnits: io.maxSpeedUnits, writeLog });
    this.match = new Match(this.robot, from ? planFrom(plan, from) : plan);
    this.match.onStartSignal = () => {
      setup.onStartSignal?.();
      if (from) restoreStart(this.robot, from);
    };
    this.loop = new TickLoop(this.robot, this.match, io);
    onExit.set(this.robot, (error) => this.loop.stop({ error }));
    this.journal = new StepJournal(this.robot.clock, this.match, () => truth?.pose() ?? null);
    this.failureWatch = new FailureWatch(this.robot.clock, this.match, truth);
    this.robot.scheduler.listeners.push(this.journal, this.failureWatch);
  }

  async run(pacer: Pacer): Promise<RunReport> {
    const startMs = performance.now();
    await this.loop.run(pacer);
    return this.report((performance.now() - startMs) / 1000);
  }

  /** What the robot believes, in the table's frame. */
  estimatedPose(): TablePose {
    const { xM, yM, headingRad } = this.robot.getService(StartPlace).fromStart();
    return Pose.fromTable(this.setup.startPose).compose(new Pose(xM, yM, headingRad)).toTable();
  }

  /** For the moment in which that mission begins. */
  missionStart(mission: string): MissionStart {
    const { truth } = this.setup;
    return {
      ...captureStart(this.robot, mission, truth?.pose() ?? this.estimatedPose()),
      world: truth?.state?.(),
    };
  }

  private report(wallSeconds: number): RunReport {
    const { robot, match, setup } = this;
    const motors: RunReport["motors"] = {};
    const servos: RunReport["servos"] = {};
    for (const [name, definition] of Object.entries(setup.config.definitions)) {
      if (definition.type === "Motor") motors[name] = { powered: robot.outputs.isPowered(definition.port) };
      if (definition.type !== "Servo") continue;
      const degrees = robot.servos.commandedDeg[definition.port];
      servos[name] = { degrees: Number.isNaN(degrees) ? null : Number(degrees.toFixed(3)) };
    }
    const failure = this.failureWatch.failure((step) =>
      sourceLineOf(step ? setup.locate(step.callSite) : match.problem?.at, setup.root ?? ".") ?? null
    );
    return {
      version: REPORT_VERSION,
      outcome: match.outcome,
      error: match.problem ? formatProblem(match.problem) : null,
      success: failure === null,
      missions: match.missions,
      failure,
      seed: setup.seed,
      matchSeconds: roundSeconds(match.matchSeconds),
      wallSeconds: Number(wallSeconds.toFixed(6)),
      pose: setup.truth?.pose() ?? null,
      estimatedPose: this.estimatedPose(),
      motors,
      servos,
      loop: { ticks: this.loop.ticks, lateP50Ms: 0, lateP99Ms: 0, overruns: 0 },
      wallHits: null,
      stalls: robot.drive.stallCount,
      steps: this.journal.toRecords(),
      stepsOmitted: this.journal.omitted,
      ...(setup.isSimulated ? {} : { timings: robot.timing.durations }),
      runFolder: null,
    };
  }

  private writeLog(level: LogLevel, message: string): void {
    if (this.isLogFull && (level !== "error" || ++this.logRecords > MOST_ERRORS_IN_FULL_LOG)) return;
    // A slice would keep the whole text alive, so a long one is copied.
    const isLong = message.length > MOST_MESSAGE_CHARACTERS;
    this.emitLog(
      level,
      isLong ? `${message.slice(0, MOST_MESSAGE_CHARACTERS).split("").join("")}…` : message,
    );
    if (this.isLogFull) return;
    this.logCharacters += Math.min(message.length, MOST_MESSAGE_CHARACTERS);
    if (++this.logRecords < MOST_LOG_RECORDS && this.logCharacters < MOST_LOG_CHARACTERS) return;
    this.isLogFull = true;
    this.logRecords = 0;
    this.emitLog(
      "warn",
      `The log is full at ${MOST_LOG_RECORDS} lines or ${MOST_LOG_CHARACTERS / 1e6} MB, ` +
        "and keeps only errors from here on",
    );
  }

  private emitLog(level: LogLevel, msg: string): void {
    const { clock } = this.robot;
    this.setup.onLog?.({
      t: roundSeconds(clock.hasMatchStarted ? clock.matchS : clock.nowS),
      phase: this.match.phase,
      level,
      source: this.match.missionName ?? "runtime",
      msg,
    });
  }
}
