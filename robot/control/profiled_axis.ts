import type { AxisLimits, PidGains } from "../config/types.ts";
import { clamp } from "./numbers.ts";
import { PidController } from "./pid.ts";

/** How one axis is driven. Lengths are metres or radians, and so are the speeds per second. */
export interface AxisTuning {
  limits: AxisLimits;
  gains: PidGains;
  velocityFf: number;
  tolerance: number;
  /** Slower than this counts as at rest. */
  restSpeed: number;
  /** The least speed for a last correction: slower wheels stick, or creep unseen by their counters. */
  creepSpeed: number;
  /** Whatever speed the move cannot use is gone at once, and not by the deceleration limit. */
  dropsSpeed?: boolean;
}

/** From a command to its effect on the sensors: one tick of latency, then the board's speed loop. */
const RESPONSE_S = 0.02;
/** Errors add up over a mission, so a move aims for this share of its tolerance... */
const AIM_SHARE = 0.25;
/** ...but does not try for longer than this. */
const AIM_PATIENCE_S = 0.12;

/** The speed from which `distance` is just enough to slow down to `endSpeed`, in steps of `dtS`. */
export function brakingSpeed(distance: number, deceleration: number, dtS: number, endSpeed = 0): number {
  const halfStep = deceleration * dtS / 2;
  return Math.sqrt((halfStep + endSpeed) ** 2 + 2 * deceleration * distance) - halfStep;
}

/** Moves one axis from 0 to a goal along a trapezoid, with a PID on the distance to the moving setpoint. */
export class ProfiledAxis {
  /** On target and at rest. */
  isDone = false;
  /** The setpoint minus where the robot is about to be. */
  trackingError = 0;
  private setpoint = 0;
  private setpointSpeed = 0;
  private isProfileOver = false;
  /** What earlier commands will still add to the position. */
  private inFlight = 0;
  private settlingS = 0;
  private readonly pid: PidController;
  private readonly leash: number;

  /** `goal` may be infinite. `startSpeed` is the speed that the robot already has. */
  constructor(readonly goal: number, private readonly tuning: AxisTuning, startSpeed = 0) {
    const { limits, gains, velocityFf, tolerance, restSpeed } = tuning;
    this.pid = new PidController(gains);
    if (Math.abs(startSpeed) > restSpeed / 2) this.setpointSpeed = startSpeed;
    if (tuning.dropsSpeed) {
      const direction = goal < 0 ? -1 : 1;
      this.setpointSpeed = direction * clamp(direction * this.setpointSpeed, 0, limits.maxVelocity);
    }
    this.inFlight = this.setpoint = this.setpointSpeed * RESPONSE_S;
    // Without full feed-forward, it takes a standing error to keep up the speed.
    const standingError = Math.abs(1 - velocityFf) * limits.maxVelocity / Math.max(gains.kp, 0.1);
    this.leash = Math.max(tolerance, limits.maxVelocity * RESPONSE_S) + standingError;
  }

  /** The speed to command, given the measured position and speed. */
  update(position: number, speed: number, dtS: number): number {
    const { limits, velocityFf } = this.tuning;
    const expected = position + this.inFlight;
    // The setpoint waits for a robot that cannot keep up, so that braking starts at the right place.
    if (!this.isProfileOver) {
      this.setpoint = clamp(this.setpoint, expected - this.leash, expected + this.leash);
    }
    this.trackingError = this.setpoint - expected;
    let command = this.pid.update(this.trackingError, dtS);
    if (this.isProfileOver) {
      command = this.settle(command, position, speed, dtS);
    } else {
      this.advanceSetpoint(dtS);
      command += velocityFf * this.setpointSpeed;
    }
    const fastest = Math.max(limits.maxVelocity, Math.abs(this.setpointSpeed));
    command = clamp(command, -fastest, fastest);
    this.inFlight += (command * RESPONSE_S - this.inFlight) * Math.min(1, dtS / RESPONSE_S);
    return command;
  }

  private advanceSetpoint(dtS: number): void {
    const { maxVelocity, acceleration, deceleration } = this.tuning.limits;
    const direction = this.goal < 0 ? -1 : 1;
    const left = Math.max(0, (this.goal - this.setpoint) * direction);
    const was = this.setpointSpeed * direction;
    const towardCruise = was > maxVelocity
      ? Math.max(maxVelocity, was - deceleration * dtS)
      : Math.min(maxVelocity, was + (was < 0 ? deceleration : acceleration) * dtS);
    const speed = Math.min(towardCruise, brakingSpeed(left, deceleration, dtS), left / dtS);
    this.setpointSpeed = speed * direction;
    this.isProfileOver = speed * dtS >= left - 1e-9;
    this.setpoint = this.isProfileOver ? this.goal : this.setpoint + this.setpointSpeed * dtS;
  }

  private settle(correction: number, position: number, speed: number, dtS: number): number {
    const { limits, tolerance, restSpeed, creepSpeed } = this.tuning;
    const aim = tolerance * AIM_SHARE;
    const miss = Math.abs(this.goal - position);
    if (miss <= tolerance) this.settlingS += dtS;
    const accepted = this.settlingS > AIM_PATIENCE_S ? tolerance : aim;
    this.isDone = miss <= accepted && Math.abs(speed) < restSpeed;

    const expectedMiss = Math.abs(this.trackingError);
    if (expectedMiss <= accepted * 0.7) return 0;
    const direction = Math.sign(this.trackingError);
    const stoppable = brakingSpeed(expectedMiss, limits.deceleration, dtS);
    return direction * Math.min(Math.max(correction * direction, creepSpeed), stoppable);
  }
}
