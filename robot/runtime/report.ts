import type { MotorPolarity, TablePose } from "../config/types.ts";
import type { LogLevel } from "./logger.ts";
import type { Outcome, Phase } from "./match.ts";
import type { Ending } from "./task.ts";

export const REPORT_VERSION = 1;
export const LOG_HEADER = { format: "denkit-log", version: 1 } as const;

/** One run of a leaf step. Times count from the start signal, so those of set-up are negative. */
export interface StepRecord {
  name: string;
  mission: string | null;
  startS: number;
  endS: number;
  ended: Ending;
  /** The simulator's truth at the step's end. Null on hardware. */
  pose: TablePose | null;
}

/** A line of the project's code, by path from its root. */
export interface SourceLine {
  file: string;
  line: number;
}

/** How a main mission went. The times are null for one that never began. */
export interface MissionRecord {
  name: string;
  ended: Ending | "notStarted";
  startS: number | null;
  endS: number | null;
}

/** Where an error, a watchdog, the time limit or a stop cut a run off. */
export interface Failure {
  /** Null if no step was working, as when `sequence()` throws. */
  step: string | null;
  mission: string | null;
  at: SourceLine | null;
  /** When that step began. */
  startS: number;
  timeS: number;
  /** These two are null on hardware. */
  pose: TablePose | null;
  stuckOn: string | null;
}

export interface LoopStatistics {
  ticks: number;
  lateP50Ms: number;
  lateP99Ms: number;
  overruns: number;
  /** On hardware: from a tick's start until the loop sleeps again, transfers included. */
  busyP50Ms?: number;
  busyP99Ms?: number;
  /** The same for the tick that saw the start signal and began the first mission. */
  busyAtStartMs?: number;
}

/** What `raccoon run --json` prints, and what a run folder keeps as `report.json`. */
export interface RunReport {
  version: number;
  outcome: Outcome;
  error: string | null;
  /** Nothing cut a main mission off, and in the simulator every expectation is met. */
  success: boolean;
  missions: MissionRecord[];
  failure: Failure | null;
  seed: number;
  /** Robot time from the start signal to the end of the main missions. */
  matchSeconds: number;
  /** Real time spent in the tick loop. */
  wallSeconds: number;
  /** The simulator's truth. Null on hardware. */
  pose: TablePose | null;
  estimatedPose: TablePose;
  /** After shutdown. */
  motors: Record<string, { powered: boolean }>;
  /** As last commanded. Null for a servo that never was. */
  servos: Record<string, { degrees: number | null }>;
  loop: LoopStatistics;
  /** How often the body ran into a wall. Null on hardware. */
  wallHits: number | null;
  /** How often the wheels stood still for a second while they should have turned. */
  stalls: number;
  /** In order of starting. */
  steps: StepRecord[];
  /** How many more steps ran than a report holds. */
  stepsOmitted: number;
  /** On hardware: the seconds that each step took, against which later runs are judged. */
  timings?: Record<string, number>;
  /** On hardware: how the run read the motors' `inverted` values. */
  motorPolarity?: MotorPolarity;
  /** From the project's root. */
  runFolder: string | null;
}

export interface LogRecord {
  /** Seconds from the start signal, or in set-up from the start of the run. */
  t: number;
  phase: Phase;
  level: LogLevel;
  /** The mission that was running, or "runtime". */
  source: string;
  msg: string;
}

/** Whether the program ended as programs should, however its missions went. The exit status goes by it. */
export function hasEndedInOrder({ outcome }: Pick<RunReport, "outcome">): boolean {
  return outcome === "completed" || outcome === "timeLimit";
}

/** To the millisecond, without a negative zero. */
export function roundSeconds(seconds: number): number {
  return Math.round(seconds * 1000) / 1000 + 0;
}
