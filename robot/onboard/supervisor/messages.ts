// What passes between the supervisor and its mission process.
import type { Problem } from "../../../host/base/errors.ts";
import type { CalibrationData } from "../../config/types.ts";
import type { Note } from "../../record/recording/format.ts";
import type { RunReport } from "../../runtime/report.ts";
import type { Save } from "../../config/saves.ts";
import type { ScreenEvent } from "../../io/screen_protocol.ts";
import type { BoardSettings } from "../../wombat/wombat_io.ts";
import type { MatchOrder, RunEvent } from "./protocol.ts";
import type { ServiceMessage } from "../../io/service_messages.ts";

export interface MatchJob extends MatchOrder {
  type: "match";
  calibration: CalibrationData;
}

/** A person moves the hardware, and watches it. */
export interface ManualJob {
  type: "manual";
  settings: BoardSettings;
}

export type ManualCommand =
  /** The motor coasts again after `seconds`. */
  | { type: "nudge"; port: number; seconds: number } & ({ percent: number } | { speedUnits: number })
  /** A pulse of 0 relaxes the servo. */
  | { type: "servo"; port: number; pulseUs: number };

/** The board's inputs, in the units of `Inputs`. */
export interface Reading {
  timeS: number;
  counters: number[];
  analog: number[];
  digitalBits: number;
  gyroRaw: number[];
  accelRaw: number[];
  batteryMv: number;
  /** Counter-clockwise and not wrapped. Null until the robot has stood still for a second. */
  headingDeg: number | null;
  powerPercent: number[];
  servoPulsesUs: number[];
  loop: RunReport["loop"];
}

/** What goes into the report of a run whose process dies. */
export type Progress = Pick<RunReport, "matchSeconds" | "wallSeconds" | "estimatedPose" | "loop"> & {
  servoDegrees: (number | null)[];
};

export type ToMission = MatchJob | ManualJob | ManualCommand | { type: "screenEvent"; event: ScreenEvent } | {
  type: "heard";
  messages: ServiceMessage[];
};

export type FromMission =
  | Extract<RunEvent, { type: "log" | "print" | "step" | "screen" | "chunk" }>
  | { type: "built" }
  | { type: "told"; messages: ServiceMessage[] }
  | { type: "save"; save: Save }
  | { type: "progress"; progress: Progress }
  | { type: "reading"; reading: Reading }
  /** The last message. The supervisor then kills the process, whatever its code has left running. */
  | { type: "done"; report?: RunReport; problems?: Problem[] };

/** `recorded` follows the rows of a chunk, and reaches the supervisor's listener as that chunk. */
export type SentByMission = FromMission | { type: "recorded"; notes: Note[] };
