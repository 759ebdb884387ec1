import type { StepCancelledError } from "./errors.ts";
import type { Poll, Step, StepRun } from "./step.ts";

export type Ending = "done" | "cancelled" | "failed";

/** Boxed, because anything can be thrown, `undefined` included. */
export interface Failure {
  error: unknown;
}

/** One run of one step. */
export class Frame {
  run: StepRun | undefined;
  hasEnded = false;
  /** Tasks that this step spawned and that are still running. They end with it. */
  tasks: Set<Task> | undefined;
  /** The resources that it holds, each with the frame that lent it. */
  held: Map<string, Frame | undefined> | undefined;
  /** Whether its code awaits promises, and so can outlive it. */
  isAsync = false;

  constructor(readonly step: Step, readonly task: Task, readonly parent: Frame | undefined) {}

  /** Whether this frame is `ancestor` or runs inside it. */
  isWithin(ancestor: Frame): boolean {
    if (this === ancestor) return true;
    let frame = this.parent;
    while (frame && frame !== ancestor) frame = frame.parent;
    return frame !== undefined;
  }
}

/** One lane of steps, of which only the innermost advances. A parallel branch is a task of its own. */
export class Task {
  /** Undefined while it runs. */
  ending: Ending | undefined;
  failure: Failure | undefined;
  /** The innermost running step. */
  top: Frame | undefined;
  /** A step that is about to start. */
  entering: Step | undefined;
  /** What the innermost step waits for. */
  poll: Poll | undefined;
  wakesOnTick = true;
  wakesOnTaskEnd = false;
  isQueued = false;
  /** Whether `entering` was put off because this tick has had its share of loops. */
  isHeldBack = false;
  cancelReason: StepCancelledError | undefined;
  lastTick = -1;
  /** Called once when the task ends, however it ends. */
  readonly onEnd: (() => void)[] = [];
  /** The background task that this one is, or is part of. */
  background: Task | undefined;

  constructor(readonly step: Step, readonly owner: Frame | undefined) {
    this.entering = step;
    this.background = owner?.task.background;
  }

  /** Throws the task's error, if it failed. */
  rethrow(): void {
    if (this.failure) throw this.failure.error;
  }
}
