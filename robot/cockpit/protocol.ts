// What the cockpit's page and its process say to each other. Types only.
import type { Problem } from "../../host/base/errors.ts";
import type { StartOption } from "../config/table_options.ts";
import type { ProjectReplayReport } from "../run/replay/replay_project.ts";
import type { ScreenEvent, ScreenState } from "../io/screen_protocol.ts";
import type { RunReport } from "../runtime/report.ts";
import type { SweepSummary } from "../run/sweep/summary.ts";
import type { CloudRun } from "../record/trace/table_shapes.ts";
import type { AvoidingWait } from "../sim/match_result.ts";
import type { EditableTable, TableDraft } from "./table_items.ts";

export interface ShownRun {
  /** Each run that the cockpit shows has a new one. */
  id: number;
  /** An attended run is simulated in real time, and a person answers its screens. */
  source: "simulator" | "attended" | "robot" | "folder";
  /** The name of its run folder, once it has one. */
  name: string | null;
  isLive: boolean;
  /** How much of its recording there is so far. */
  byteCount: number;
  /** The other robot's part of the match. */
  partner?: ShownRun;
  /** In an attended run: its screen now, with the controls for the button and the lamp. */
  screen?: ScreenState;
}

export interface SimulatorSettings {
  seed: number;
  noise: number;
  /** Null for the project's own. */
  start: StartOption | null;
}

/** Broadcast whole, under the topic `state`, whenever it changes. */
export interface CockpitState {
  projectName: string;
  run: ShownRun | null;
  /** The run that others are compared with. */
  pinned: ShownRun | null;
  settings: SimulatorSettings;
  isSimulating: boolean;
  /** Whether a saved file has the simulator run again. */
  isWatching: boolean;
  /** Counts the saves of the project's files. */
  saveCount: number;
  /** Why the last simulation could not start. Files are named from the project's root. */
  problems: Problem[];
  warnings: Problem[];
  /** Null unless a sweep is under way. */
  sweepProgress: { runs: number; done: number; failed: number } | null;
  /** Changes with the result of `getSweep`. */
  sweepId: number;
}

export interface Sweep {
  summary: SweepSummary;
  cloud: CloudRun[];
  /** With these, one of its seeds runs as it did in the sweep. */
  settings: Omit<SimulatorSettings, "seed">;
  /** Whether a sweep would now run something else. */
  isOutdated: boolean;
}

export interface PastRun {
  name: string;
  startedAt: Date;
  /** The name that the team gave it. */
  label?: string;
  isKept: boolean;
  isSimulated: boolean;
  /** Undefined where the run left no report. */
  report?:
    & Pick<RunReport, "outcome" | "matchSeconds" | "seed">
    & Partial<Pick<RunReport, "success" | "failure">>;
  hasRecording: boolean;
}

export type ReplayVerdict = Pick<ProjectReplayReport, "divergence" | "changed">;

export type NewTable = { builtIn: string } | { widthCm: number; heightCm: number };

/** What the page may call. */
export interface CockpitCalls {
  getState(): Promise<CockpitState>;
  /** The next part of a recording. Empty if that run is no longer shown. */
  readRecording(id: number, fromByte: number): Promise<Uint8Array>;
  listRuns(): Promise<PastRun[]>;
  openRun(name: string): Promise<void>;
  /** No later run pushes a kept one out. */
  keepRun(name: string, label: string): Promise<void>;
  releaseRun(name: string): Promise<void>;
  /** Pins the run on show, or takes the pin out. */
  pinRun(isPinned: boolean): Promise<void>;
  replayRun(name: string): Promise<ReplayVerdict>;
  simulate(changes?: Partial<SimulatorSettings>, options?: { isAttended?: boolean }): Promise<CockpitState>;
  /** Writes `settings.start` to the project's YAML, and gives its key. */
  saveStartPose(): Promise<string>;
  readTable(): Promise<EditableTable>;
  /** `before` is what `readTable` gave, and `newPhoto` a JPEG. Gives the files that have changed. */
  saveTable(before: EditableTable, draft: TableDraft, newPhoto?: Uint8Array): Promise<string[]>;
  createTable(table: NewTable): Promise<void>;
  readPhoto(): Promise<Uint8Array>;
  sendScreenEvent(event: ScreenEvent): Promise<void>;
  stopRun(): Promise<void>;
  startSweep(runs: number): Promise<void>;
  /** The wait that avoids the collision of the run on show, or the commonest one of the sweep. */
  findWait(of: "run" | "sweep"): Promise<AvoidingWait | null>;
  stopSweep(): Promise<void>;
  getSweep(): Promise<Sweep | null>;
}
