// The step library's public names.
export { afterSeconds, custom, StopCondition } from "./conditions/condition.ts";
export * from "./conditions/incline.ts";
export {
  onAnalogAbove,
  onAnalogBelow,
  onBlack,
  onDigital,
  onWhite,
  overLine,
  stallDetected,
  type ThresholdOptions,
} from "./conditions/sensors.ts";
export {
  afterCm,
  afterDegrees,
  afterForwardCm,
  afterLateralCm,
  type DisplacementOptions,
} from "./conditions/travel.ts";
export * from "./flow/background.ts";
export * from "./flow/conditional.ts";
export * from "./flow/loops.ts";
export * from "./flow/parallel.ts";
export { seq, Sequential } from "./flow/sequence.ts";
export { Timeout, timeout, timeoutOr } from "./flow/timeout.ts";
export * from "./flow/user_code.ts";
export * from "./flow/watchdog.ts";
export { projectDefs } from "./hardware.ts";
export * from "./line/mod.ts";
export * from "./motor/factories.ts";
export {
  moveMotorRelative as motorMoveRelative,
  moveMotorTo as motorMoveTo,
  setMotorDps as motorDps,
  setMotorPower as motorPower,
  setMotorVelocity as motorVelocity,
} from "./motor/factories.ts";
export * from "./motor/motor_steps.ts";
export * from "./path/smooth_path.ts";
export * from "./sensors/calibration_sets.ts";
export * from "./sensors/sensor_group.ts";
export * from "./servo/arm_chain.ts";
export * from "./servo/presets.ts";
export {
  Easing,
  fullyDisableServos,
  servo,
  type ServoMoveOptions,
  shakeServo,
  slowServo,
} from "./servo/servo_steps.ts";
export * from "./wait/checkpoints.ts";
export * from "./wait/progress.ts";
export { waitFor, waitForDigital, waitForSeconds } from "./wait/waits.ts";
