import { clamp, toRadians } from "../../control/angles.ts";
import { ACCEL_RAW_PER_G, GRAVITY_MPS2, GYRO_RAW_PER_RAD_S, type Inputs, TICK_S } from "../robot_io.ts";
import type { Body } from "./body.ts";
import type { Noise } from "./noise.ts";

const GYRO_BIAS_SPREAD_RAD_S = toRadians(1);
/** The bias wanders by this much in a second, and by its square root times this in longer. */
const GYRO_DRIFT_RAD_S = toRadians(0.001);
const GYRO_NOISE_RAD_S = toRadians(0.08);
const GYRO_SCALE_SPREAD = 0.002;
const ACCEL_NOISE_MPS2 = 0.03;
/** The chip's 41 Hz low-pass, over one tick. */
const FILTER_WEIGHT = 1 - Math.exp(-2 * Math.PI * 41 * TICK_S);
const ACCEL_RAW_PER_MPS2 = ACCEL_RAW_PER_G / GRAVITY_MPS2;

function toRaw(value: number): number {
  return Math.floor(clamp(value, -32768, 32767) + 0.5);
}

/** The gyro and accelerometer of a Wombat that lies flat: x forward, y right, z down. */
export class SimImu {
  private readonly biasRadPerS: Float64Array;
  private readonly scale: number;
  private turnRadPerS = 0;
  private forwardMps2 = 0;
  private leftMps2 = 0;
  private lastForwardMps = 0;
  private lastLeftMps = 0;

  constructor(private readonly body: Body, private readonly noise: Noise) {
    const lasting = noise.lasting(3);
    this.biasRadPerS = Float64Array.from({ length: 3 }, () => GYRO_BIAS_SPREAD_RAD_S * lasting());
    this.scale = 1 + GYRO_SCALE_SPREAD * lasting();
  }

  read({ gyroRaw, accelRaw }: Inputs): void {
    const { noise, biasRadPerS } = this;
    const { forwardMps, leftMps, turnRadPerS } = this.body;
    const forwardMps2 = (forwardMps - this.lastForwardMps) / TICK_S - turnRadPerS * leftMps;
    const leftMps2 = (leftMps - this.lastLeftMps) / TICK_S + turnRadPerS * forwardMps;
    this.lastForwardMps = forwardMps;
    this.lastLeftMps = leftMps;
    this.turnRadPerS += FILTER_WEIGHT * (turnRadPerS - this.turnRadPerS);
    this.forwardMps2 += FILTER_WEIGHT * (forwardMps2 - this.forwardMps2);
    this.leftMps2 += FILTER_WEIGHT * (leftMps2 - this.leftMps2);
    biasRadPerS[2] += GYRO_DRIFT_RAD_S * Math.sqrt(TICK_S) * noise.draw();

    for (let axis = 0; axis < 3; axis++) {
      const rateRadPerS = axis === 2 ? -this.turnRadPerS * this.scale : 0;
      const accelMps2 = axis === 0 ? this.forwardMps2 : axis === 1 ? -this.leftMps2 : -GRAVITY_MPS2;
      gyroRaw[axis] = toRaw(
        (rateRadPerS + biasRadPerS[axis] + GYRO_NOISE_RAD_S * noise.draw()) * GYRO_RAW_PER_RAD_S,
      );
      accelRaw[axis] = toRaw((accelMps2 + ACCEL_NOISE_MPS2 * noise.draw()) * ACCEL_RAW_PER_MPS2);
    }
  }
}
