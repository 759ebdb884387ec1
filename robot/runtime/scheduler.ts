import { AsyncSteps } from "./async_steps.ts";
import { BackgroundTasks } from "./background_tasks.ts";
import type { StepCancelledError } from "./errors.ts";
import { expandResources, ResourceTable } from "./resources.ts";
import type { Robot } from "./robot.ts";
import { checkStep, CompositeStep, type Poll, type Step, TASK_END, TASK_END_OR_TICK } from "./step.ts";
import { type Ending, type Failure, Frame, Task } from "./task.ts";

/** Hears of every step that starts and ends, composites included. */
export interface StepListener {
  stepStarted?(frame: Frame): void;
  stepEnded?(frame: Frame, ending: Ending): void;
}

// An endless loop of instant steps must not hold up the tick. Loops share this many starts in one tick...
const LOOP_STARTS_PER_TICK = 1000;
// ...and only this many while they keep on using them up, which bounds their cost and memory.
const LOOP_STARTS_WHILE_SPINNING = 10;
/** A `finally` that yields is not waited for: it is returned from again, this often at most. */
const MOST_RETURNS = 100;

/** Advances all running steps once a tick, and sees to it that every step that starts also ends. */
export class Scheduler {
  readonly resources: ResourceTable = new ResourceTable();
  readonly asyncSteps: AsyncSteps;
  readonly background: BackgroundTasks;
  readonly listeners: StepListener[] = [];
  /** The step whose code is running, apart from `async` code after its first `await`. */
  current: Frame | undefined;
  /** For each error, the innermost step that it came out of. */
  readonly culprits: WeakMap<object, Step> = new WeakMap();
  /** @internal Lets the simulator try what a mission would do with another step in it. */
  replaceStep: ((step: Step) => Step) | undefined;
  private tasks: Task[] = [];
  private endedTasks = 0;
  private readonly ready: Task[] = [];
  private tickNumber = 0;
  private loopStartsLeft = LOOP_STARTS_PER_TICK;

  constructor(private readonly robot: Robot) {
    this.asyncSteps = new AsyncSteps(this, robot);
    this.background = new BackgroundTasks(this, robot);
  }

  /** How many tasks were woken since the last tick, and wait for the next. */
  get wokenCount(): number {
    return this.ready.length;
  }

  tick(): void {
    const tickNumber = ++this.tickNumber;
    this.loopStartsLeft = this.loopStartsLeft < 0 ? LOOP_STARTS_WHILE_SPINNING : LOOP_STARTS_PER_TICK;
    if (this.endedTasks > 0) this.forgetEndedTasks();
    this.asyncSteps.tick();
    // In order of starting, so that a step that cancels its children does so before they move again.
    const tasks = this.tasks;
    for (let index = 0; index < tasks.length; index++) {
      const task = tasks[index];
      if (!task.wakesOnTick || task.lastTick === tickNumber || task.ending) continue;
      if (task.poll && !task.isQueued) this.poll(task, task.poll);
      else this.advance(task);
    }
    if (this.ready.length > 0) this.runReady();
  }

  /** The innermost step of each lane that is running, oldest first. */
  runningLeaves(): Step[] {
    return this.tasks.flatMap(({ top }) => top && !(top.step instanceof CompositeStep) ? [top.step] : []);
  }

  /** Advances the tasks that were woken, still within this tick. */
  runReady(): void {
    for (const task of this.ready) {
      if (task.isQueued && !task.ending) this.advance(task);
    }
    this.ready.length = 0;
  }

  /** Starts a step beside the running one, which owns it: it is cancelled when its owner ends. */
  spawn(step: Step): Task {
    const task = this.createTask(step, this.current);
    if (task.owner) this.watch(task);
    this.advance(task);
    return task;
  }

  /** A task that has not started yet. It starts when it is advanced or woken, or in the next tick. */
  createTask(step: Step, owner: Frame | undefined): Task {
    const task = new Task(step, owner);
    if (owner) (owner.tasks ??= new Set()).add(task);
    this.tasks.push(task);
    return task;
  }

  /** Has the end of `task` wake the running step from a `yield TASK_END`. */
  watch(task: Task): void {
    const watcher = this.current!;
    task.onEnd.push(() => {
      if (watcher.task.top === watcher && watcher.task.wakesOnTaskEnd) this.wake(watcher.task);
    });
  }

  wake(task: Task): void {
    if (task.isQueued) return;
    task.isQueued = true;
    this.ready.push(task);
  }

  /** Ends a task and all inside it. If a clean-up throws, the others still run and then this throws. */
  cancel(task: Task, reason?: StepCancelledError): void {
    const failure = this.unwind(task, reason);
    if (failure) throw failure.error;
  }

  /** Gives a frame hardware. A background step that is in the way of a foreground one is cancelled. */
  claim(frame: Frame, resources: readonly string[]): void {
    if (!frame.task.background) this.background.preempt(resources, frame.step);
    for (const resource of resources) this.resources.take(resource, frame);
  }

  /** Runs a task until it has to wait or has ended. */
  advance(task: Task, failure?: Failure): void {
    const caller = this.current;
    task.poll = undefined;
    task.lastTick = this.tickNumber;
    task.isQueued = task.wakesOnTaskEnd = false;
    task.wakesOnTick = true;
    while (task.top || task.entering) {
      if (task.entering) {
        if (!this.mayEnter(task)) break;
        failure = this.enter(task, this.replaceStep?.(task.entering) ?? task.entering);
        continue;
      }
      const frame = this.current = task.top!;
      try {
        const thrown = failure;
        failure = undefined;
        const { done, value } = thrown ? frame.run!.throw(thrown.error) : frame.run!.next();
        if (done) failure = this.leave(frame, "done");
        else if (value === undefined) break;
        else if (value === TASK_END || value === TASK_END_OR_TICK || typeof value === "function") {
          task.wakesOnTaskEnd = true;
          task.wakesOnTick = value !== TASK_END;
          if (typeof value === "function") task.poll = value;
          break;
        } else task.entering = checkStep("What a step yields", value);
      } catch (error) {
        failure = this.fail(frame, error);
      }
    }
    this.current = caller;
    if (!task.top && !task.entering) this.finish(task, failure ? "failed" : "done", failure);
  }

  private poll(task: Task, poll: Poll): void {
    let failure: Failure | undefined;
    let isOver = true;
    this.current = task.top;
    try {
      isOver = poll();
    } catch (error) {
      failure = { error };
    }
    this.current = undefined;
    if (isOver) this.advance(task, failure);
  }

  private mayEnter(task: Task): boolean {
    const parent = (task.top ?? task.owner)?.step;
    if (!parent || (parent instanceof CompositeStep && parent.isFinite)) return true;
    // A loop that had to wait goes first in the next tick, so that a busier one cannot starve it.
    const hadToWait = task.isHeldBack;
    task.isHeldBack = --this.loopStartsLeft < 0 && !hadToWait;
    return !task.isHeldBack;
  }

  private enter(task: Task, step: Step): Failure | undefined {
    const frame = this.current = task.top = new Frame(step, task, task.top ?? task.owner);
    task.entering = undefined;
    for (const listener of this.listeners) listener.stepStarted?.(frame);
    try {
      step.preflight(this.robot.preflight);
      const resources = expandResources(step.requiredResources());
      if (resources.length > 0) this.claim(frame, resources);
      frame.run = this.asyncSteps.begin(frame);
      return frame.run ? undefined : this.leave(frame, "done");
    } catch (error) {
      return this.fail(frame, error);
    }
  }

  private fail(frame: Frame, error: unknown): Failure {
    this.blame(error, frame);
    const cleanUp = this.leave(frame, "failed");
    if (cleanUp) this.robot.log.failure("A clean-up failed too", cleanUp.error);
    return { error };
  }

  /** Ends the innermost step of a task: its children first, then its own clean-up, then its hardware. */
  private leave(frame: Frame, ending: Ending, reason?: StepCancelledError): Failure | undefined {
    let failure: Failure | undefined;
    for (const child of frame.tasks ?? []) {
      const childFailure = this.unwind(child, reason);
      failure ??= childFailure;
    }
    const caller = this.current;
    this.current = frame;
    try {
      for (let returns = 0; frame.run && !frame.run.return().done && returns < MOST_RETURNS; returns++);
    } catch (error) {
      this.blame(error, frame);
      failure ??= { error };
    }
    this.current = caller;
    frame.hasEnded = true;
    frame.task.top = frame.parent?.task === frame.task ? frame.parent : undefined;
    if (frame.isAsync) this.asyncSteps.end(frame, ending, reason);
    this.resources.releaseAll(frame);
    for (const listener of this.listeners) listener.stepEnded?.(frame, failure ? "failed" : ending);
    return failure;
  }

  private unwind(task: Task, reason: StepCancelledError | undefined): Failure | undefined {
    if (task.ending) return undefined;
    let failure: Failure | undefined;
    task.entering = undefined;
    task.cancelReason = reason;
    while (task.top) {
      const frameFailure = this.leave(task.top, "cancelled", reason);
      failure ??= frameFailure;
    }
    this.finish(task, "cancelled", undefined);
    return failure;
  }

  private finish(task: Task, ending: Ending, failure: Failure | undefined): void {
    task.ending = ending;
    task.failure = failure;
    task.owner?.tasks?.delete(task);
    this.endedTasks++;
    for (const callback of task.onEnd) callback();
  }

  private blame(error: unknown, frame: Frame): void {
    if (error instanceof Object && !this.culprits.has(error)) this.culprits.set(error, frame.step);
  }

  private forgetEndedTasks(): void {
    // Only once half have ended, so that many tasks that end one by one cost linear time.
    if (this.endedTasks * 2 < this.tasks.length) return;
    this.tasks = this.tasks.filter((task) => !task.ending);
    this.endedTasks = 0;
  }
}
