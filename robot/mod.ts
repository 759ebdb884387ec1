// What missions import as "raccoon".
export { MapSegment, TableMap } from "./config/table_map.ts";
export { type SensorPosition, type TablePose } from "./config/types.ts";
export { LinearAxis, LinearConfig, LinearMotion, type LinearMotionConfig } from "./control/linear_motion.ts";
export { PidConfig, PidController } from "./control/pid.ts";
export { TurnConfig, TurnMotion, type TurnMotionConfig } from "./control/turn_motion.ts";
export { KMeans } from "./control/ir_fit.ts";
export { ANALOG_SENSOR_STORE_SECTION, analogSensorStoreKey } from "./runtime/calibration.ts";
export { debug, error, info, warn } from "./runtime/log_functions.ts";
export { type MessageWait, ServiceChannel, serviceChannel } from "./steps/service_channel.ts";
export type {
  CameraMount,
  PieceState,
  RobotState,
  ScoreLine,
  SeenPiece,
  TableState,
} from "./sim/piece_state.ts";
export type { ServiceModel, SimulatedRobot } from "./sim/model_api.ts";
export { readProjectFile, recorded } from "./runtime/outside_values.ts";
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
export { type EasingFunction } from "./runtime/servos.ts";
export { type AnomalyHandler, defineStep, type SimulationStep, Step, type StepRun } from "./runtime/step.ts";
export { getWatchdogManager, WatchdogManager } from "./runtime/watchdogs.ts";
export {
  type Choice,
  type ChoiceOptions,
  type ChoiceResult,
  ChoiceScreen,
} from "./runtime/screens/built_in/choice.ts";
export {
  type ConfirmOptions,
  type ConfirmResult,
  ConfirmScreen,
  type MessageOptions,
  MessageScreen,
  type ProgressOptions,
  ProgressScreen,
  type StatusOptions,
  StatusScreen,
  WaitForButtonScreen,
} from "./runtime/screens/built_in/messages.ts";
export {
  type InputResult,
  type NumberInputOptions,
  type NumberInputResult,
  NumberInputScreen,
  type QuestionOptions,
  type SliderInputOptions,
  type SliderInputResult,
  SliderInputScreen,
  type TextInputOptions,
  type TextInputResult,
  TextInputScreen,
} from "./runtime/screens/built_in/questions.ts";
export {
  type EventDecorator,
  type HandlerMark,
  onButtonPress,
  onChange,
  onClick,
  onKeypad,
  onScreenTap,
  onSlider,
  onSubmit,
} from "./runtime/screens/events.ts";
export { type ScreenState } from "./io/screen_protocol.ts";
export { UIScreen } from "./runtime/screens/ui_screen.ts";
export { type Widget } from "./io/widget_data.ts";
export {
  DistanceBadge,
  Divider,
  HintBox,
  Icon,
  ResultsTable,
  Spacer,
  StatusBadge,
  StatusIcon,
  Text,
} from "./runtime/screens/widgets/display.ts";
export {
  Button,
  Checkbox,
  CircularSlider,
  Dropdown,
  NumericInput,
  NumericKeypad,
  Slider,
  TextInput,
} from "./runtime/screens/widgets/input.ts";
export {
  Card,
  Center,
  type Children,
  Column,
  Container,
  Expanded,
  Row,
  Split,
} from "./runtime/screens/widgets/layout.ts";
export {
  AnimatedRobot,
  CalibrationChart,
  LightBulb,
  MeasuringTape,
  ProgressBar,
  ProgressSpinner,
  PulsingArrow,
  RobotDrivingAnimation,
  SensorGraph,
  SensorValue,
} from "./runtime/screens/widgets/visual.ts";
export {
  calibrate,
  CalibrateDistance,
  calibrateDistance,
  type CalibrateDistanceOptions,
  type CalibrateOptions,
  /** @deprecated Leave the option `emaAlpha` out to get this value. */
  DEFAULT_EMA_ALPHA,
} from "./steps/calibration/calibrate.ts";
export {
  CalibrateStep,
  type CalibrateStepOptions,
  CalibrationStore,
  type Confirmation,
} from "./steps/calibration/calibrate_step.ts";
export { collectDrive, collectIrSet } from "./steps/calibration/collect.ts";
export { calibrateDeadzone } from "./steps/calibration/deadzone.ts";
export { CalibrationAxis, calibrationGate, type CalibrationGateOptions } from "./steps/calibration/gate.ts";
export {
  ask,
  configureMission,
  NumberParam,
  type NumberParamOptions,
  ParamSet,
} from "./steps/calibration/params.ts";
export {
  type AnalogCalibrationOptions,
  calibrateAnalogSensor,
  calibrateSensors,
  type SensorCalibrationOptions,
} from "./steps/calibration/sensors.ts";
export {
  autoTune,
  autoTuneBemfVelocity,
  autoTuneFirmwarePid,
  autoTuneMotion,
  type AutoTuneOptions,
  autoTuneStaticFriction,
  autoTuneVelLpf,
  autoTuneVelocity,
  type AxisOptions,
  characterizeDrive,
  type CharacterizeOptions,
} from "./steps/calibration/tuning/auto_tune.ts";
export { tuneDrive } from "./steps/calibration/tuning/tune_drive.ts";
export { afterSeconds, custom, StopCondition } from "./steps/conditions/condition.ts";
export {
  type InclineOptions,
  type LevelOptions,
  onIncline,
  onLevel,
  overRamp,
  type RampOptions,
} from "./steps/conditions/incline.ts";
export {
  onAnalogAbove,
  onAnalogBelow,
  onBlack,
  onDigital,
  onWhite,
  overLine,
  stallDetected,
  type ThresholdOptions,
} from "./steps/conditions/sensors.ts";
export {
  afterCm,
  afterDegrees,
  afterForwardCm,
  afterLateralCm,
  type DisplacementOptions,
} from "./steps/conditions/travel.ts";
export { type ExpectedPiece, expectPiece } from "./steps/expect/expect_piece.ts";
export { type ExpectedPose, expectPose, type ExpectPoseOptions } from "./steps/expect/expect_pose.ts";
export { Background, background, WaitForBackground, waitForBackground } from "./steps/flow/background.ts";
export {
  debugBreak,
  getEnv,
  IfThen,
  ifThen,
  isNoCalibrate,
  runIfDebug,
  runIfDev,
  runIfEnv,
  runUnlessNoCalibrate,
  runUnlessNoCheckpoints,
} from "./steps/flow/conditional.ts";
export { Loop, loopFor, loopForever } from "./steps/flow/loops.ts";
export { DoWhileActive, doWhileActive, Parallel, parallel } from "./steps/flow/parallel.ts";
export { seq, Sequential } from "./steps/flow/sequence.ts";
export { StepBuilder } from "./steps/flow/step_builder.ts";
export { Timeout, timeout, timeoutOr } from "./steps/flow/timeout.ts";
export { Defer, defer, run } from "./steps/flow/user_code.ts";
export {
  DEFAULT_WATCHDOG_NAME,
  FeedWatchdog,
  feedWatchdog,
  StartWatchdog,
  startWatchdog,
  StopWatchdog,
  stopWatchdog,
  type WatchdogOptions,
} from "./steps/flow/watchdog.ts";
export { projectDefs } from "./steps/hardware.ts";
export { lineFollow, LineFollowBuilder } from "./steps/line/builder.ts";
export {
  directionalFollowLine,
  directionalFollowLineSingle,
  type DirectionalFollowOptions,
  DirectionalLineFollow,
  followLine,
  type FollowLineOptions,
  followLineSingle,
  type HeldFollowOptions,
  lateralFollowLine,
  lateralFollowLineSingle,
  LineFollow,
  strafeFollowLine,
  strafeFollowLineSingle,
} from "./steps/line/follow.ts";
export { type FollowOptions, LineSide, LineSide as CorrectionSide } from "./steps/line/follower.ts";
export { type DetectionOptions, Lineup, lineup, type LineupOptions } from "./steps/line/lineup.ts";
export {
  backwardLineupOnBlack,
  backwardLineupOnWhite,
  forwardLineupOnBlack,
  forwardLineupOnWhite,
  strafeLeftLineupOnBlack,
  strafeLeftLineupOnWhite,
  strafeRightLineupOnBlack,
  strafeRightLineupOnWhite,
} from "./steps/line/lineup_on.ts";
export {
  backwardSingleLineup,
  forwardSingleLineup,
  SingleLineup,
  type SingleLineupOptions,
} from "./steps/line/single_lineup.ts";
export {
  type AnalogTargetOptions,
  DriveToAnalogTarget,
  driveToAnalogTarget,
} from "./steps/motion/analog_target.ts";
export {
  Arc,
  /** @deprecated Use the type `Arc`. */
  Arc as DriveArcLeftBuilder,
  /** @deprecated Use the type `Arc`. */
  Arc as DriveArcRightBuilder,
  /** @deprecated Use the type `Arc`. */
  Arc as StrafeArcLeftBuilder,
  /** @deprecated Use the type `Arc`. */
  Arc as StrafeArcRightBuilder,
  type ArcOptions,
  type ArcSegmentOptions,
  driveArcLeft,
  driveArcRight,
  driveArcSegment,
  strafeArcLeft,
  strafeArcRight,
} from "./steps/motion/arc.ts";
export {
  CustomVelocity,
  /** @deprecated Use the type `CustomVelocity`. */
  CustomVelocity as CustomVelocityBuilder,
  customVelocity,
  type VelocityFn,
} from "./steps/motion/custom_velocity.ts";
export {
  Drive,
  /** @deprecated Use `strafeLeft` or `strafeRight`, or the type `Drive`. */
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
} from "./steps/motion/drive.ts";
export { DriveAngle, driveAngle, driveAngleLeft, driveAngleRight } from "./steps/motion/drive_angle.ts";
export { Goto, goto, type GotoOptions, gotoRelative, type GotoRelativeOptions } from "./steps/motion/goto.ts";
export {
  getWorldHeadingRad,
  HeadingReferenceService,
  MarkHeadingReference,
  markHeadingReference,
  type MarkOptions,
  TurnDirection,
} from "./steps/motion/heading_reference.ts";
export {
  DriveUntilImpact,
  driveUntilImpact,
  driveUntilImpactBack,
  type ImpactBackOptions,
  type ImpactOptions,
  type ImpactResult,
} from "./steps/motion/impact.ts";
export { MotionStep } from "./steps/motion/motion_step.ts";
export {
  MoveUntil,
  moveUntil,
  type MoveUntilConfig,
  type MoveUntilOptions,
  SurfaceColor,
} from "./steps/motion/move_until.ts";
export { Spline, spline, type SplineOptions, type Waypoint } from "./steps/motion/spline.ts";
export { onStall, setStallLimit, stop } from "./steps/motion/stopping.ts";
export {
  type HeadingTurnOptions,
  Turn,
  turnLeft,
  type TurnOptions,
  turnRight,
  TurnToHeading,
  turnToHeading,
  turnToHeadingLeft,
  turnToHeadingRight,
} from "./steps/motion/turn.ts";
export {
  driveAngleUntilBlack,
  driveAngleUntilWhite,
  driveBackwardUntilBlack,
  driveBackwardUntilWhite,
  driveForwardUntilBlack,
  driveForwardUntilWhite,
  /** @deprecated Use `driveForwardUntilBlack` and its like, or the type `MoveUntil`. */
  MoveOneWayUntil,
  strafeLeftUntilBlack,
  strafeLeftUntilWhite,
  strafeRightUntilBlack,
  strafeRightUntilWhite,
  turnLeftUntilBlack,
  turnLeftUntilWhite,
  turnRightUntilBlack,
  turnRightUntilWhite,
  type UntilColorOptions,
} from "./steps/motion/until_color.ts";
export {
  type BumpResult,
  WallAlign,
  wallAlignBackward,
  wallAlignForward,
  type WallAlignOptions,
  wallAlignStrafeLeft,
  wallAlignStrafeRight,
} from "./steps/motion/wall_align.ts";
export {
  motorBrake,
  motorOff,
  motorPassiveBrake,
  moveMotorRelative,
  moveMotorRelative as motorMoveRelative,
  moveMotorTo,
  moveMotorTo as motorMoveTo,
  setMotorDps,
  setMotorDps as motorDps,
  setMotorPower,
  setMotorPower as motorPower,
  setMotorVelocity,
  setMotorVelocity as motorVelocity,
  stopMotor,
} from "./steps/motor/factories.ts";
export {
  MotorBrake,
  MotorOff,
  MotorPassiveBrake,
  type MoveMotorOptions,
  MoveMotorRelative,
  MoveMotorTo,
  SetMotorDps,
  SetMotorPower,
  SetMotorVelocity,
  StopMode,
  StopMotor,
} from "./steps/motor/motor_steps.ts";
export {
  optimize,
  SmoothPath,
  smoothPath,
  type SmoothPathOptions,
  type TimeOptimalOptions,
} from "./steps/path/smooth_path.ts";
export { switchCalibrationSet } from "./steps/sensors/calibration_sets.ts";
export { type GroupOptions, type GroupSensorOptions, SensorGroup } from "./steps/sensors/sensor_group.ts";
export { ArmChain, type ArmPosition } from "./steps/servo/arm_chain.ts";
export { type ServoPosition, ServoPreset } from "./steps/servo/presets.ts";
export {
  Easing,
  fullyDisableServos,
  servo,
  type ServoMoveOptions,
  shakeServo,
  slowServo,
} from "./steps/servo/servo_steps.ts";
export { waitForButton } from "./steps/start/button.ts";
export { WaitForLight, waitForLight, type WaitForLightOptions } from "./steps/start/light.ts";
export { calibrateWaitForLight, waitForLightLegacy } from "./steps/start/light_legacy.ts";
export { waitForStartSignal } from "./steps/start/start_gate.ts";
export { pauseSetupTimer, resumeSetupTimer, startSetupTimer } from "./steps/ui/setup_timer.ts";
export { type Showing, UIStep, type YesNoOptions } from "./steps/ui/ui_step.ts";
export { doUntilCheckpoint, waitForCheckpoint } from "./steps/wait/checkpoints.ts";
export { HeadingOrigin, waitUntilDegrees, waitUntilDistance } from "./steps/wait/progress.ts";
export { waitFor, waitForDigital, waitForSeconds } from "./steps/wait/waits.ts";
export { simulate, type SimulateOptions, type SimulationResult, test } from "./testing/api.ts";
export { assert, assertNear, assertPose } from "./testing/assertions.ts";
export * as py from "./python/mod.ts";
