// What the cockpit's page and its process say to each other. Types only.
import type { Problem } from "../../host/base/errors.ts";
import type { TablePose } from "../config/types.ts";
import type { ProjectReplayReport } from "../run/replay/replay_project.ts";
import type { ScreenEvent, ScreenState } from "../io/screen_protocol.ts";
import type { Outcome } from "../runtime/match.ts";
import type { SweepSummary } from "../run/sweep/summary.ts";
import type { CloudRun } from "../record/trace/table_shapes.ts";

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
  /** In an attended run: its screen now, with the controls for the button and the lamp. */
  screen?: ScreenState;
}

export interface SimulatorSettings {
  seed: number;
  noise: number;
  /** Null for the project's own. */
  start: TablePose | null;
}

/** Broadcast whole, under the topic `state`, whenever it changes. */
export interface CockpitState {
  projectName: string;
  run: ShownRun | null;
  settings: SimulatorSettings;
  isSimulating: boolean;
  /** Whether a saved file has the simulator run again. */
  isWatching: boolean;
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
  /** Whether the code, the table or the start pose has changed since. */
  isOutdated: boolean;
}

export interface PastRun {
  name: string;
  startedAt: Date;
  /** Undefined where the run left no report. */
  outcome?: Outcome;
  matchSeconds?: number;
  isSimulated?: boolean;
  /** False where an expectation was missed. */
  success?: boolean;
  seed?: number;
  hasRecording: boolean;
}

export type ReplayVerdict = Pick<ProjectReplayReport, "divergence" | "changed">;

/** What the page may call. */
export interface CockpitCalls {
  getState(): Promise<CockpitState>;
  /** The next part of the shown run's recording. Empty if another run is shown by now. */
  readRecording(id: number, fromByte: number): Promise<Uint8Array>;
  listRuns(): Promise<PastRun[]>;
  openRun(name: string): Promise<void>;
  replayRun(name: string): Promise<ReplayVerdict>;
  simulate(changes?: Partial<SimulatorSettings>, options?: { isAttended?: boolean }): Promise<void>;
  /** Writes `settings.start` to the project's YAML, and gives its key. */
  saveStartPose(): Promise<string>;
  sendScreenEvent(event: ScreenEvent): Promise<void>;
  stopRun(): Promise<void>;
  startSweep(runs: number): Promise<void>;
  stopSweep(): Promise<void>;
  getSweep(): Promise<Sweep | null>;
}
