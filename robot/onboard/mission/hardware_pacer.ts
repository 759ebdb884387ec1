import { LOW_BATTERY_MV } from "../../wombat/wombat_io.ts";
import { type Outputs, TICK_S } from "../../io/robot_io.ts";
import { type LoopStatistics, roundSeconds } from "../../runtime/report.ts";
import type { RunSession } from "../../run/session.ts";
import type { StepListener } from "../../runtime/scheduler.ts";
import { CompositeStep } from "../../runtime/step.ts";
import type { Frame } from "../../runtime/task.ts";
import type { Pacer } from "../../runtime/tick_loop.ts";
import { TimeLimit, Vital } from "../supervisor/vitals.ts";
import { Metronome } from "./metronome.ts";
import type { Rehearsal } from "./rehearsal.ts";
import type { MissionProcess, SupervisedIo } from "./supervised_io.ts";

// The least robot time between two messages of a kind.
const SCREEN_EVERY_S = 0.025;
const STEP_EVERY_S = 0.045;
const PROGRESS_EVERY_S = 0.5;
const OVERRUN_NOTE_EVERY_S = 1;
/** A turn of the event loop costs as much as a tick. Code that names none of these has no use for one. */
const NEEDS_EVENT_LOOP =
  /\b(set(Timeout|Interval|Immediate)|AbortSignal|fetch|Deno|process|import|WebSocket|Worker)\b/;
/** In case it has after all. */
const TICKS_PER_SPARE_TURN = 200;

/** All that happens between two ticks on the robot: telling the supervisor, and waiting for the deadline. */
export class HardwarePacer implements Pacer, StepListener {
  private readonly metronome = new Metronome();
  private screen: Outputs["screen"] = null;
  private haveStepsChanged = false;
  /** Whether a step has begun or ended in this tick, which makes it one of the longest. */
  private isTickFull = false;
  private screenDueS = 0;
  private stepDueS = 0;
  private progressDueS = 0;
  private readonly overrunNoteDueS = { warn: 0, debug: 0 };
  private busyAtStartMs: number | undefined;
  private notedHalts = 0;
  private hasCheckedBattery = false;
  private readonly ticksPerTurn: number;

  constructor(
    private readonly missionProcess: MissionProcess,
    private readonly io: SupervisedIo,
    private readonly session: RunSession,
    code: string,
    private rehearsal: Rehearsal | undefined,
  ) {
    this.ticksPerTurn = NEEDS_EVENT_LOOP.test(code) ? 1 : TICKS_PER_SPARE_TURN;
    session.robot.scheduler.listeners.push(this);
  }

  stepStarted({ step }: Frame): void {
    if (step instanceof CompositeStep) return;
    this.isTickFull = true;
    this.missionProcess.vitals.activity = `${step.describe()} in ${
      this.session.match.missionName ?? "the start"
    }`;
  }

  stepEnded(): void {
    this.isTickFull = true;
  }

  wait(awaitsOutside: boolean): Promise<void> | undefined {
    const { clock, config } = this.session.robot;
    if (clock.hasMatchStarted) {
      this.io.mostBlockedS = TimeLimit.matchS;
      if (config.shutdownInS > 0) this.io.limitS = clock.startSignalS + config.shutdownInS;
    }
    if (!this.hasCheckedBattery) this.checkBattery();
    if (!this.missionProcess.uplink.isBehind) this.tell();
    this.missionProcess.uplink.flush();
    // The turn comes first, so that a mission's timers do not make the tick late.
    if (awaitsOutside || this.session.loop.ticks % this.ticksPerTurn === 0) {
      return new Promise((resolve) => setImmediate(() => resolve(this.sleep())));
    }
    this.sleep();
  }

  statistics(): LoopStatistics {
    return { ...this.metronome.statistics(this.session.loop.ticks), busyAtStartMs: this.busyAtStartMs };
  }

  private sleep(): void {
    const { clock, drive } = this.session.robot;
    if (clock.hasMatchStarted) this.rehearsal = undefined;
    // A set-up that drives needs its ticks on time.
    const overrunMs = this.metronome.awaitTick(drive.isIdle ? this.rehearsal?.play : undefined);
    if (clock.hasMatchStarted) this.busyAtStartMs ??= Number(this.metronome.busyMs.toFixed(3));
    if (overrunMs > 0) this.noteOverrun(overrunMs);
    const { isStopAsked, values } = this.missionProcess.vitals;
    if (isStopAsked) return this.session.loop.stop();
    const halts = Math.ceil(values[Vital.halts] / 2);
    if (halts > this.notedHalts) {
      this.session.robot.log.warn("A tick came too late, so the motors were halted meanwhile");
    }
    this.notedHalts = halts;
  }

  private noteOverrun(overrunMs: number): void {
    const { clock, log } = this.session.robot;
    // Code that runs for the first time is slow. That does no harm before the start, or if no tick is lost.
    const level = clock.hasMatchStarted && overrunMs > TICK_S * 1000 ? "warn" : "debug";
    if (clock.nowS < this.overrunNoteDueS[level]) return;
    this.overrunNoteDueS[level] = clock.nowS + OVERRUN_NOTE_EVERY_S;
    log[level](
      `A tick ran ${overrunMs.toFixed(1)} ms over its time (overruns so far: ${this.metronome.overruns})`,
    );
  }

  private checkBattery(): void {
    const { inputs: { batteryMv }, log } = this.session.robot;
    this.hasCheckedBattery = true;
    if (batteryMv < LOW_BATTERY_MV) log.warn(`The battery is low, at ${(batteryMv / 1000).toFixed(2)} V`);
  }

  private tell(): void {
    const { uplink } = this.missionProcess;
    const { robot: { clock, inputs, outputs, scheduler }, match } = this.session;
    if (outputs.screen !== this.screen && (clock.nowS >= this.screenDueS || inputs.events.length > 0)) {
      this.screenDueS = clock.nowS + SCREEN_EVERY_S;
      const message = { type: "screen", screen: this.screen = outputs.screen } as const;
      // Somebody is at the screen, and waits for it.
      if (inputs.events.length > 0 || !clock.hasMatchStarted) uplink.sendAtOnce(message);
      else uplink.send(message);
    }
    // News that can wait a tick is kept out of a full one.
    const waits = this.isTickFull && !this.haveStepsChanged;
    this.haveStepsChanged ||= this.isTickFull;
    this.isTickFull = false;
    if (waits) return;
    if (this.haveStepsChanged && clock.nowS >= this.stepDueS) {
      this.stepDueS = clock.nowS + STEP_EVERY_S;
      this.haveStepsChanged = false;
      const steps = scheduler.runningLeaves().map((step) => String(step.describe()));
      const matchS = clock.hasMatchStarted ? roundSeconds(clock.matchS) : null;
      uplink.send({ type: "step", phase: match.phase, mission: match.missionName, steps, matchS });
    } else if (clock.nowS >= this.progressDueS) this.tellProgress();
  }

  private tellProgress(): void {
    const { robot: { clock, servos }, match, loop } = this.session;
    this.progressDueS = clock.nowS + PROGRESS_EVERY_S;
    const progress = {
      matchSeconds: roundSeconds(match.phase === "match" ? clock.matchS : match.matchSeconds),
      wallSeconds: roundSeconds(clock.nowS),
      estimatedPose: this.session.estimatedPose(),
      loop: this.metronome.statistics(loop.ticks),
      servoDegrees: Array.from(servos.commandedDeg, (degrees) => Number.isNaN(degrees) ? null : degrees),
    };
    this.missionProcess.uplink.send({ type: "progress", progress });
  }
}
