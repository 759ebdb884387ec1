import type { AsyncLocalStorage } from "node:async_hooks";
import { MissionError, StepCancelledError } from "./errors.ts";
import type { Robot } from "./robot.ts";
import type { Scheduler } from "./scheduler.ts";
import { Step, type StepRun, TASK_END } from "./step.ts";
import type { Ending, Failure, Frame, Task } from "./task.ts";

/** Follows a step's code through its awaits and timers, so that we know whose it is whenever it wakes. */
let owningFrame: AsyncLocalStorage<Frame>;
const GeneratorFunction = function* () {}.constructor;

/** A loop that swallows its cancellation would spin for ever on rejections, so after these it gets none. */
const MOST_REJECTIONS_AFTER_END = 20;

interface Waiter {
  resolve(): void;
  reject(reason: unknown): void;
}

/** Lets steps be `async` functions, whose awaits settle inside ticks. */
export class AsyncSteps {
  /** Promises have settled, and the code that awaits them should run before this tick's outputs are written. */
  needsMicrotasks = false;
  /** A user's function has run, and may have left a rejected promise behind. The tick loop resets it. */
  hasRunUserCode = false;
  /** Each running `async` step, with its calls of `nextTick`. */
  private readonly running = new Map<Frame, Waiter[]>();
  private readonly rejections = new WeakMap<Frame, number>();
  /** What each step last started with `runStep`, and when. */
  private readonly lastChildren = new WeakMap<Frame, { task: Task; startS: number }>();
  private tickWaiters = 0;

  constructor(private readonly scheduler: Scheduler, private readonly robot: Robot) {
    // Not imported at the top, because commands that only check missions would pay for it.
    owningFrame ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
  }

  /** The step whose code is calling. It may have ended since. */
  get caller(): Frame | undefined {
    return this.scheduler.current ?? owningFrame.getStore();
  }

  /** Whether a step awaits something that no tick brings, such as a timer or a file. */
  get awaitsOutside(): boolean {
    if (this.running.size === 0) return false;
    for (const [frame, waiters] of this.running) {
      if (waiters.length === 0 && !frame.tasks?.size) return true;
    }
    return false;
  }

  /** Calls a step's code. The result is what the scheduler advances, or undefined if the step is over. */
  begin(frame: Frame): StepRun | undefined {
    const { step } = frame;
    // Any step might resolve a promise that an `async` one awaits.
    if (this.running.size > 0) this.needsMicrotasks = true;
    if (step.executeStep instanceof GeneratorFunction) return step.executeStep(this.robot) as StepRun;
    this.running.set(frame, []);
    frame.isAsync = this.hasRunUserCode = true;
    const result: unknown = owningFrame.run(frame, () => step.executeStep(this.robot));
    if (hasMethod<PromiseLike<unknown>>(result, "then")) return this.follow(frame, result);
    if (!hasMethod<StepRun>(result, "throw")) return this.warnOfUnusedStep(frame, result);
    this.running.delete(frame);
    frame.isAsync = false;
    if (Symbol.asyncIterator in result) {
      throw new MissionError("executeStep cannot be an async generator", {
        fix: "Keep either the async or the *.",
      });
    }
    return result;
  }

  /** Rejects what an ended step still awaits. Its clean-up can no longer move hardware, so we do it. */
  end(frame: Frame, ending: Ending, reason: StepCancelledError | undefined): void {
    const waiters = this.running.get(frame)!;
    this.running.delete(frame);
    for (const waiter of waiters) waiter.reject(reason ?? cancellation());
    if (waiters.length > 0) this.needsMicrotasks = true;
    if (ending !== "done") return this.robot.motors.stopStartedWithin(frame);
    const child = this.lastChildren.get(frame);
    if (child?.startS === this.robot.clock.nowS && (child.task.ending ?? "cancelled") === "cancelled") {
      this.robot.log.warn(
        `${frame.step.describe()} ends without waiting for ${child.task.step.describe()}. Put await before its runStep`,
      );
    }
  }

  tick(): void {
    if (this.tickWaiters === 0) return;
    this.tickWaiters = 0;
    this.needsMicrotasks = true;
    for (const waiters of this.running.values()) {
      for (const waiter of waiters.splice(0)) waiter.resolve();
    }
  }

  nextTick(): Promise<void> {
    return this.promiseForCaller("nextTick", (frame, waiter) => {
      this.running.get(frame)!.push(waiter);
      this.tickWaiters++;
    });
  }

  runChild(step: Step): Promise<void> {
    return this.promiseForCaller("runStep", (frame, waiter) => {
      const task = this.scheduler.createTask(step, frame);
      this.lastChildren.set(frame, { task, startS: this.robot.clock.nowS });
      task.onEnd.push(() => {
        this.needsMicrotasks = true;
        if (task.ending === "done") waiter.resolve();
        else waiter.reject(task.failure ? task.failure.error : task.cancelReason ?? cancellation());
      });
      this.scheduler.wake(task);
    });
  }

  private promiseForCaller(method: string, start: (frame: Frame, waiter: Waiter) => void): Promise<void> {
    const frame = this.caller;
    if (!frame?.isAsync) {
      throw new MissionError(`${method} can only be awaited inside an async step`, {
        fix: "In a generator, write `yield step` or a bare `yield`. In sequence(), return the step.",
      });
    }
    const { promise, ...waiter } = Promise.withResolvers<void>();
    if (frame.hasEnded) {
      const count = (this.rejections.get(frame) ?? 0) + 1;
      this.rejections.set(frame, count);
      if (count <= MOST_REJECTIONS_AFTER_END) waiter.reject(cancellation());
    } else {
      start(frame, waiter);
    }
    return promise;
  }

  private warnOfUnusedStep({ step }: Frame, result: unknown): undefined {
    if (!(result instanceof Step)) return;
    this.robot.log.warn(
      `${step.describe()} returns ${result.describe()}, which is not run. Await its runStep(robot), or use defer(…)`,
    );
  }

  private follow(frame: Frame, promise: PromiseLike<unknown>): StepRun {
    let isSettled = false;
    let failure: Failure | undefined;
    const settle = (outcome: Failure | undefined): void => {
      isSettled = true;
      failure = outcome;
      if (!frame.hasEnded) this.scheduler.wake(frame.task);
      else if (outcome && !(outcome.error instanceof StepCancelledError)) {
        this.robot.log.failure(`${frame.step.describe()} failed after it was cancelled`, outcome.error);
      }
    };
    promise.then((result) => settle(this.warnOfUnusedStep(frame, result)), (error) => settle({ error }));
    this.needsMicrotasks = true;
    return (function* (): StepRun {
      while (!isSettled) yield TASK_END;
      if (failure) throw failure.error;
    })();
  }
}

function cancellation(): StepCancelledError {
  return new StepCancelledError("The step was cancelled");
}

function hasMethod<Type>(value: unknown, method: keyof Type & string): value is Type & object {
  return value instanceof Object && typeof (value as Record<string, unknown>)[method] === "function";
}
