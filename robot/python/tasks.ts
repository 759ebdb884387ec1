// `time` and asyncio's tasks, on the robot's clock and scheduler.
import { activeRobot, runningRobot } from "../runtime/active_robot.ts";
import { MissionError, StepCancelledError } from "../runtime/errors.ts";
import { defineStep } from "../runtime/step.ts";
import type { Failure, Task as Lane } from "../runtime/task.ts";
import { NotConvertedError, RuntimeError, TimeoutError } from "./errors.ts";
import type { Any } from "./kinds.ts";
import { set } from "./containers.ts";

/** Python's clocks are far from 0 when a program begins, and code such as `now - last > 5` counts on that. */
const CLOCK_START_S = 1000;

/** The robot's time in seconds, in place of `time.monotonic()` and `time.time()`. */
export function monotonic(): number {
  return CLOCK_START_S + (runningRobot()?.clock.nowS ?? 0);
}

/** Waits at least until the next tick. */
export async function sleep(seconds: number): Promise<void> {
  const robot = activeRobot();
  const endS = robot.clock.nowS + seconds;
  do await robot.nextTick(); while (!robot.clock.hasReached(endS));
}

/** Asks `holds` once a tick, and as soon as `news` settles. A cancelled step stops waiting. */
export async function until(holds: () => boolean, news?: Promise<unknown>): Promise<void> {
  const robot = activeRobot();
  while (!holds()) await (news ? Promise.race([robot.nextTick(), news]) : robot.nextTick());
}

/** Something that can be awaited, and only begins its work then. */
abstract class Awaitable<Result> implements PromiseLike<Result> {
  protected abstract wait(): Promise<Result>;

  then<A = Result, B = never>(
    onDone?: ((result: Result) => A | PromiseLike<A>) | null,
    onError?: ((error: Any) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.wait().then(onDone, onError);
  }
}

class Coroutine<Result> extends Awaitable<Result> {
  constructor(private readonly start: () => PromiseLike<Result>) {
    super();
  }

  protected async wait(): Promise<Result> {
    return await this.start();
  }
}

/** A call of an `async` function that is not awaited at once. As in Python, nothing runs until it is. */
export function coroutine(start: () => Any): Any {
  return new Coroutine(start);
}

export function isAsyncFunction(value: Any): boolean {
  return value?.[Symbol.toStringTag] === "AsyncFunction";
}

export function isAwaitable(value: Any): boolean {
  return typeof value?.then === "function";
}

/** Work that runs beside the step that made it. It ends with the main missions at the latest. */
export class Task<Result = Any> extends Awaitable<Result> {
  private readonly lane: Lane;
  private readonly ended = Promise.withResolvers<void>();
  private outcome: { result: Result } | Failure | undefined;
  private hasStarted = false;
  private isAwaited = false;

  constructor(work: Any, private readonly name: string) {
    super();
    const { scheduler } = activeRobot();
    const owner = scheduler.asyncSteps.caller;
    if (!owner) throw new MissionError("Only a running step can start a task");
    this.lane = scheduler.createTask(defineStep(name, () => this.run(work)), owner);
    // It may borrow its maker's hardware, but outlives it.
    owner.tasks!.delete(this.lane);
    scheduler.background.adopt(this.lane);
    scheduler.wake(this.lane);
    scheduler.asyncSteps.needsMicrotasks = true;
  }

  done(): boolean {
    return this.outcome !== undefined;
  }

  cancelled(): boolean {
    return this.outcome !== undefined && "error" in this.outcome &&
      this.outcome.error instanceof StepCancelledError;
  }

  cancel(): boolean {
    if (this.done()) return false;
    const error = new StepCancelledError("The task was cancelled");
    activeRobot().scheduler.cancel(this.lane, error);
    if (!this.hasStarted) this.settle({ error });
    return true;
  }

  result(): Result {
    if (!this.outcome) throw new RuntimeError("The task is not done");
    if ("error" in this.outcome) throw this.outcome.error;
    return this.outcome.result;
  }

  exception(): Any {
    return this.outcome && "error" in this.outcome && !this.cancelled()
      ? this.outcome.error
      : void this.result();
  }

  addDoneCallback(callback: (task: Any) => unknown): void {
    this.ended.promise.then(() => callback(this));
  }

  /** Settles when the task is done. */
  get news(): Promise<void> {
    this.isAwaited = true;
    return this.ended.promise;
  }

  protected async wait(): Promise<Result> {
    try {
      await until(() => this.done(), this.news);
    } finally {
      // Cancelling whoever awaits a task cancels the task.
      this.cancel();
    }
    return this.result();
  }

  private async run(work: Any): Promise<void> {
    this.hasStarted = true;
    try {
      this.settle({ result: await (typeof work === "function" ? work() : work) });
    } catch (error) {
      this.settle({ error });
      if (error instanceof NotConvertedError) Promise.reject(error);
      else if (!this.isAwaited && !this.cancelled()) activeRobot().log.failure(`${this.name} failed`, error);
    }
  }

  private settle(outcome: { result: Result } | Failure): void {
    this.outcome = outcome;
    this.ended.resolve();
  }
}

/** A result that other code hands in later. */
export class Future extends Awaitable<Any> {
  private outcome: { result: Any } | Failure | undefined;
  private readonly ended = Promise.withResolvers<void>();

  done(): boolean {
    return this.outcome !== undefined;
  }

  cancel(): boolean {
    if (this.done()) return false;
    this.setException(new StepCancelledError("The future was cancelled"));
    return true;
  }

  setResult(result: Any): void {
    this.settle({ result });
  }

  setException(error: Any): void {
    this.settle({ error });
  }

  result(): Any {
    if (!this.outcome) throw new RuntimeError("The future is not done");
    if ("error" in this.outcome) throw this.outcome.error;
    return this.outcome.result;
  }

  protected async wait(): Promise<Any> {
    try {
      await until(() => this.done(), this.ended.promise);
    } finally {
      this.cancel();
    }
    return this.result();
  }

  private settle(outcome: { result: Any } | Failure): void {
    if (this.done()) throw new RuntimeError("The future is done already");
    this.outcome = outcome;
    this.ended.resolve();
  }
}

/** `loop.call_later`. */
export function callLater(seconds: number, callback: Any, ...args: Any[]): Task {
  return new Task(() => sleep(seconds).then(() => void callback(...args)), "call_later");
}

/** `work` is a function that starts the work, or a coroutine. */
export function createTask(work: Any, name = "task"): Task {
  return work instanceof Task ? work : new Task(work, name);
}

/** Waits until `isEnough` or the time is up. */
async function waitUntil(tasks: Task[], isEnough: () => boolean, seconds = Infinity): Promise<void> {
  const robot = activeRobot();
  const endS = robot.clock.nowS + seconds;
  while (!isEnough() && !robot.clock.hasReached(endS)) {
    await Promise.race([robot.nextTick(), ...tasks.filter((task) => !task.done()).map(({ news }) => news)]);
  }
}

function hasFailed(task: Task): boolean {
  return task.done() && (task.cancelled() || task.exception() !== undefined);
}

export async function gather(works: Any[], returnsExceptions = false): Promise<Any[]> {
  const tasks = works.map((work) => createTask(work));
  try {
    await waitUntil(
      tasks,
      () => tasks.every((task) => task.done()) || !returnsExceptions && tasks.some(hasFailed),
    );
  } catch (error) {
    for (const task of tasks) task.cancel();
    throw error;
  }
  if (!returnsExceptions) tasks.find(hasFailed)?.result();
  return tasks.map((task) =>
    task.cancelled() ? new StepCancelledError("The task was cancelled") : task.exception() ?? task.result()
  );
}

/** Waits for a task, which goes on if the wait is cancelled. */
export async function shield(work: Any): Promise<Any> {
  const task = createTask(work);
  await until(() => task.done(), task.news);
  return task.result();
}

/** `asyncio.wait_for`. */
export async function within(work: Any, seconds?: number): Promise<Any> {
  const task = createTask(work);
  try {
    await waitUntil([task], () => task.done(), seconds);
    if (task.done()) return task.result();
  } finally {
    task.cancel();
  }
  await until(() => task.done(), task.news);
  throw new TimeoutError();
}

/** `asyncio.wait`: gives the tasks that are done, and the others. */
export async function wait(
  works: Any,
  seconds?: number,
  returnWhen = "ALL_COMPLETED",
): Promise<[Set<Task>, Set<Task>]> {
  const tasks = [...works].map((work) => createTask(work));
  const isDone = (task: Task) => task.done();
  const endsIt = { FIRST_COMPLETED: isDone, FIRST_EXCEPTION: hasFailed }[returnWhen] ?? (() => false);
  await waitUntil(tasks, () => tasks.every(isDone) || tasks.some(endsIt), seconds);
  return [set(tasks.filter(isDone)), set(tasks.filter((task) => !task.done()))];
}
