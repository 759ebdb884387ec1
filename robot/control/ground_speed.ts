// Wheels that spin against a wall count on as if the robot drove. Only the accelerometer has felt it stop.
import { clamp } from "./numbers.ts";
import type { Velocity } from "./velocity.ts";

/** The wheels' speeds and the acceleration pass the same filter, so that its lag cancels. */
export const SPEED_FILTER_S = 0.057;
/** How fast the estimate is drawn to the wheels' speed or to standstill, and how fast that corrects gravity. */
const PULL_PER_S = 4;
const LEARNING_PER_S2 = 4;
const LEARNING_AT_REST_PER_S = 5;
/** An estimate that is further off than this share of the wheels' speed has met something... */
const NEAR_SHARE = 0.25;
/** ...and goes by the accelerometer alone: for this long if it then fits an answer, and for that long if not. */
const LEAST_COASTING_S = 0.4;
const MOST_COASTING_S = 4;
/** Wheels that steer this hard, beside their travel, and yet do not turn the robot, have it wedged. */
const FIGHTING_SHARE = 0.5;
const FIGHTING_STANDS_AFTER_S = 0.5;
/** A difference of speeds below this means nothing. A robot that shakes adds some times its estimate's scatter. */
const LEAST_NOISE_MPS = 0.006;
const SCATTERS_OF_NOISE = 3;
/** At lower speeds, a doubt about the mounting would look like a slide to the side. */
const SLIDING_SEEN_FROM_NOISES = 5;
const SCATTER_LEARNING_PER_S = 0.5;
/** As much agreement as a fifth of a second at 7 cm/s gives. */
const PROVEN_M2_PER_S = 0.001;

const lengthOf = (x: number, y: number): number => Math.sqrt(x * x + y * y);

/**
 * The robot's speed over the floor. A summed acceleration drifts within seconds, so it only decides between two
 * answers and is drawn to the nearer one: the robot moves as its wheels say, or it stands.
 */
export class GroundSpeed {
  /** How much of the wheels' travel the robot makes: 1 while they grip, and 0 if it stands. */
  share = 1;
  /** What the gyro says, filtered. */
  turnRadPerS = 0;
  /** What the wheels say, filtered. */
  readonly wheels: Velocity = { forwardMps: 0, leftMps: 0, turnRadPerS: 0 };
  /** What the accelerometer would read at a steady speed, in the chip's axes. */
  private readonly gravity = new Float64Array(3);
  /** Two directions along the floor, in the chip's axes. The estimate counts along them. */
  private readonly xAxis = new Float64Array(3);
  private readonly yAxis = new Float64Array(3);
  private xMps = 0;
  private yMps = 0;
  private xMps2 = 0;
  private yMps2 = 0;
  /** The robot's forward direction along those two, learnt as it drives. The length says how well. */
  private forwardX = 1e-9;
  private forwardY = 0;
  private scatterMps = LEAST_NOISE_MPS / 2;
  private coastingS = 0;
  private fightingS = 0;

  constructor(private readonly turnLeverM: number) {}

  /** Whether the accelerometer has been seen to follow the wheels, and so works. */
  get isProven(): boolean {
    return lengthOf(this.forwardX, this.forwardY) > PROVEN_M2_PER_S;
  }

  /** For a robot that has been found to stand still. `up` is a unit vector. */
  settle(restAccelMps2: Float64Array, up: Float64Array): void {
    const { xAxis, yAxis } = this;
    this.gravity.set(restAccelMps2);
    const flattest = Math.abs(up[0]) < 0.7 ? 0 : 1;
    const length = Math.sqrt(1 - up[flattest] ** 2);
    for (let axis = 0; axis < 3; axis++) {
      xAxis[axis] = (Number(axis === flattest) - up[flattest] * up[axis]) / length;
    }
    for (let axis = 0; axis < 3; axis++) {
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      yAxis[axis] = up[next] * xAxis[last] - up[last] * xAxis[next];
    }
  }

  /** Takes in the means over `dtS`: the wheels' speed, and the IMU's readings in the chip's axes, the gyro's without its bias. */
  update(
    byWheels: Velocity,
    accelMps2: Float64Array,
    gyroRadPerS: Float64Array,
    turnRadPerS: number,
    dtS: number,
  ): void {
    const { wheels } = this;
    const weight = dtS / (SPEED_FILTER_S + dtS);
    wheels.forwardMps += weight * (byWheels.forwardMps - wheels.forwardMps);
    wheels.leftMps += weight * (byWheels.leftMps - wheels.leftMps);
    const speedMps = lengthOf(wheels.forwardMps, wheels.leftMps);
    this.tiltGravity(gyroRadPerS, dtS);
    this.sumAcceleration(accelMps2, turnRadPerS, dtS);
    wheels.turnRadPerS += weight * (byWheels.turnRadPerS - wheels.turnRadPerS);
    this.turnRadPerS += weight * (turnRadPerS - this.turnRadPerS);
    this.judge(speedMps, Math.abs(wheels.turnRadPerS - this.turnRadPerS) * this.turnLeverM, dtS);
  }

  /** In place of `update`, while the robot is at rest. Hands may then move it, and set it down on a slope. */
  rest(accelMps2: Float64Array, dtS: number): void {
    for (let axis = 0; axis < 3; axis++) {
      this.gravity[axis] += LEARNING_AT_REST_PER_S * dtS * (accelMps2[axis] - this.gravity[axis]);
    }
    this.xMps =
      this.yMps =
      this.xMps2 =
      this.yMps2 =
      this.wheels.forwardMps =
      this.wheels.leftMps =
        0;
    this.coastingS = this.turnRadPerS = this.wheels.turnRadPerS = 0;
    this.share = 1;
  }

  /** So that the foot of a ramp is not taken for a wall. */
  private tiltGravity(rate: Float64Array, dtS: number): void {
    const { gravity } = this;
    const x = gravity[0], y = gravity[1], z = gravity[2];
    gravity[0] += (y * rate[2] - z * rate[1]) * dtS;
    gravity[1] += (z * rate[0] - x * rate[2]) * dtS;
    gravity[2] += (x * rate[1] - y * rate[0]) * dtS;
  }

  private sumAcceleration(accelMps2: Float64Array, turnRadPerS: number, dtS: number): void {
    const { gravity, xAxis, yAxis, xMps, yMps } = this;
    const weight = dtS / (SPEED_FILTER_S + dtS);
    let xMps2 = 0;
    let yMps2 = 0;
    for (let axis = 0; axis < 3; axis++) {
      xMps2 += (accelMps2[axis] - gravity[axis]) * xAxis[axis];
      yMps2 += (accelMps2[axis] - gravity[axis]) * yAxis[axis];
    }
    this.xMps2 += weight * (xMps2 + turnRadPerS * yMps - this.xMps2);
    this.yMps2 += weight * (yMps2 - turnRadPerS * xMps - this.yMps2);
    this.xMps += this.xMps2 * dtS;
    this.yMps += this.yMps2 * dtS;
  }

  /** `skidMps` is how fast the wheels slide by turning otherwise than the robot does. */
  private judge(speedMps: number, skidMps: number, dtS: number): void {
    const { wheels: { forwardMps, leftMps }, xMps, yMps } = this;
    const length = lengthOf(this.forwardX, this.forwardY);
    const wheelsX = (this.forwardX * forwardMps - this.forwardY * leftMps) / length;
    const wheelsY = (this.forwardY * forwardMps + this.forwardX * leftMps) / length;
    const ownMps = lengthOf(xMps, yMps);
    const noiseMps = LEAST_NOISE_MPS + SCATTERS_OF_NOISE * this.scatterMps;
    if (speedMps < noiseMps) {
      this.share = 1;
      this.coastingS = 0;
      return this.pullTo(wheelsX, wheelsY, dtS);
    }
    const isFighting = skidMps > FIGHTING_SHARE * speedMps &&
      Math.abs(this.turnRadPerS) * this.turnLeverM < skidMps / 4;
    this.fightingS = isFighting ? this.fightingS + dtS : 0;
    if (this.fightingS > FIGHTING_STANDS_AFTER_S) {
      this.share =
        this.coastingS =
        this.xMps =
        this.yMps =
          0;
      return;
    }
    // Until the mounting is known, any direction may be that of the wheels.
    const made = (this.isProven ? (xMps * wheelsX + yMps * wheelsY) / speedMps : ownMps) / speedMps;
    const stands = made < 0.5 && (speedMps > 2 * noiseMps || this.share < 1);
    const nearMps = NEAR_SHARE * speedMps + noiseMps / 2;
    const offMps = stands
      ? ownMps
      : this.isProven && speedMps > SLIDING_SEEN_FROM_NOISES * noiseMps
      ? lengthOf(wheelsX - xMps, wheelsY - yMps)
      : Math.abs(made - 1) * speedMps;
    const isOff = offMps > nearMps || (!stands && skidMps > nearMps);
    if (!stands && !isOff && this.coastingS === 0) {
      this.forwardX += (xMps * forwardMps + yMps * leftMps) * dtS;
      this.forwardY += (yMps * forwardMps - xMps * leftMps) * dtS;
    }
    if (!isOff && this.coastingS === 0) {
      this.share = stands ? 0 : 1;
      return this.pullTo(this.share * wheelsX, this.share * wheelsY, dtS);
    }
    this.share = clamp(made, 0, 1);
    this.coastingS += dtS;
    const isClear = stands ? ownMps < 1.5 * nearMps : !isOff;
    if (this.coastingS < (isClear ? LEAST_COASTING_S : MOST_COASTING_S)) return;
    this.coastingS = 0;
    this.share = stands ? 0 : 1;
    this.xMps = this.share * wheelsX;
    this.yMps = this.share * wheelsY;
  }

  private pullTo(xMps: number, yMps: number, dtS: number): void {
    const offX = xMps - this.xMps;
    const offY = yMps - this.yMps;
    this.xMps += PULL_PER_S * dtS * offX;
    this.yMps += PULL_PER_S * dtS * offY;
    for (let axis = 0; axis < 3; axis++) {
      this.gravity[axis] -= LEARNING_PER_S2 * dtS * (offX * this.xAxis[axis] + offY * this.yAxis[axis]);
    }
    const offMps = Math.min(lengthOf(offX, offY), 2 * this.scatterMps + 0.002);
    this.scatterMps += SCATTER_LEARNING_PER_S * dtS * (offMps - this.scatterMps);
  }
}
