import { JoltMeter } from "../../control/jolt.ts";
import type { Robot } from "../../runtime/robot.ts";

/** A robot that meets a wall stops in about this time. */
const IMPACT_S = 0.05;
const BLOCKED_AFTER_S = 0.15;
/** A move speeds up over this time, which also shows which way the robot drives in the chip's axes. */
const LAUNCH_S = 0.12;

/** Watches one steady move for the moment at which the robot meets something. */
export class BumpWatch {
  /** The hardest jolt so far, outside the grace. */
  peakMps2 = 0;
  private readonly meter: JoltMeter;
  private readonly peak = new Float64Array(3);
  private readonly backward = new Float64Array(3);
  private readonly launchedS: number;

  constructor(
    private readonly robot: Robot,
    private readonly speedMps: number,
    private readonly thresholdMps2: number,
  ) {
    this.meter = new JoltMeter(robot.imu.accelMps2, robot.imu.standstill.up);
    this.launchedS = robot.clock.nowS + LAUNCH_S;
  }

  /** The speed to command. A start at full speed would wind the board's loop up, and its release is a jolt. */
  get commandMps(): number {
    return this.speedMps *
      Math.min(1, 1 - (this.launchedS - this.robot.clock.nowS - this.robot.clock.dtS) / LAUNCH_S);
  }

  /** About how far the wheels have turned since the robot has stood. */
  get spunM(): number {
    const { drive: { stalledS }, odometry: { forwardMps } } = this.robot;
    return stalledS * Math.abs(forwardMps);
  }

  /** The hardest jolt's direction, counter-clockwise from straight against the travel. */
  get peakAngleRad(): number {
    return this.peakMps2 > 0 ? this.meter.angleRad(this.backward, this.peak) : 0;
  }

  /**
   * Whether the robot has met something. A bump within the grace goes unseen, so a blocked robot counts as well,
   * unless the threshold is one that no bump at this speed could reach: teams set those to push for a time.
   */
  update(isGraceOver: boolean): boolean {
    const { meter, robot: { clock, imu, drive } } = this;
    meter.update(isGraceOver);
    for (let axis = 0; axis < 3 && clock.nowS < this.launchedS; axis++) {
      this.backward[axis] -= imu.accelMps2[axis] - imu.standstill.restAccelMps2[axis];
    }
    if (meter.mps2 > this.peakMps2) {
      this.peakMps2 = meter.mps2;
      this.peak.set(meter.vector);
    }
    const isBlocked = drive.stalledS >= BLOCKED_AFTER_S && this.thresholdMps2 <= this.speedMps / IMPACT_S;
    return isBlocked || (isGraceOver && meter.mps2 >= this.thresholdMps2);
  }
}
