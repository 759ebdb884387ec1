// What a recording holds. chunks.ts and rows.ts say how that is laid out in bytes.
import type { CalibrationData, RobotConfig, TablePose } from "../../config/types.ts";
import type { IrLevels } from "../../runtime/calibration.ts";
import type { LogRecord, RunReport, SourceLine } from "../../runtime/report.ts";
import type { OutsideValue } from "../../runtime/outside_values.ts";
import type { RunFlags } from "../../runtime/robot.ts";
import type { Ending } from "../../runtime/task.ts";
import type { Expectation } from "../expectation.ts";
import type { ServiceMessage } from "../../io/service_messages.ts";
import type { SimState } from "../../sim/sim_state.ts";
import type { PieceState } from "../../sim/piece_state.ts";
import type { MatchResult } from "../../sim/match_result.ts";

export type { SourceLine };

/** Its name in a run folder. */
export const RECORDING_FILE = "recording.bin";
/** The partner's recording of the same match. */
export const PARTNER_FILE = "partner.bin";
export const RECORDING_VERSION = 1;

/** An hour. A run that is left waiting must not fill the SD card. */
export const MOST_TICKS = 360_000;

/**
 * Where each value stands in a tick's row of 32-bit integers. The first two are 64-bit floats, bit for bit,
 * in two columns each.
 */
export const Column = {
  timeS: 0,
  batteryMv: 2,
  counters: 4,
  /** x, y and heading, as seen from the start pose. */
  odometry: 8,
  /** x, y and heading on the table. All 0 on hardware. */
  truth: 11,
  analog: 14,
  digitalBits: 20,
  gyroRaw: 21,
  accelRaw: 24,
  motorModes: 27,
  motorValues: 31,
  servoPulsesUs: 35,
} as const;
export const COLUMNS = 39;

/** Poses are stored in thousandths of a centimetre and of a degree, as fine as a report gives them. */
export const UNITS_PER_M = 100_000;
export const UNITS_PER_RAD = 180_000 / Math.PI;

/** How things stood as the run began. */
export interface RecordingHeader {
  denkit: string;
  seed: number;
  flags: RunFlags;
  isSimulated: boolean;
  maxSpeedUnits: number;
  startPose: TablePose;
  calibration: CalibrationData;
  /** With the measured values, such as `ticks_to_rad`, and the table map. */
  config: RobotConfig;
  /** The text of the project's code, by path from its root. Very large files are left out. */
  sources: Record<string, string>;
  /** In the simulator. Like all below, it is missing in the recordings of early versions. */
  noise?: number;
  /** Whether a robot that drove in its set-up was put back to its start. */
  isPutBack?: true;
  /** Where the match went on from, if not from its beginning. */
  from?: MissionStart;
  givenWith?: GivenWith;
}

/** What `--map` and `--with` were. Paths count from the project's root. */
export interface GivenWith {
  map?: string;
  with?: string;
}

/** How things stood as a main mission began. */
export interface MissionStart {
  mission: string;
  matchS: number;
  /** On the table: the truth in the simulator, and otherwise what the robot believed. */
  pose: TablePose;
  /** In the simulator: the robot's body and the pieces. */
  world?: SimState;
  /** Where the robot believed it was, as seen from its start pose. */
  fromStart: TablePose;
  /** What marks the heading reference again, if there was one. */
  heading: { originOffsetDeg: number; positiveDirection: "left" | "right" } | null;
  /** These three go by port. A servo that was relaxed has null. */
  servoDeg: (number | null)[];
  motorCounts: number[];
  irLevels: (IrLevels | null)[];
}

/** A leaf step starts. Steps are numbered in the order of these notes, from 0. */
export interface StepNote {
  kind: "step";
  name: string;
  mission: string | null;
  /** Steps with the same number follow each other in one branch. */
  branch: number;
  isBackground?: true;
  at?: SourceLine;
}

export interface RunEnd
  extends
    Pick<RunReport, "outcome" | "error" | "matchSeconds" | "wallHits" | "stalls">,
    Partial<Pick<RunReport, "success" | "missions" | "failure">>,
    Partial<Omit<MatchResult, "pieces" | "layer">> {
  /** Whether something other than the program ended the run, such as Ctrl+C or a fault of the board. */
  isAborted?: boolean;
  /** In the simulator. */
  expectations?: Expectation[];
}

/** What does not happen in every tick. */
export type NoteBody =
  | StepNote
  | { kind: "stepEnd"; step: number; ended: Ending }
  | { kind: "events"; json: string }
  /** The screen's JSON is the last one's first `head` and last `tail` characters, with `text` between. */
  | { kind: "screen"; head: number; tail: number; text: string }
  | { kind: "outside"; name: string; value: OutsideValue }
  /** Before this tick, an `async` step went on from a timer, a file or the like. */
  | { kind: "woke" }
  /** These three come in the simulator, in the first tick and then with a change. Pieces are only those that changed. */
  | { kind: "pieces"; pieces: PieceState[] }
  | { kind: "score"; points: number }
  | { kind: "layer"; layer: string }
  /** The messages that came from services in this tick, or went to them. */
  | { kind: "heard" | "told"; messages: ServiceMessage[] }
  | { kind: "log"; record: LogRecord }
  | { kind: "start"; timeS: number }
  | { kind: "mission"; start: MissionStart }
  | { kind: "end"; end: RunEnd };

export type Note = NoteBody & { tick: number };

/** The screen's JSON after a note, given what it was before. A run begins with `null`. */
export function nextScreenJson(old: string, { head, tail, text }: Extract<Note, { kind: "screen" }>): string {
  return old.slice(0, head) + text + old.slice(old.length - tail);
}
