// What missions import as "raccoon".
export { MapSegment, TableMap } from "./config/table_map.ts";
export type { SensorPosition, TablePose } from "./config/types.ts";
export { LinearMotion, type LinearMotionConfig } from "./control/linear_motion.ts";
export { PidController } from "./control/pid.ts";
export { TurnMotion, type TurnMotionConfig } from "./control/turn_motion.ts";
export {
  AnalogSensor,
  ButtonGroup,
  DigitalSensor,
  ETSensor,
  IMU,
  IRSensor,
  Motor,
  Servo,
} from "./runtime/devices.ts";
export { ChassisVelocity } from "./runtime/drive.ts";
export {
  CalibrationRequiredError,
  MissionError,
  ResourceConflictError,
  StepCancelledError,
  StepTimeoutError,
  WatchdogExpiredError,
} from "./runtime/errors.ts";
export { Mission, SetupMission } from "./runtime/mission.ts";
export { type ProjectDefs, type Robot, type Robot as GenericRobot, RobotService } from "./runtime/robot.ts";
export type { EasingFunction } from "./runtime/servos.ts";
export { type AnomalyHandler, defineStep, type SimulationStep, Step, type StepRun } from "./runtime/step.ts";
export { getWatchdogManager, WatchdogManager } from "./runtime/watchdogs.ts";
export * from "./steps/mod.ts";
export * from "./steps/motion/mod.ts";
export * from "./steps/start/mod.ts";
export * from "./testing/mod.ts";
export * from "./steps/expect/mod.ts";
export * from "./screens/mod.ts";
