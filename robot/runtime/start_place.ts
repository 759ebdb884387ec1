import type { MotorDefinition } from "../config/types.ts";
import { wrapRadians } from "../control/angles.ts";
import { Pose } from "../control/pose.ts";
import { RobotService } from "./robot.ts";

/** A set-up that drives or turns less than this has not taken the robot off its start. */
const OFF_START_M = 0.02;
const OFF_START_RAD = 0.05;
const ROLLED_TICKS = 30;

/** Ties the odometry to the table. The robot is at its start pose as the program begins, and when put back. */
export class StartPlace extends RobotService {
  /** Where the start pose lies in the frame of `robot.odometry.pose`. */
  origin: Pose = new Pose();
  /** False in the replay of a run from before robots were put back. */
  isPutBack = true;
  /** Hears that somebody is being asked to put the robot back. */
  onAsking?: () => void;
  private readonly scratch = new Pose();
  private wheelTicksAtStart: number[] = [];

  /** Whether the wheels have taken the robot away since it was last at its start. */
  get hasDrivenOff(): boolean {
    const { pose } = this.robot.odometry;
    const hasTurned = Math.abs(wrapRadians(pose.headingRad - this.origin.headingRad)) > OFF_START_RAD;
    // Whoever sets a robot down turns it too, but not its wheels.
    const hasRolled = this.wheelTicks().some((ticks, wheel) =>
      Math.abs(ticks - (this.wheelTicksAtStart[wheel] ?? 0)) > ROLLED_TICKS
    );
    return this.origin.distanceToM(pose) > OFF_START_M || (hasTurned && hasRolled);
  }

  /** Says where the robot now is, as seen from its start pose. */
  mark(fromStart: Pose = new Pose()): void {
    const { pose } = this.robot.odometry;
    const zero = new Pose();
    this.wheelTicksAtStart = this.wheelTicks();
    this.origin = pose.compose(
      new Pose(fromStart.forwardToM(zero), fromStart.leftToM(zero), -fromStart.headingRad),
    );
  }

  /** Where the robot believes it is, as seen from its start pose. It is only valid until the next call. */
  fromStart(): Readonly<Pick<Pose, "xM" | "yM" | "headingRad">> {
    const { origin, scratch, robot: { odometry: { pose } } } = this;
    scratch.xM = origin.forwardToM(pose);
    scratch.yM = origin.leftToM(pose);
    scratch.headingRad = pose.headingRad - origin.headingRad;
    return scratch;
  }

  private wheelTicks(): number[] {
    const { config: { drive, definitions }, motors } = this.robot;
    return drive.motors.map((name) =>
      motors.ports[(definitions[name] as MotorDefinition).port].positionTicks
    );
  }
}
