// What a robot knows as a mission begins, so that a later run can begin there.
import { UserError } from "../../host/base/errors.ts";
import type { TablePose } from "../config/types.ts";
import { toDegrees } from "../control/angles.ts";
import { Pose } from "../control/pose.ts";
import type { MissionStart } from "../record/recording/format.ts";
import type { MatchPlan } from "../runtime/mission.ts";
import type { Robot } from "../runtime/robot.ts";
import { StartPlace } from "../runtime/start_place.ts";
import { HeadingReferenceService } from "../steps/motion/heading_reference.ts";

export function captureStart(robot: Robot, mission: string, pose: TablePose): MissionStart {
  const { clock, servos, outputs, motors, calibration, odometry } = robot;
  const reference = robot.getService(HeadingReferenceService);
  const { xM, yM, headingRad } = robot.getService(StartPlace).fromStart();
  return {
    mission,
    matchS: clock.matchS,
    pose,
    fromStart: new Pose(xM, yM, headingRad).toTable(),
    heading: reference.referenceDeg === null ? null : {
      originOffsetDeg: toDegrees(reference.toOdometryRad(0) - odometry.pose.headingRad),
      positiveDirection: reference.toOdometryRad(1) > reference.toOdometryRad(0) ? "left" : "right",
    },
    servoDeg: Array.from(servos.commandedDeg, (deg, port) => outputs.servoPulsesUs[port] > 0 ? deg : null),
    motorCounts: motors.ports.map(({ positionCounts }) => positionCounts),
    irLevels: calibration.irLevels.map((levels) => levels ?? null),
  };
}

/** For the moment of the start signal. */
export function restoreStart(robot: Robot, start: MissionStart): void {
  const { clock, servos, motors, calibration } = robot;
  clock.startSignalS = clock.nowS - start.matchS;
  robot.getService(StartPlace).mark(Pose.fromTable(start.fromStart));
  if (start.heading) robot.getService(HeadingReferenceService).mark(start.heading);
  start.servoDeg.forEach((deg, port) => deg !== null && servos.set(port, deg));
  start.motorCounts.forEach((counts, port) => motors.ports[port].positionCounts = counts);
  start.irLevels.forEach((levels, port) => levels && (calibration.irLevels[port] = levels));
}

/** Without the main missions before the one that the run begins with. */
export function planFrom(plan: MatchPlan, { mission }: MissionStart): MatchPlan {
  const index = plan.main.findIndex(({ name }) => name === mission);
  if (index >= 0) return { ...plan, main: plan.main.slice(index) };
  throw new UserError(`The run cannot begin with ${mission}, which is not among its main missions`);
}
