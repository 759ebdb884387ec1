// What the bench procedures share.
import type { Axis } from "../../../config/types.ts";
import type { Pose } from "../../../control/pose.ts";
import { MissionError } from "../../../runtime/errors.ts";
import type { Robot } from "../../../runtime/robot.ts";
import type { ConfigChange } from "../../../config/saves.ts";
import { list } from "../../../runtime/screens/widgets/fields.ts";
import type { Procedure } from "../../ui/ask.ts";

/** What a phase has measured, already in force, or why its measurement cannot be true. */
export type Finding = { changes: ConfigChange[]; notes?: string[] } | { fault: string };

export interface Phase {
  title: string;
  measure(robot: Robot): Procedure<Finding>;
}

export const NOT_MOVING: Finding = {
  fault: "The robot did not move as it should. Clear the floor, and check the motors' plugs.",
};

export type AxisName = Axis | "forward" | "distance" | "heading" | "vx" | "vy" | "wz";
const AXES = new Map<unknown, Axis>([
  ...["forward", "linear", "distance", "vx"].map((name) => [name, "linear"] as const),
  ...["lateral", "vy"].map((name) => [name, "lateral"] as const),
  ...["angular", "heading", "wz"].map((name) => [name, "angular"] as const),
]);

/** The axes that are named. The default is all that the robot has. */
export function checkAxes(what: string, names: unknown): (robot: Robot) => Axis[] {
  const axes = list(names ?? ["forward", "lateral", "angular"], what).map((name) => {
    if (AXES.has(name)) return AXES.get(name)!;
    throw new MissionError(`${what} has no axis "${name}"`, {
      fix: 'The axes are "forward", "lateral" and "angular".',
    });
  });
  return ({ drive }) =>
    [...new Set(axes)].filter((axis) => axis !== "lateral" || drive.kinematics.isHolonomic);
}

/** For each wheel, its radians for one metre or radian along the axis. */
export function wheelRadPerUnit({ drive: { kinematics } }: Robot, axis: Axis): Float64Array {
  return {
    linear: kinematics.radPerForwardM,
    lateral: kinematics.radPerLeftM,
    angular: kinematics.radPerTurnRad,
  }[axis];
}

/** Metres forward, metres left or radians left, from one pose to another. */
export function travelAlong(axis: Axis, from: Pose, to: Pose): number {
  return axis === "linear"
    ? from.forwardToM(to)
    : axis === "lateral"
    ? from.leftToM(to)
    : to.headingRad - from.headingRad;
}

/** Calls `command` once a tick for a while. The result is the speed along the axis in each of those ticks. */
export function* recordSpeeds(
  robot: Robot,
  axis: Axis,
  seconds: number,
  command: (speeds: number[]) => boolean | void,
): Procedure<number[]> {
  const { clock, odometry: { pose } } = robot;
  const speeds: number[] = [];
  for (const endS = clock.nowS + seconds; !clock.hasReached(endS) && command(speeds) !== true;) {
    const before = pose.copy();
    yield;
    speeds.push(travelAlong(axis, before, pose) / clock.dtS);
  }
  return speeds;
}

export function commandAlong({ drive }: Robot, axis: Axis, speed: number): void {
  drive.command(
    axis === "linear" ? speed : 0,
    axis === "lateral" ? speed : 0,
    axis === "angular" ? speed : 0,
  );
}
