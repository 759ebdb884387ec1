import type { RobotIo } from "../io/robot_io.ts";
import { runningRobot, setActiveRobot } from "./active_robot.ts";
import { StepCancelledError } from "./errors.ts";
import type { Match } from "./match.ts";
import type { Robot } from "./robot.ts";
import { Mailboxes } from "./mailboxes.ts";

/** Decides when the next tick is: at once in the simulator, on a deadline on hardware. */
export interface Pacer {
  /**
   * Called between ticks. It may block, or return a promise to give the event loop a turn.
   * `awaitsOutside` says that a step awaits a timer or a file, which needs such turns.
   */
  wait(awaitsOutside: boolean): Promise<unknown> | undefined;
}

/** An `async` step that loops without awaiting a tick gets this many turns in one tick... */
const ASYNC_ROUNDS_PER_TICK = 200;
/** ...and only this many for as long as it keeps on. */
const ASYNC_ROUNDS_WHILE_SPINNING = 4;
/** Only a turn of the event loop reports an unhandled rejection. It is dear, so turns are this far apart. */
const TICKS_BETWEEN_TURNS = 20;

function eventLoopTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Resolves once all promise callbacks have run, also those that they queue. */
function microtasksDone(): Promise<void> {
  return new Promise((resolve) => process.nextTick(resolve));
}

/** Reads, advances and writes, tick after tick, until the match ends. However it ends, the motors are off. */
export class TickLoop {
  ticks = 0;
  private isStopWanted = false;
  private stopCause: { error: unknown } | undefined;
  private nextTurnTick = 0;
  private asyncRounds = ASYNC_ROUNDS_PER_TICK;

  constructor(private readonly robot: Robot, private readonly match: Match, private readonly io: RobotIo) {}

  /** Ends the run before its next tick, as "stopped" unless there is a cause. */
  stop(cause?: { error: unknown }): void {
    this.isStopWanted = true;
    this.stopCause ??= cause;
  }

  async run(pacer: Pacer): Promise<void> {
    const { robot, match } = this;
    const { asyncSteps } = robot.scheduler;
    const listening = this.catchStrayErrors();
    setActiveRobot(robot);
    try {
      await microtasksDone();
      while (!match.hasEnded && !this.isStopWanted) {
        this.beginTick();
        if (asyncSteps.needsMicrotasks) await this.runAsyncSteps();
        this.endTick();
        // While a step awaits a timer or a file, the pacer alone gives turns, so that a replay can repeat them.
        const isTurnDue = asyncSteps.hasRunUserCode && this.ticks >= this.nextTurnTick;
        if (isTurnDue && !asyncSteps.awaitsOutside) await this.hearOfRejections();
        const pause = match.hasEnded ? undefined : pacer.wait(asyncSteps.awaitsOutside);
        if (pause) await pause;
      }
      this.switchOff();
      match.abort(match.problem ? undefined : this.stopCause);
    } catch (error) {
      match.abort({ error });
    }
    try {
      // Again, because a cancelled step's clean-up may have commanded something.
      this.switchOff();
    } catch (error) {
      match.abort({ error });
    }
    // Cancelled `async` steps run their clean-up now, and its rejections still need the listener.
    await eventLoopTurn();
    listening.abort();
    setActiveRobot(undefined);
  }

  /** One tick in place of `run`, for a match with no `async` step. The caller makes its robot the active one. */
  tickAtOnce(): void {
    this.beginTick();
    this.endTick();
  }

  private beginTick(): void {
    const { inputs } = this.robot;
    if (inputs.events.length > 0) inputs.events.length = 0;
    if (inputs.messages.length > 0) inputs.messages.length = 0;
    this.io.read(inputs);
    if (inputs.messages.length > 0) this.robot.getService(Mailboxes).receive();
    this.robot.sense();
    this.robot.scheduler.tick();
  }

  private endTick(): void {
    try {
      this.robot.act();
    } catch (error) {
      this.match.interrupt(error);
    }
    this.write();
    this.ticks++;
  }

  private write(): void {
    const { outputs } = this.robot;
    this.io.write(outputs);
    if (outputs.messages.length > 0) outputs.messages.length = 0;
  }

  private async runAsyncSteps(): Promise<void> {
    const { scheduler } = this.robot;
    scheduler.asyncSteps.hasRunUserCode = true;
    for (let round = 0; round < this.asyncRounds && scheduler.asyncSteps.needsMicrotasks; round++) {
      scheduler.asyncSteps.needsMicrotasks = false;
      await microtasksDone();
      scheduler.runReady();
    }
    this.asyncRounds = scheduler.asyncSteps.needsMicrotasks
      ? ASYNC_ROUNDS_WHILE_SPINNING
      : ASYNC_ROUNDS_PER_TICK;
  }

  private hearOfRejections(): Promise<void> {
    this.robot.scheduler.asyncSteps.hasRunUserCode = false;
    this.nextTurnTick = this.ticks + TICKS_BETWEEN_TURNS;
    return eventLoopTurn();
  }

  private switchOff(): void {
    const { motors, servos, outputs } = this.robot;
    motors.switchAllOff();
    servos.relaxAll();
    outputs.screen = null;
    this.write();
  }

  private catchStrayErrors(): AbortController {
    const listening = new AbortController();
    const take = (event: Event, error: unknown): void => {
      event.preventDefault();
      // In the simulator, a partner's loop may be listening too.
      if ((runningRobot() ?? this.robot) !== this.robot) return;
      if (error instanceof StepCancelledError) return;
      if (this.match.hasEnded) this.match.abort({ error });
      else this.match.interrupt(error);
    };
    addEventListener("unhandledrejection", (event) => take(event, event.reason), {
      signal: listening.signal,
    });
    addEventListener("error", (event) => take(event, event.error), { signal: listening.signal });
    return listening;
  }
}
