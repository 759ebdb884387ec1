import { pathFrom } from "../../../host/base/paths.ts";
import type { CallSite } from "../../runtime/errors.ts";
import type { Locator } from "../../runtime/logger.ts";
import type { Match } from "../../runtime/match.ts";
import type { StepListener } from "../../runtime/scheduler.ts";
import { CompositeStep } from "../../runtime/step.ts";
import type { Ending, Frame, Task } from "../../runtime/task.ts";
import type { NoteBody, SourceLine, StepNote } from "../../record/recording/format.ts";

/** Far more than a match has, unless it loops over instant steps. Later ones are left out. */
const MOST_STEPS = 5000;

/** Notes each leaf step's start and end, so that a recording can be shown after its code has changed. */
export class StepNotes implements StepListener {
  private steps = 0;
  private branches = 0;
  private readonly open = new Map<Frame, number>();
  private readonly branchOf = new WeakMap<Task, number>();
  private readonly lineOf = new WeakMap<CallSite, SourceLine | undefined>();
  private readonly unlocated: [StepNote, CallSite][] = [];

  constructor(
    private readonly match: Match,
    private readonly note: (body: NoteBody) => void,
    private readonly locate: Locator,
    private readonly root: string,
  ) {
    // The first look-up decodes the source map, which must not make a tick late.
    locate({ stack: "<anonymous>:1:1" });
  }

  stepStarted(frame: Frame): void {
    const { step, task } = frame;
    if (step instanceof CompositeStep || this.steps >= MOST_STEPS) return;
    if (!this.branchOf.has(task)) this.branchOf.set(task, this.branches++);
    const note: StepNote = {
      kind: "step",
      name: String(step.describe()),
      mission: this.match.missionName,
      branch: this.branchOf.get(task)!,
      isBackground: task.background ? true : undefined,
      at: undefined,
    };
    this.open.set(frame, this.steps++);
    this.unlocated.push([note, step.callSite]);
    this.note(note);
  }

  stepEnded(frame: Frame, ended: Ending): void {
    const step = this.open.get(frame);
    if (step === undefined) return;
    this.open.delete(frame);
    this.note({ kind: "stepEnd", step, ended });
  }

  /** Adds the source lines to the notes so far. That is slow, so it waits until a tick's outputs are out. */
  addSourceLines(): void {
    for (const [note, site] of this.unlocated.splice(0)) {
      if (!this.lineOf.has(site)) {
        this.lineOf.set(site, sourceLineOf(this.locate(withBriefStack(site)), this.root));
      }
      note.at = this.lineOf.get(site);
    }
  }
}

/** A stack is put into words on first use. The project's own frames alone take a quarter of the time. */
export function withBriefStack(site: CallSite): CallSite {
  const usual = Error.prepareStackTrace;
  Error.prepareStackTrace = (_, frames) =>
    frames.filter((frame) => frame.isEval())
      .map((frame) => `<anonymous>:${frame.getLineNumber()}:${frame.getColumnNumber()}`).join("\n");
  try {
    return { stack: site.stack };
  } finally {
    Error.prepareStackTrace = usual;
  }
}

export function sourceLineOf(at: ReturnType<Locator>, root: string): SourceLine | undefined {
  return at && { file: pathFrom(root, at.file), line: at.line ?? 1 };
}
