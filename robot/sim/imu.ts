import { toRadians } from "../control/angles.ts";
import { clamp } from "../control/numbers.ts";
import {
  ACCEL_RAW_PER_G,
  GRAVITY_MPS2,
  GYRO_RAW_PER_RAD_S,
  type Inputs,
  TICK_S,
  TICKS_PER_SECOND,
} from "../io/robot_io.ts";
import type { Body } from "./body.ts";
import type { Noise } from "./noise.ts";

const GYRO_BIAS_SPREAD_RAD_S = toRadians(1);
/** A random walk of 0.001 °/s in one second. */
const GYRO_DRIFT_PER_TICK_RAD_S = toRadians(0.001) * Math.sqrt(TICK_S);
const GYRO_NOISE_RAD_S = toRadians(0.08);
const GYRO_SCALE_SPREAD = 0.002;
const ACCEL_NOISE_MPS2 = 0.03;
/** The chip's 41 Hz low-pass, over one tick. */
const FILTER_WEIGHT = 1 - Math.exp(-2 * Math.PI * 41 * TICK_S);
const ACCEL_RAW_PER_MPS2 = ACCEL_RAW_PER_G / GRAVITY_MPS2;

/** Rounds, faster than `Math.round`. */
function toRaw(value: number): number {
  return (clamp(value + 32768.5, 0, 65535) | 0) - 32768;
}

/** The gyro and accelerometer of a Wombat that lies flat: x forward, y right, z down. */
export class SimImu {
  private readonly biasRadPerS: Float64Array;
  private readonly scale: number;
  /** Three turn rates, then three accelerations. */
  private readonly truth = new Float64Array(6);
  private readonly filtered = Float64Array.of(0, 0, 0, 0, 0, -GRAVITY_MPS2);
  private lastForwardMps = 0;
  private lastLeftMps = 0;
  private lastPitchRad = 0;
  private lastRollRad = 0;
  private readonly body: Body;
  private readonly noise: Noise;

  constructor(body: Body, noise: Noise) {
    this.body = body;
    this.noise = noise;
    const lasting = noise.lasting(3);
    this.biasRadPerS = Float64Array.from({ length: 3 }, () => GYRO_BIAS_SPREAD_RAD_S * lasting());
    this.scale = 1 + GYRO_SCALE_SPREAD * lasting();
    this.lastPitchRad = body.terrain.pitchRad;
    this.lastRollRad = body.terrain.rollRad;
  }

  read({ gyroRaw, accelRaw }: Inputs): void {
    const { noise, biasRadPerS, truth, filtered } = this;
    const { forwardMps, leftMps, turnRadPerS, carriedRadPerS, terrain } = this.body;
    truth[0] = truth[1] = 0;
    truth[2] = -turnRadPerS - carriedRadPerS;
    truth[3] = (forwardMps - this.lastForwardMps) * TICKS_PER_SECOND - turnRadPerS * leftMps;
    truth[4] = (this.lastLeftMps - leftMps) * TICKS_PER_SECOND - turnRadPerS * forwardMps;
    truth[5] = -GRAVITY_MPS2;
    this.lastForwardMps = forwardMps;
    this.lastLeftMps = leftMps;
    if (this.body.isCarried) [this.lastPitchRad, this.lastRollRad] = [terrain.pitchRad, terrain.rollRad];
    if (terrain.ramp || this.lastPitchRad !== 0 || this.lastRollRad !== 0) this.addTilt();
    biasRadPerS[2] += GYRO_DRIFT_PER_TICK_RAD_S * noise.draw();

    for (let axis = 0; axis < 3; axis++) {
      const rateRadPerS = filtered[axis] += FILTER_WEIGHT * (truth[axis] - filtered[axis]);
      const accelMps2 = filtered[axis + 3] += FILTER_WEIGHT * (truth[axis + 3] - filtered[axis + 3]);
      gyroRaw[axis] = toRaw(
        (rateRadPerS * this.scale + biasRadPerS[axis] + GYRO_NOISE_RAD_S * noise.draw()) * GYRO_RAW_PER_RAD_S,
      );
      accelRaw[axis] = toRaw((accelMps2 + ACCEL_NOISE_MPS2 * noise.draw()) * ACCEL_RAW_PER_MPS2);
    }
  }

  /** Turns the rates of heading, pitch and roll, and gravity, into the axes of a tilted chip. */
  private addTilt(): void {
    const { truth } = this;
    const { pitchRad, rollRad } = this.body.terrain;
    const yawRadPerS = truth[2];
    const pitchRadPerS = (pitchRad - this.lastPitchRad) / TICK_S;
    const level = Math.cos(pitchRad);
    truth[0] = (rollRad - this.lastRollRad) / TICK_S - yawRadPerS * Math.sin(pitchRad);
    truth[1] = pitchRadPerS * Math.cos(rollRad) + yawRadPerS * Math.sin(rollRad) * level;
    truth[2] = yawRadPerS * Math.cos(rollRad) * level - pitchRadPerS * Math.sin(rollRad);
    truth[3] += GRAVITY_MPS2 * Math.sin(pitchRad);
    truth[4] -= GRAVITY_MPS2 * Math.sin(rollRad) * level;
    truth[5] *= Math.cos(rollRad) * level;
    this.lastPitchRad = pitchRad;
    this.lastRollRad = rollRad;
  }
}
