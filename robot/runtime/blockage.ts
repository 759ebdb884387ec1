import { GroundSpeed, SPEED_FILTER_S } from "../control/ground_speed.ts";
import type { Kinematics } from "../control/kinematics.ts";
import type { Velocity } from "../control/velocity.ts";
import type { InertialState } from "./imu.ts";
import type { MotorPort } from "./motors.ts";

/** A robot that makes less than this share of what it is asked for is blocked. */
const BLOCKED_SHARE = 0.12;
/** Less than this is a last correction, which the wheels' counters may not even see. */
const LEAST_WATCHED_RAD_S = 0.25;
const AT_REST_AFTER_S = 0.1;
/** The mean over some ticks is as good as each of them, and costs a sweep less. */
const TICKS_PER_LOOK = 4;

/** Tells whether the robot moves as it is asked to, whether its wheels stall, spin or turn against each other. */
export class BlockageWatch {
  isBlocked = false;
  /** Whether the robot is blocked though its wheels turn. */
  isSpinning = false;
  /** Whether something is in the way, so that slow wheels are no sign of a weak battery. */
  isHindered = false;
  /** The wheels' travel, filtered. */
  readonly travel: Readonly<Velocity>;
  private readonly ground: GroundSpeed;
  private readonly byWheels: Velocity = { forwardMps: 0, leftMps: 0, turnRadPerS: 0 };
  private readonly wantedRadPerS: Float64Array;
  private readonly lastCounts: Float64Array;
  /** The means since the last look, as they are being added up. */
  private readonly accelMps2 = new Float64Array(3);
  private readonly gyroRadPerS = new Float64Array(3);
  private turnRadPerS = 0;
  private sinceLookS = 0;
  private ticks = 0;
  private restS = 0;
  private standstills = 0;

  /** A real accelerometer may be dead, so it is not trusted until it has once followed the wheels. */
  constructor(
    private readonly kinematics: Kinematics,
    private readonly wheels: readonly MotorPort[],
    private readonly imu: InertialState,
    private readonly isImuTrusted: boolean,
  ) {
    this.ground = new GroundSpeed(kinematics.turnLeverM);
    this.travel = this.ground.wheels;
    this.wantedRadPerS = new Float64Array(wheels.length);
    this.lastCounts = new Float64Array(wheels.length);
  }

  /** Runs once a tick, with the goal that each wheel had in it. */
  sense(goalsRadPerS: Float64Array, isDriven: boolean, dtS: number): void {
    const { imu, accelMps2, gyroRadPerS } = this;
    for (let axis = 0; axis < 3; axis++) {
      accelMps2[axis] += imu.accelMps2[axis] / TICKS_PER_LOOK;
      gyroRadPerS[axis] += imu.unbiasedRadPerS[axis] / TICKS_PER_LOOK;
    }
    this.turnRadPerS += imu.turnRadPerS / TICKS_PER_LOOK;
    this.sinceLookS += dtS;
    if (++this.ticks < TICKS_PER_LOOK) return;
    this.look(goalsRadPerS, isDriven, this.sinceLookS);
    for (let axis = 0; axis < 3; axis++) accelMps2[axis] = gyroRadPerS[axis] = 0;
    this.turnRadPerS = this.sinceLookS = this.ticks = 0;
  }

  private look(goalsRadPerS: Float64Array, isDriven: boolean, dtS: number): void {
    const { ground, imu } = this;
    if (imu.standstills !== this.standstills) ground.settle(imu.standstill.restAccelMps2, imu.standstill.up);
    this.standstills = imu.standstills;
    const turnedRadPerS = this.readWheels(dtS);
    this.restS = isDriven || turnedRadPerS > 0 ? 0 : this.restS + dtS;
    if (this.restS > AT_REST_AFTER_S) ground.rest(this.accelMps2, dtS);
    else ground.update(this.byWheels, this.accelMps2, this.gyroRadPerS, this.turnRadPerS, dtS);

    let askedRadPerS = 0;
    for (let wheel = 0; wheel < goalsRadPerS.length; wheel++) askedRadPerS += Math.abs(goalsRadPerS[wheel]);
    const isWatched = askedRadPerS > LEAST_WATCHED_RAD_S * goalsRadPerS.length;
    const areWheelsStill = turnedRadPerS < BLOCKED_SHARE * askedRadPerS;
    const madeShare = this.madeShare(goalsRadPerS, dtS);
    this.isBlocked = isWatched && (areWheelsStill || Math.abs(madeShare) < BLOCKED_SHARE);
    this.isSpinning = this.isBlocked && !areWheelsStill;
    this.isHindered = this.isBlocked || (ground.isProven && ground.share < 1);
  }

  /** How much of the wheels' goals the robot makes. It counts in wheel speeds, so that travel and turning weigh alike. */
  private madeShare(goalsRadPerS: Float64Array, dtS: number): number {
    const { ground, wantedRadPerS, kinematics: { radPerForwardM, radPerLeftM, radPerTurnRad } } = this;
    const share = this.isImuTrusted || ground.isProven ? ground.share : 1;
    const weight = this.restS > AT_REST_AFTER_S ? 1 : dtS / (SPEED_FILTER_S + dtS);
    let wantedSquare = 0;
    let made = 0;
    for (let wheel = 0; wheel < wantedRadPerS.length; wheel++) {
      const wanted = wantedRadPerS[wheel] += weight * (goalsRadPerS[wheel] - wantedRadPerS[wheel]);
      const travel = ground.wheels.forwardMps * radPerForwardM[wheel] +
        ground.wheels.leftMps * radPerLeftM[wheel];
      wantedSquare += wanted * wanted;
      made += wanted * (share * travel + ground.turnRadPerS * radPerTurnRad[wheel]);
    }
    return made / wantedSquare;
  }

  /** Fills in `byWheels`, and gives the sum of the sizes of the wheels' speeds. */
  private readWheels(dtS: number): number {
    const { wheels, byWheels, lastCounts, kinematics: { forwardMPerRad, leftMPerRad, turnRadPerRad } } = this;
    let sumRadPerS = byWheels.forwardMps = byWheels.leftMps = byWheels.turnRadPerS = 0;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      const { positionCounts, radPerSecondPerUnit, secondsPerSample } = wheels[wheel];
      const radPerS = (positionCounts - lastCounts[wheel]) * radPerSecondPerUnit * secondsPerSample / dtS;
      lastCounts[wheel] = positionCounts;
      byWheels.forwardMps += radPerS * forwardMPerRad[wheel];
      byWheels.leftMps += radPerS * leftMPerRad[wheel];
      byWheels.turnRadPerS += radPerS * turnRadPerRad[wheel];
      sumRadPerS += Math.abs(radPerS);
    }
    return sumRadPerS;
  }
}
