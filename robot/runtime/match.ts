import type { Problem } from "../../host/base/errors.ts";
import { StepCancelledError, WatchdogExpiredError } from "./errors.ts";
import { buildSequence, type MatchPlan, type PlannedMission, type SetupMission } from "./mission.ts";
import { type MissionRecord, roundSeconds } from "./report.ts";
import type { Robot } from "./robot.ts";
import { CompositeStep, type Poll, type Step, type StepRun } from "./step.ts";
import type { Task } from "./task.ts";
import { TIME_BUDGET } from "./watchdogs.ts";

export type Outcome = "completed" | "timeLimit" | "watchdog" | "stopped" | "error";
export type Phase = "setup" | "match" | "shutdown";

/** For a shutdown mission that has no `timeBudget` of its own. */
export const SHUTDOWN_BUDGET_S = 10;
const GYRO_WINDOWS_WANTED = 2;
const GYRO_PATIENCE_S = 5;
/** How long the wheels get to come to rest before they are switched off. */
const LAST_STOP_S = 0.3;

class RunnerStep extends CompositeStep {
  constructor(readonly executeStep: () => StepRun) {
    super([]);
  }
}

/** Runs the missions in their order: set-up, the start gate, the main missions, shutdown. */
export class Match {
  phase: Phase = "setup";
  missionName: string | null = null;
  outcome: Outcome = "completed";
  problem: Problem | undefined;
  /** From the start signal to the end of the main missions. */
  matchSeconds = 0;
  /** One for each main mission. */
  readonly missions: MissionRecord[];
  /** When, and in which mission, the run first went wrong. */
  trouble: { nowS: number; mission: string | null } | undefined;
  onTrouble?: () => void;
  /** It may set the match clock. */
  onStartSignal?: () => void;
  onMainMission?: (name: string) => void;
  private readonly root: Task;
  /** An error from outside any step, which ends the phase that is running. */
  private strayError: { error: unknown } | undefined;

  constructor(private readonly robot: Robot, private readonly plan: MatchPlan) {
    this.missions = plan.main.map(({ name }) => ({ name, ended: "notStarted", startS: null, endS: null }));
    this.root = robot.scheduler.createTask(new RunnerStep(() => this.runPhases()), undefined);
    this.root.onEnd.push(() => {
      if (this.root.failure) this.fail(this.root.failure.error);
    });
  }

  get hasEnded(): boolean {
    return this.root.ending !== undefined;
  }

  /** Fails the running mission with an error that no step caught, such as an unhandled rejection. */
  interrupt(error: unknown): void {
    this.strayError ??= { error };
  }

  /** Ends the run at once, without the shutdown mission: as "stopped", or as "error" with its cause. */
  abort(cause?: { error: unknown }): void {
    if (cause) this.fail(cause.error);
    else if (!this.problem && !this.hasEnded) {
      this.outcome = "stopped";
      this.noteTrouble();
    }
    if (this.phase === "match") this.matchSeconds = this.robot.clock.matchS;
    this.cancel(this.root, new StepCancelledError("The run was stopped"));
    this.robot.scheduler.background.cancelAll();
  }

  private *runPhases(): StepRun {
    const { robot, plan } = this;
    for (const slip of plan.slips ?? []) robot.log.slip(slip);
    yield* this.learnGyroBias();
    yield* this.supervise(new RunnerStep(() => this.runSetup()), Infinity);
    if (!this.problem) {
      const limitS = this.startClock();
      const isTimeUp = yield* this.supervise(new RunnerStep(() => this.runMain()), limitS);
      this.matchSeconds = robot.clock.matchS;
      if (isTimeUp && !this.problem) this.outcome = "timeLimit";
      if (isTimeUp && !this.isMeantToRunOut()) this.noteTrouble();
      if (isTimeUp) robot.log.info(`The time limit of ${robot.config.shutdownInS} s is reached`);
      this.phase = "shutdown";
      this.endSideWork(this.outcome !== "completed");
      if (plan.shutdown) yield* this.runShutdown(plan.shutdown, isTimeUp ? Infinity : limitS);
    }
    this.endSideWork(true);
    const lastS = robot.clock.nowS + LAST_STOP_S;
    do yield; while (robot.motors.isAnyTurning && !robot.clock.hasReached(lastS));
  }

  private *learnGyroBias(): StepRun {
    const { clock, imu, log } = this.robot;
    let warnAtS = GYRO_PATIENCE_S;
    if (!this.robot.isSimulated) log.info("Measuring the gyro: keep the robot still");
    // Steering by a gyro of unknown bias would turn the robot in circles, so there is no giving up.
    while (imu.standstill.windows < GYRO_WINDOWS_WANTED) {
      if (clock.hasReached(warnAtS)) {
        log.warn("Put the robot down and keep it still for a second, so that its gyro can be measured");
        warnAtS += GYRO_PATIENCE_S;
        imu.standstill.leniency *= 2;
      }
      yield;
    }
  }

  private *runSetup(): StepRun {
    const { setup } = this.plan;
    if (setup) {
      const sequence = this.begin(setup);
      // After building, because sequence() may be where it is set.
      this.robot.screens.setupTimer.begin((setup.mission as SetupMission).setupTime);
      yield sequence;
    }
    if (this.plan.startGate) yield this.plan.startGate;
  }

  private startClock(): number {
    const { clock, config, log } = this.robot;
    // A start gate may have set the moment at which it saw the signal.
    if (!clock.hasMatchStarted) clock.startSignalS = clock.nowS;
    this.phase = "match";
    this.onStartSignal?.();
    if (config.shutdownInS > 0) return clock.startSignalS + config.shutdownInS;
    log.warn("shutdown_in is 0, so the match has no time limit");
    return Infinity;
  }

  private *runMain(): StepRun {
    const { watchdogs, log, scheduler } = this.robot;
    for (const [index, planned] of this.plan.main.entries()) {
      const { name } = planned;
      yield* this.runMission(planned, this.missions[index]);
      for (const watchdog of watchdogs.disarmAll()) log.warn(`The watchdog "${watchdog}" ends with ${name}`);
      for (const task of scheduler.background.running()) {
        log.warn(`The background step ${task.step.describe()} is still running after ${name}`);
      }
    }
  }

  private *runMission(planned: PlannedMission, record: MissionRecord): StepRun {
    const { watchdogs, clock } = this.robot;
    const { name, mission: { timeBudget = 0 } } = planned;
    record.startS = roundSeconds(clock.matchS);
    record.ended = "cancelled";
    this.onMainMission?.(name);
    try {
      const sequence = this.begin(planned);
      if (timeBudget > 0) watchdogs.arm(name, timeBudget, { source: TIME_BUDGET, site: sequence.callSite });
      yield sequence;
      record.ended = "done";
    } catch (error) {
      record.ended = "failed";
      throw error;
    } finally {
      if (record.ended === "cancelled" && this.outcome === "error") record.ended = "failed";
      record.endS = roundSeconds(clock.matchS);
    }
  }

  /** Whether the time limit has cut off only what says that it runs until then. */
  private isMeantToRunOut(): boolean {
    return this.missions.every(({ ended }, index) =>
      ended === "done" || (ended === "cancelled" && this.plan.main[index].mission.runsUntilLimit === true)
    );
  }

  private noteTrouble(): void {
    if (this.trouble) return;
    this.trouble = { nowS: this.robot.clock.nowS, mission: this.missionName };
    this.onTrouble?.();
  }

  private *runShutdown(planned: PlannedMission, limitS: number): StepRun {
    const { watchdogs, motors, clock, scheduler } = this.robot;
    const { timeBudget = 0 } = planned.mission;
    watchdogs.arm(planned.name, timeBudget > 0 ? timeBudget : SHUTDOWN_BUDGET_S, { source: TIME_BUDGET });
    // Motors that the main missions left running stop at the limit, even if it comes during this mission.
    scheduler.spawn(
      new RunnerStep(function* () {
        while (!clock.hasReached(limitS)) yield;
        motors.stopStartedBySteps();
      }),
    );
    const begin = (): Step => this.begin(planned);
    yield* this.supervise(
      new RunnerStep(function* () {
        yield begin();
      }),
      Infinity,
    );
  }

  private begin(planned: PlannedMission): Step {
    this.missionName = this.robot.timing.missionName = planned.name;
    this.robot.drive.movesLikePython = planned.mission.movesLikePython === true;
    this.robot.log.debug(`${planned.name} starts`);
    return buildSequence(planned);
  }

  /** Runs a step until it ends, fails, or a watchdog or the limit ends it. True if it was the limit. */
  private *supervise(step: Step, limitS: number): Generator<Poll, boolean, void> {
    const { scheduler, clock, watchdogs } = this.robot;
    const task = scheduler.spawn(step);
    while (!task.ending) {
      if (clock.hasReached(limitS)) {
        this.cancel(task, new StepCancelledError("The match is over"));
        return true;
      }
      const expiry = watchdogs.expired();
      if (expiry || this.strayError) {
        this.fail(expiry ?? this.strayError!.error);
        this.strayError = undefined;
        this.cancel(task, expiry ?? new StepCancelledError("The mission failed"));
      } else {
        yield () =>
          clock.hasReached(limitS) || watchdogs.expired() !== undefined || this.strayError !== undefined;
      }
    }
    if (task.failure) this.fail(task.failure.error);
    return false;
  }

  private endSideWork(stopMotors: boolean): void {
    const { watchdogs, scheduler, motors, servos } = this.robot;
    watchdogs.disarmAll();
    scheduler.background.cancelAll();
    if (!stopMotors) return;
    motors.stopStartedBySteps();
    servos.haltAll();
  }

  private cancel(task: Task, reason: StepCancelledError): void {
    try {
      this.robot.scheduler.cancel(task, reason);
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    this.robot.log.failure(this.missionName ? `${this.missionName} failed` : "The run failed", error);
    this.noteTrouble();
    if (this.problem) return;
    this.problem = this.robot.log.explain(error);
    this.outcome = error instanceof WatchdogExpiredError ? "watchdog" : "error";
  }
}
