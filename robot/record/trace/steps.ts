import type { Note, SourceLine } from "../recording/format.ts";
import type { Ending } from "../../runtime/task.ts";

/** One run of a leaf step. */
export interface TraceStep {
  name: string;
  mission: string | null;
  startTick: number;
  /** Null while it runs, and if the recording was cut short before it ended. */
  endTick: number | null;
  ended: Ending | null;
  isBackground: boolean;
  /** From 0, counted apart for background steps. Steps in one lane never overlap. */
  lane: number;
  /** With the line's text as it was in this run. */
  at: SourceLine & { text: string } | null;
}

/** Builds the list of steps from a recording's notes. */
export class StepLanes {
  readonly steps: TraceStep[] = [];
  private readonly foreground: TraceStep[] = [];
  private readonly background: TraceStep[] = [];
  private readonly laneOfBranch = new Map<number, number>();
  private readonly lines: Map<string, string[]>;

  constructor(sources: Record<string, string>) {
    this.lines = new Map(Object.entries(sources).map(([file, text]) => [file, text.split("\n")]));
  }

  take(note: Note, tick: number): void {
    if (note.kind === "stepEnd") Object.assign(this.steps[note.step], { endTick: tick, ended: note.ended });
    if (note.kind !== "step") return;
    const { name, mission, branch, at, isBackground = false } = note;
    const lastInLane = isBackground ? this.background : this.foreground;
    const isFree = (lane: number): boolean => lastInLane[lane]?.endTick !== null;
    // A branch stays in its lane, so that it reads as one row.
    let lane = this.laneOfBranch.get(branch) ?? 0;
    if (!isFree(lane)) { for (lane = 0; !isFree(lane); lane++); }
    this.laneOfBranch.set(branch, lane);
    lastInLane[lane] = {
      name,
      mission,
      startTick: tick,
      endTick: null,
      ended: null,
      isBackground,
      lane,
      at: at ? { ...at, text: this.lines.get(at.file)?.[at.line - 1]?.trim() ?? "" } : null,
    };
    this.steps.push(lastInLane[lane]);
  }
}

/** For one tick after the other, the names of the steps that run in it, with " + " between them. */
export function* stepNamesByTick(steps: readonly TraceStep[]): Generator<string, never> {
  let running: TraceStep[] = [];
  for (let tick = 0, next = 0;; tick++) {
    running = running.filter(({ endTick }) => tick < (endTick ?? Infinity));
    while (steps[next]?.startTick <= tick) running.push(steps[next++]);
    yield running.map(({ name }) => name).join(" + ");
  }
}
