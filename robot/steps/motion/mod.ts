// The public names of the steps that drive.
export {
  Drive,
  Drive as Strafe,
  DriveBackward,
  driveBackward,
  DriveForward,
  driveForward,
  type DriveOptions,
  StrafeLeft,
  strafeLeft,
  StrafeRight,
  strafeRight,
} from "./drive.ts";
export {
  HeadingReferenceService,
  MarkHeadingReference,
  markHeadingReference,
  type MarkOptions,
  type TurnDirection,
} from "./heading_reference.ts";
export { MotionStep } from "./motion_step.ts";
export * from "./turn.ts";
export * from "./analog_target.ts";
export {
  Arc,
  Arc as DriveArcLeftBuilder,
  Arc as DriveArcRightBuilder,
  Arc as StrafeArcLeftBuilder,
  Arc as StrafeArcRightBuilder,
  type ArcOptions,
  type ArcSegmentOptions,
  driveArcLeft,
  driveArcRight,
  driveArcSegment,
  strafeArcLeft,
  strafeArcRight,
} from "./arc.ts";
export * from "./custom_velocity.ts";
export { CustomVelocity as CustomVelocityBuilder } from "./custom_velocity.ts";
export * from "./drive_angle.ts";
export * from "./goto.ts";
export * from "./impact.ts";
export {
  MoveUntil,
  moveUntil,
  type MoveUntilConfig,
  type MoveUntilOptions,
  SurfaceColor,
} from "./move_until.ts";
export * from "./spline.ts";
export * from "./stopping.ts";
export * from "./until_color.ts";
export * from "./wall_align.ts";
