import { formatProblem } from "../../host/base/errors.ts";
import type { CalibrationData, RobotConfig, TablePose } from "../config/types.ts";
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
  truePose?: () => TablePose;
  /** Called inside the tick, so it must be quick. */
  onLog?: (record: LogRecord) => void;
  /** Also called inside the tick: hand it to whoever calls `applySave`. */
  onSave?: (save: Save) => void;
}

/** A mission that logs in every tick must not fill the memory or the SD card. Errors always get through. */
const MOST_LOG_RECORDS = 50_000;
const MOST_LOG_CHARACTERS = 4000;

/** One run of a match on any back end. */
export class RunSession {
  readonly robot: Robot;
  readonly match: Match;
  readonly loop: TickLoop;
  private readonly journal: StepJournal;
  private logRecords = 0;

  constructor(private readonly setup: SessionSetup) {
    const { io, plan, truePose = () => null } = setup;
    const writeLog = (level: LogLevel, message: string): void => this.writeLog(level, message);
    this.robot = new Robot({ ...setup, maxSpeedUnits: io.maxSpeedUnits, writeLog });
    this.match = new Match(this.robot, plan);
    this.loop = new TickLoop(this.robot, this.match, io);
    this.journal = new StepJournal(this.robot.clock, this.match, truePose);
    this.robot.scheduler.listeners.push(this.journal);
  }

  async run(pacer: Pacer): Promise<RunReport> {
    const startMs = performance.now();
    await this.loop.run(pacer);
    return this.report((performance.now() - startMs) / 1000);
  }

  /** What the robot believes, in the table's frame. */
  estimatedPose(): TablePose {
    return Pose.fromTable(this.setup.startPose).compose(this.robot.odometry.pose).toTable();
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
    return {
      version: REPORT_VERSION,
      outcome: match.outcome,
      error: match.problem ? formatProblem(match.problem) : null,
      seed: setup.seed,
      matchSeconds: roundSeconds(match.matchSeconds),
      wallSeconds: Number(wallSeconds.toFixed(6)),
      pose: setup.truePose?.() ?? null,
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
    const count = ++this.logRecords;
    if (count > MOST_LOG_RECORDS * (level === "error" ? 2 : 1)) return;
    const { clock } = this.robot;
    this.setup.onLog?.({
      t: roundSeconds(clock.hasMatchStarted ? clock.matchS : clock.nowS),
      phase: this.match.phase,
      level,
      source: this.match.missionName ?? "runtime",
      msg: count === MOST_LOG_RECORDS
        ? "The log is full, and keeps only errors from here on"
        : message.slice(0, MOST_LOG_CHARACTERS),
    });
  }
}
