// What a supervised run is told, and what it tells. All of it is plain JSON.
import type { Problem } from "../../../host/base/errors.ts";
import type { Project } from "../../config/types.ts";
import type { LogRecord, RunReport } from "../../runtime/report.ts";
import type { ProgramData } from "../../project/program.ts";
import type { Phase } from "../../runtime/match.ts";
import type { RunFlags } from "../../runtime/robot.ts";
import type { Save } from "../../config/saves.ts";
import type { ScreenEvent, ScreenState } from "../../io/screen_protocol.ts";

export const CONTROL_VERSION = 1;

/** A match to run on this machine's Wombat. Calibration and step timings are read from `program.root`. */
export interface MatchOrder {
  program: ProgramData;
  flags: RunFlags;
  /** Keep a recording for `raccoon replay`. The default is true. */
  record?: boolean;
  /** Programs that start before the missions and stop after them. */
  services?: Project["services"];
  seed?: number;
}

export type RunEvent =
  /** The missions are built, and the first tick follows. */
  | { type: "started"; root: string; name: string; runFolder: string | null }
  | { type: "log"; record: LogRecord }
  /** What the missions print, line ends included. */
  | { type: "print"; stream: "stdout" | "stderr"; text: string }
  /** The leaf steps that are running. `matchS` is null before the start signal. */
  | { type: "step"; phase: Phase; mission: string | null; steps: string[]; matchS: number | null }
  /** `isOnDisplay` says that the robot's own touchscreen shows it. */
  | { type: "screen"; screen: ScreenState | null; isOnDisplay?: boolean }
  /** The recording's next bytes. */
  | { type: "chunk"; base64: string }
  /** It is in the project's files now. */
  | { type: "saved"; save: Save }
  /** Nothing commands the board any more. `isConfirmed` says that the board has answered the stop. */
  | { type: "off"; isConfirmed: boolean }
  /** The last event of a run, once its folder is complete. */
  | { type: "end"; report: RunReport }
  /** The last event of a run that never reached its first tick. */
  | { type: "refused"; problems: Problem[] };

export type LastEvent = Extract<RunEvent, { type: "end" | "refused" }>;

export type ControlRequest =
  /** Only to a supervisor that has just been launched, from its starter. */
  | { type: "start"; order: MatchOrder; chunks: boolean }
  | { type: "attach"; version: number; chunks: boolean }
  | { type: "screenEvent"; event: ScreenEvent }
  | { type: "stop" };

/** A hold on a run, whichever process supervises it. */
export interface RunHandle {
  /** Rejects with a `UserError` if the run was refused, its supervisor vanished, or this was detached. */
  readonly report: Promise<RunReport>;
  sendScreenEvent(event: ScreenEvent): void;
  /** Ends the run at once. True when the board has confirmed that motors and servos are off. */
  stop(): Promise<boolean>;
  /** Lets go of the run, which goes on. */
  detach(): void;
}

export interface AttachOptions {
  /** Gets the run so far (its start, last 1000 lines, current step and screen), and then each new event. */
  onEvent(event: RunEvent): void;
  /** Also send the recording, from its first byte. */
  chunks?: boolean;
}
