import type { Robot } from "./robot.ts";

/** How far the wheels may lately have turned the robot while the IMU shows nothing of it... */
const MOST_UNSEEN_RAD = 0.3;
/** ...where this is lately. Ill-calibrated wheels seem to turn a robot that drives straight, but only slowly. */
const MEMORY_S = 0.6;
const MOST_SEEN_SHARE = 0.05;

/**
 * Takes the heading from the wheels while the IMU has frozen, since a turn would otherwise never end.
 * A working IMU is never taken for that, even on a robot whose wheels are in the air: its readings scatter.
 */
export class FrozenGyroWatch {
  private readonly gyroRaw = new Int32Array(3);
  private readonly accelRaw = new Int32Array(3);
  /** All three since the readings last changed. */
  private latelyRad = 0;
  private byWheelsRad = 0;
  private byGyroRad = 0;
  private isFrozen = false;
  private hasWarned = false;

  constructor(private readonly robot: Robot) {}

  /** After the IMU and the motors have taken in the tick's inputs. */
  sense(): void {
    if (this.haveReadingsChanged()) {
      this.latelyRad = this.byWheelsRad = this.byGyroRad = 0;
      this.isFrozen = false;
      return;
    }
    const { imu, clock: { dtS }, drive: { wheels, kinematics } } = this.robot;
    let turnRad = 0;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      turnRad += wheels[wheel].deltaRad * kinematics.turnRadPerRad[wheel];
    }
    this.latelyRad = this.latelyRad * Math.max(0, 1 - dtS / MEMORY_S) + turnRad;
    this.byWheelsRad += turnRad;
    this.byGyroRad += imu.turnRadPerS * dtS;
    if (!this.isFrozen && !this.noticeFreeze()) return;
    imu.headingRad += this.byWheelsRad - this.byGyroRad;
    imu.turnRadPerS = turnRad / dtS;
    this.byWheelsRad = this.byGyroRad = 0;
  }

  private haveReadingsChanged(): boolean {
    const { gyroRaw, accelRaw } = this.robot.inputs;
    for (let axis = 0; axis < 3; axis++) {
      // Rounding a calibrated gyro's reading makes it flicker by one.
      if (accelRaw[axis] === this.accelRaw[axis] && Math.abs(gyroRaw[axis] - this.gyroRaw[axis]) <= 1) {
        continue;
      }
      for (let each = 0; each < 3; each++) {
        this.gyroRaw[each] = gyroRaw[each];
        this.accelRaw[each] = accelRaw[each];
      }
      return true;
    }
    return false;
  }

  private noticeFreeze(): boolean {
    if (Math.abs(this.latelyRad) < MOST_UNSEEN_RAD) return false;
    if (Math.abs(this.byGyroRad) > MOST_SEEN_SHARE * Math.abs(this.byWheelsRad)) return false;
    if (!this.hasWarned) {
      this.robot.log.warn(
        "The gyro's readings have frozen, so the heading comes from the wheels. Switch the Wombat off and on.",
      );
    }
    return this.hasWarned = this.isFrozen = true;
  }
}
