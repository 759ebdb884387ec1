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
