import type { PidGains } from "../config/types.ts";
import { clamp } from "./numbers.ts";

/**
 * A PID controller with a bounded integral and a filtered derivative.
 *
 * @example
 * ```ts
 * const pid = new PidController({ kp: 2, kd: 0.1 });
 * const correction = pid.update(0.05, 0.01);
 * ```
 */
export class PidController {
  readonly gains: PidGains;
  private integral = 0;
  private derivative = 0;
  private lastError = NaN;

  /** Takes the gains by name, or `kp`, `ki` and `kd` in their order. */
  constructor(gains?: Partial<PidGains>);
  constructor(kp: number, ki?: number, kd?: number);
  constructor(first: Partial<PidGains> | number = {}, second?: number, third?: number) {
    const gains = typeof first === "number" ? { kp: first, ki: second, kd: third } : first;
    const { kp = 1, ki = 0, kd = 0, integralMax = 10, integralMin = -integralMax } = gains;
    const { integralDeadband = 0.01, derivativeLpfAlpha = 0.1, outputMin = -10, outputMax = 10 } = gains;
    this.gains = {
      kp,
      ki,
      kd,
      integralMax,
      integralMin,
      integralDeadband,
      derivativeLpfAlpha,
      outputMin,
      outputMax,
    };
  }

  /** The output for this error, `dtS` seconds after the last one. */
  update(error: number, dtS: number): number {
    const gains = this.gains;
    if (Math.abs(error) > gains.integralDeadband) {
      this.integral = clamp(this.integral + error * dtS, gains.integralMin, gains.integralMax);
    }
    if (dtS > 0 && !Number.isNaN(this.lastError)) {
      this.derivative += gains.derivativeLpfAlpha * ((error - this.lastError) / dtS - this.derivative);
    }
    this.lastError = error;
    const output = gains.kp * error + gains.ki * this.integral + gains.kd * this.derivative;
    return clamp(output, gains.outputMin, gains.outputMax);
  }

  /** Forgets the integral and the last error. */
  reset(): void {
    this.integral = this.derivative = 0;
    this.lastError = NaN;
  }
}

export interface PidConfig extends PidGains {}

/** The gains of a `PidController`: by name, or `kp`, `ki` and `kd` in their order. */
export class PidConfig {
  constructor(first: Partial<PidGains> | number = {}, ki?: number, kd?: number) {
    Object.assign(this, new PidController(typeof first === "number" ? { kp: first, ki, kd } : first).gains);
  }
}
