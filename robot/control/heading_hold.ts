import { wrapRadians } from "./angles.ts";
import { axisTuning, type Chassis, startHeadingRad } from "./chassis.ts";
import { clamp } from "./numbers.ts";
import { PidController } from "./pid.ts";
import { brakingSpeed } from "./profiled_axis.ts";

/** For a robot whose angular limits are unset: it can still drive straight. */
const FALLBACK_RATE_RAD_S = 1;
const FALLBACK_DECEL_RAD_S2 = 5;

/** Steers toward a heading, the shorter way round, while another controller moves the robot. */
export class HeadingHold {
  /** The target minus the present heading. */
  errorRad = 0;
  /** Not wrapped. A controller that steers moves it. */
  targetRad = 0;
  private turnRadPerS = 0;
  private readonly pid: PidController;
  private readonly mostRadPerS: number;
  private readonly decelerationRadPerS2: number;

  constructor(private readonly chassis: Chassis, headingRad: number = startHeadingRad(chassis)) {
    const nowRad = chassis.estimate.pose.headingRad;
    this.targetRad = nowRad + wrapRadians(headingRad - nowRad);
    const { limits, gains } = axisTuning(chassis, "angular", 1);
    this.pid = new PidController(gains);
    this.mostRadPerS = limits.maxVelocity || FALLBACK_RATE_RAD_S;
    // Half, because the wheels also have the travel to see to.
    this.decelerationRadPerS2 = (limits.deceleration || FALLBACK_DECEL_RAD_S2) / 2;
  }

  /** The turn rate to command. */
  update(dtS: number): number {
    const errorRad = this.errorRad = this.targetRad - this.chassis.estimate.pose.headingRad;
    const most = this.chassis.movesLikePython
      ? Infinity
      : Math.min(this.mostRadPerS, brakingSpeed(Math.abs(errorRad), this.decelerationRadPerS2, dtS));
    const wanted = clamp(this.pid.update(errorRad, dtS), -most, most);
    const slew = this.chassis.motion.headingSlewRadPerS2 * dtS;
    this.turnRadPerS = slew > 0 ? clamp(wanted, this.turnRadPerS - slew, this.turnRadPerS + slew) : wanted;
    return this.turnRadPerS;
  }
}
