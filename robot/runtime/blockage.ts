import { GroundSpeed, SPEED_FILTER_WEIGHT } from "../control/ground_speed.ts";
import type { Kinematics } from "../control/kinematics.ts";
import type { Velocity } from "../control/velocity.ts";
import type { InertialState } from "./imu.ts";
import type { MotorPort } from "./motors.ts";

/** A robot that makes less than this share of what it is asked for is blocked. */
const BLOCKED_SHARE = 0.12;
/** Less than this is a last correction, which the wheels' counters may not even see. */
const LEAST_WATCHED_RAD_S = 0.25;

const AT_REST_AFTER_S = 0.1;

const still = (): Velocity => ({ forwardMps: 0, leftMps: 0, turnRadPerS: 0 });

/** Tells whether the robot moves as it is asked to, whether its wheels stall, spin or turn against each other. */
export class BlockageWatch {
  isBlocked = false;
  /** Whether the robot is blocked though its wheels turn. */
  isSpinning = false;
  /** The wheels' travel, filtered. */
  readonly travel: Readonly<Velocity>;
  private readonly ground: GroundSpeed;
  private readonly byWheels = still();
  private readonly wantedRadPerS: Float64Array;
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
  }

  /** Whether something is in the way, so that slow wheels are no sign of a weak battery. */
  get isHindered(): boolean {
    return this.isBlocked || (this.ground.isProven && this.ground.share < 1);
  }

  /** Runs once a tick, with the goal that each wheel had in it. */
  sense(goalsRadPerS: Float64Array, isDriven: boolean, dtS: number): void {
    const { ground, imu, kinematics, wantedRadPerS } = this;
    if (imu.standstills !== this.standstills) {
      ground.settle(imu.standstill.restAccelMps2, imu.standstill.up);
      this.standstills = imu.standstills;
    }
    const turnedRadPerS = this.readWheels(dtS);
    this.restS = isDriven || turnedRadPerS > 0 ? 0 : this.restS + dtS;
    if (this.restS > AT_REST_AFTER_S) {
      this.isBlocked = this.isSpinning = false;
      wantedRadPerS.fill(0);
      return ground.rest(imu.accelMps2);
    }
    ground.update(this.byWheels, imu.accelMps2, imu.unbiasedRadPerS, imu.turnRadPerS, dtS);
    const share = this.isImuTrusted || ground.isProven ? ground.share : 1;
    const forwardMps = share * ground.wheels.forwardMps;
    const leftMps = share * ground.wheels.leftMps;

    // Both count in the wheels' speeds, so that travel and turning weigh alike.
    let wantedSquare = 0;
    let made = 0;
    let askedRadPerS = 0;
    for (let wheel = 0; wheel < wantedRadPerS.length; wheel++) {
      const wanted = wantedRadPerS[wheel] += SPEED_FILTER_WEIGHT *
        (goalsRadPerS[wheel] - wantedRadPerS[wheel]);
      if (Math.abs(wanted) < 1e-9) wantedRadPerS[wheel] = 0;
      wantedSquare += wanted * wanted;
      askedRadPerS += Math.abs(goalsRadPerS[wheel]);
      made += wanted *
        (forwardMps * kinematics.radPerForwardM[wheel] + leftMps * kinematics.radPerLeftM[wheel] +
          ground.turnRadPerS * kinematics.radPerTurnRad[wheel]);
    }
    const isWatched = askedRadPerS > LEAST_WATCHED_RAD_S * wantedRadPerS.length;
    const areWheelsStill = turnedRadPerS < BLOCKED_SHARE * askedRadPerS;
    this.isBlocked = isWatched && (areWheelsStill || Math.abs(made) < BLOCKED_SHARE * wantedSquare);
    this.isSpinning = this.isBlocked && !areWheelsStill;
  }

  /** Fills in `byWheels`, and gives the sum of the sizes of the wheels' speeds. */
  private readWheels(dtS: number): number {
    const { wheels, byWheels, kinematics: { forwardMPerRad, leftMPerRad, turnRadPerRad } } = this;
    let sumRadPerS = byWheels.forwardMps = byWheels.leftMps = byWheels.turnRadPerS = 0;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      const radPerS = wheels[wheel].deltaRad / dtS;
      byWheels.forwardMps += radPerS * forwardMPerRad[wheel];
      byWheels.leftMps += radPerS * leftMPerRad[wheel];
      byWheels.turnRadPerS += radPerS * turnRadPerRad[wheel];
      sumRadPerS += Math.abs(radPerS);
    }
    return sumRadPerS;
  }
}
