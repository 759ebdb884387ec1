import { SERVO_RANGE_DEG } from "../config/ports.ts";
import { clamp } from "../control/numbers.ts";
import { type Outputs, SERVO_PORTS } from "../io/robot_io.ts";
import { PULSE_AT_ZERO_US, PULSE_PER_DEG_US } from "../io/servo_pulse.ts";
import { MissionError } from "./errors.ts";
import type { Clock } from "./clock.ts";

export { pulseToDegrees } from "../io/servo_pulse.ts";

/** Maps the share of a move's time that has passed to the share of its way, both from 0 to 1. */
export type EasingFunction = (progress: number) => number;

interface Glide {
  fromDeg: number;
  toDeg: number;
  startS: number;
  durationS: number;
  easing: EasingFunction;
}

export function degreesToPulse(degrees: number): number {
  return Math.round(
    PULSE_AT_ZERO_US + PULSE_PER_DEG_US * clamp(degrees, SERVO_RANGE_DEG.least, SERVO_RANGE_DEG.most),
  );
}

/** The four servo ports. A servo gives no feedback, so all that is known is what was commanded. */
export class Servos {
  /** NaN until the first command. */
  readonly commandedDeg: Float64Array = new Float64Array(SERVO_PORTS).fill(NaN);
  private readonly glides = new Map<number, Glide>();

  constructor(private readonly outputs: Outputs, private readonly clock: Clock) {}

  set(port: number, degrees: number): void {
    this.glides.delete(port);
    this.send(port, degrees);
  }

  /** Moves gradually. The move goes on by itself until it ends, is halted or is replaced. */
  glide(port: number, toDeg: number, durationS: number, easing: EasingFunction): void {
    this.glides.set(port, {
      fromDeg: this.commandedDeg[port],
      toDeg,
      startS: this.clock.nowS,
      durationS,
      easing,
    });
  }

  isGliding(port: number): boolean {
    return this.glides.has(port);
  }

  halt(port: number): void {
    this.glides.delete(port);
  }

  haltAll(): void {
    this.glides.clear();
  }

  relax(port: number): void {
    this.glides.delete(port);
    this.outputs.servoPulsesUs[port] = 0;
  }

  relaxAll(): void {
    for (let port = 0; port < SERVO_PORTS; port++) this.relax(port);
  }

  steer(): void {
    if (this.glides.size === 0) return;
    for (const [port, { fromDeg, toDeg, startS, durationS, easing }] of this.glides) {
      const progress = (this.clock.nowS - startS) / durationS;
      if (progress >= 1) this.set(port, toDeg);
      else this.send(port, fromDeg + (toDeg - fromDeg) * easing(progress));
    }
  }

  private send(port: number, degrees: number): void {
    if (!Number.isFinite(degrees)) {
      this.glides.delete(port);
      throw new MissionError(`The servo on port ${port} was sent ${degrees}, and stays where it is`);
    }
    this.commandedDeg[port] = degrees;
    this.outputs.servoPulsesUs[port] = degreesToPulse(degrees);
  }
}
