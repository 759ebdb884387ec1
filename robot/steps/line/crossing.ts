import type { Pose } from "../../control/pose.ts";

/** Finds where the robot was when a reading rose through a threshold. A tick is 2 mm, so it looks between ticks. */
export class Crossing {
  /** The robot's pose at that moment, once it has come. */
  at: Pose | undefined;
  private lastReading = NaN;
  private lastXM = 0;
  private lastYM = 0;

  constructor(private readonly read: () => number, private readonly threshold: number) {}

  /** Whether the reading has reached the threshold, in this tick or an earlier one. */
  update(pose: Pose): boolean {
    if (this.at) return true;
    const reading = this.read();
    if (reading >= this.threshold) {
      const backShare = (reading - this.threshold) / (reading - this.lastReading) || 0;
      this.at = pose.copy();
      this.at.xM += backShare * (this.lastXM - pose.xM);
      this.at.yM += backShare * (this.lastYM - pose.yM);
    }
    this.lastReading = reading;
    this.lastXM = pose.xM;
    this.lastYM = pose.yM;
    return this.at !== undefined;
  }
}
