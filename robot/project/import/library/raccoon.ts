// The functions and classes of the Python library, in the notation of signature.ts.
import { toSnakeCase } from "../../../python/spelling.ts";
import { type Counterpart, readCounterparts } from "./signature.ts";

const GAINS = "kp? ki? kd?";
const TILT = "up_axis? smoothing?";
const IMPACT = "speed? accel_threshold? grace_period? grace_distance_cm? max_duration?";
const PAIR = "left_sensor:IRSensor right_sensor:IRSensor";
const ALONG = "front_sensor:IRSensor back_sensor:IRSensor";
const PWM = "pwm_min_percent- pwm_max_percent- pwm_steps- sweeps-";
const DIRECTIONAL =
  `${GAINS} integral_max? integral_min? lateral_correction? forward_correction? heading_hold? correction_sign? heading_deg?`;
/** These only fed a filter that the Python library has switched off. */
const RESYNC = "expected_x_cm- expected_y_cm- expected_theta_deg- snap_axes- sigma_xy_cm- sigma_theta_deg-";
const ICON = "icon_name? icon_color?";

const STEPS = `
seq(steps:Step[]) Step; parallel(*args) Step; defer(factory:makesStep) Step; run(action:callback) Step
background(step:Step name?) Step; wait_for_background(name!) Step
do_while_active(reference_step:Step task:Step) Step
if_then(condition:asks then_step:Step else_step:Step?) Step
loop_forever(step:Step) Step; loop_for(step:Step iterations) Step
run_if_env(step:Step var equals? negate:flag?) Step
run_unless_no_calibrate|run_unless_no_checkpoints|run_if_debug|run_if_dev(step:Step) Step
debug_break(label!) Step
timeout(step:Step seconds propagate:flag?) Step; timeout_or(step:Step seconds fallback:Step) Step
start_watchdog(name! timeout?) Step; feed_watchdog|stop_watchdog(name!) Step
wait_for_seconds(seconds) Step; wait_for(condition) Step; wait_for_button(message!) Step
wait_for_digital(sensor pressed:flag?) Step
wait_for_light(sensor drop_fraction? confirm_count? warmup_seconds? poll_interval?) Step
wait_for_light_legacy|calibrate_wait_for_light(sensor) Step
wait_for_checkpoint(checkpoint_seconds) Step; do_until_checkpoint(checkpoint step:Step) Step
wait_until_distance(cm) Step; wait_until_degrees(degrees origin:choice?) Step
pause_setup_timer|start_setup_timer|resume_setup_timer|fully_disable_servos() Step

drive_forward|drive_backward|strafe_left|strafe_right(cm! speed? until? heading?) Drive
drive_angle|drive_angle_left|drive_angle_right(angle_deg cm! speed? until? heading?) DriveAngle
turn_left|turn_right(degrees! speed? until?) Turn
turn_to_heading_left|turn_to_heading_right(degrees speed? force_direction:choice?) TurnToHeading
drive_arc_left|drive_arc_right|strafe_arc_left|strafe_arc_right(radius_cm degrees speed?) Arc
drive_arc_segment(heading_degrees distance_cm speed?) MotionStep
mark_heading_reference(origin_offset_deg? positive_direction:choice?) Step
custom_velocity(velocity_fn:callback until?) MotionStep; stop(hard:flag?) Step
drive_to_analog_target(sensor speed? set_name? timeout_cm?) DriveToAnalogTarget
drive_until_impact(max_cm! ${IMPACT} backward:flag?) DriveUntilImpact
drive_until_impact_back(max_cm! clearance_cm? ${IMPACT}) DriveUntilImpact
wall_align_forward|wall_align_backward|wall_align_strafe_left|wall_align_strafe_right(speed? accel_threshold? settle_duration? max_duration? grace_period? wz?) WallAlign
goto(x_cm y_cm theta_deg? speed? pos_tol_cm? heading_tol_deg?) Goto
goto_relative(forward_cm left_cm? dtheta_deg? speed? pos_tol_cm? heading_tol_deg?) Goto
spline(*waypoints speed? absolute_heading:flag? final_heading?) Spline
smooth_path(*steps optimize:flag? corner_cut_cm? spline:flag?) SmoothPath; optimize(steps:Step[]) SmoothPath

line_follow() LineFollowBuilder
follow_line(${PAIR} distance_cm? speed? ${GAINS} until?) LineFollow
follow_line_single(sensor:IRSensor distance_cm? speed? side:choice? ${GAINS} until?) LineFollow
strafe_follow_line|lateral_follow_line(${PAIR} distance_cm? speed? ${GAINS} heading_deg? until?) LineFollow
strafe_follow_line_single|lateral_follow_line_single(sensor:IRSensor distance_cm? speed? side:choice? ${GAINS} heading_deg? until?) LineFollow
directional_follow_line(${PAIR} distance_cm? heading_speed? strafe_speed? ${GAINS} until?) DirectionalLineFollow
directional_follow_line_single(sensor:IRSensor distance_cm? heading_speed? strafe_speed? side:choice? ${GAINS} until?) DirectionalLineFollow
lineup(${PAIR} target:choice? forward_speed? detection_threshold?) Lineup
forward_lineup_on_black|forward_lineup_on_white|backward_lineup_on_black|backward_lineup_on_white(${PAIR} detection_threshold?) Lineup
strafe_left_lineup_on_black|strafe_left_lineup_on_white|strafe_right_lineup_on_black|strafe_right_lineup_on_white(${ALONG} detection_threshold?) Lineup
forward_single_lineup|backward_single_lineup(sensor:IRSensor line_width_cm? correction_side:choice? forward_speed? entry_threshold? exit_threshold?) SingleLineup

servo(servo angle blocking:flag?) Step; slow_servo(servo angle speed? easing? blocking:flag?) Step
shake_servo(servo duration angle_a angle_b blocking:flag?) Step
set_motor_power(motor percent) Step; set_motor_velocity(motor velocity) Step; set_motor_dps(motor dps) Step
move_motor_to(motor position velocity? timeout?) Step; move_motor_relative(motor delta velocity? timeout?) Step
motor_off|motor_passive_brake|motor_brake(motor) Step; stop_motor(motor mode:choice?) Step

calibrate(distance_cm? second_by_position# speed? persist_to_yaml:flag? ema_alpha? calibration_sets? exclude_ir_sensors:IRSensor[]?) Step
calibrate_distance(distance_cm? speed? calibrate_light_sensors:flag? persist_to_yaml:flag? ema_alpha? calibration_sets? exclude_ir_sensors:IRSensor[]?) Step
calibrate_sensors(calibration_time? allow_use_existing:flag? calibration_sets?) Step
calibrate_analog_sensor(sensor set_name? sample_duration?) Step
calibrate_deadzone(motor_ports? start_percent? max_percent? settle_time?) Step
switch_calibration_set(set_name!) Step
collect_drive(step:Step manual_measurement:flag?) Step; collect_ir_set(step:Step set_name sensors:IRSensor[]?) Step
calibration_gate(require_axes:choice? require_ir_sets? fallback_cm? forward_fallback_cm? lateral_fallback_cm?) Step
ask(param prompt title?) Step; configure_mission(params:[NumberParam,str][] title?) Step
auto_tune_vel_lpf|auto_tune_static_friction(persist?) Step; auto_tune_bemf_velocity(persist? ${PWM}) Step
auto_tune_firmware_pid(persist? max_bemf_speeds- csv_dir-) Step
auto_tune_velocity|auto_tune_motion(axes:choice? persist?) Step
auto_tune(vel_axes:choice? characterize_axes:choice? motion_axes:choice? tune_bemf_velocity? tune_vel_lpf? tune_static_friction? tune_firmware_pid? tune_encoder_cal? tune_characterize? tune_velocity? tune_motion? tune_tolerances? ${PWM} characterize_trials? characterize_power_percent? persist? step_confirm?) Step
characterize_drive(axes:choice? trials? power_percent? accel_timeout? decel_timeout? sample_hz- operating_velocity_frac# persist?) Step
tune_drive(distances_cm? speeds? csv_dir- axis# settle_time- timeout-) Step

drive_forward_until_black|drive_forward_until_white|drive_backward_until_black|drive_backward_until_white|turn_left_until_black|turn_left_until_white|turn_right_until_black|turn_right_until_white|strafe_left_until_black|strafe_left_until_white|strafe_right_until_black|strafe_right_until_white(sensor speed? confidence_threshold?) MotionStep
drive_angle_until_black|drive_angle_until_white(sensor angle_deg speed? confidence_threshold?) MotionStep
`;

/** Steps whose class is not called like their function. */
const STEP_CLASSES = `
 Parallel(steps:Step[]) Step = #parallel(...$0)
Optimizer>optimize(steps:Step[]) SmoothPath; ConfigurableLineFollowBuilder>lineFollow() LineFollowBuilder
DebugBreakStep>debugBreak(label!) Step; AskNumber>ask(param prompt title?) Step
SetServoPosition>servo(servo target_angle duration# blocking:flag?) Step
LineFollow|SingleSensorLineFollow|DirectionalLineFollow|DirectionalSingleLineFollow(config until!) MotionStep = py.lineFollower($all)
LineFollowConfig(left_sensor^ right_sensor^ speed_scale^ distance_cm? ${GAINS}) FollowConfig = py.followConfig($0)
SingleLineFollowConfig(sensor^ speed_scale^ distance_cm? side? ${GAINS}) FollowConfig = py.followConfig($0)
DirectionalLineFollowConfig(left_sensor^ right_sensor^ heading_speed^ strafe_speed^ distance_cm? ${DIRECTIONAL}) FollowConfig = py.followConfig($0)
DirectionalSingleLineFollowConfig(sensor^ heading_speed^ strafe_speed^ distance_cm? side? ${DIRECTIONAL}) FollowConfig = py.followConfig($0)
resync_at_start_pose(${RESYNC}) Step = #seq([])
align_to_wall_resync(direction? ${RESYNC} wall_sigma_cm- sensor_position- speed?=1 accel_threshold? settle_duration? max_duration? grace_period?) Step = py.alignToWall($0)
set_odometry_source(source) Step = py.odometrySource($0)
TurnToHeading>turnToHeading(target_deg speed? force_direction:choice?) TurnToHeading
`;

const CONDITIONS = `
on_black|on_white(sensor:IRSensor threshold?) StopCondition
over_line(sensor:IRSensor black_threshold? white_threshold?) StopCondition
after_seconds(seconds) StopCondition; after_degrees(degrees) StopCondition; after_cm(cm absolute:flag?) StopCondition
after_forward_cm|after_lateral_cm(cm heading? absolute:flag?) StopCondition
on_incline(min_deg! ${TILT}) StopCondition; on_level(max_deg! ${TILT}) StopCondition
over_ramp(enter_deg? exit_deg? ${TILT}) StopCondition
on_digital(sensor pressed:flag?) StopCondition; on_analog_above|on_analog_below(sensor threshold) StopCondition
stall_detected(motor threshold_tps? duration?) StopCondition; custom(fn:asks) StopCondition
`;

const WIDGETS = `
Text(text:printed size:small,medium,large,xlarge,title? color? bold:flag? muted:flag? align:left,center,right?) Widget; Icon(name size? color?) Widget
Spacer(height!) Widget; Divider(thickness? color?) Widget; StatusBadge(text:printed color? glow:flag?) Widget
StatusIcon(icon color? animated:flag?) Widget; HintBox(text icon? style:normal,prominent?) Widget
DistanceBadge(value unit? color?) Widget; ResultsTable(rows!=[]) Widget
Button(id label:printed style:primary,secondary,success,danger,warning? icon? disabled:flag?) Widget; Checkbox(id label value:flag?) Widget
Slider(id min max value? label? show_value:flag?) Widget; CircularSlider(id min max value? label?) Widget
Dropdown(id options!=[] value? label?) Widget; NumericKeypad() Widget; TextInput(id value? label? placeholder?) Widget
NumericInput(id value? unit? min_value? max_value? show_adjust_buttons-) Widget
SensorValue(port sensor_type:choice?) Widget; SensorGraph(port sensor_type:choice? max_points?) Widget
LightBulb(is_on:flag?) Widget; AnimatedRobot(moving:flag? size?) Widget; ProgressSpinner(size? color?) Widget
PulsingArrow(direction:choice?) Widget; RobotDrivingAnimation(target_distance?) Widget; MeasuringTape(distance?) Widget
CalibrationChart(samples!=[] thresholds:[number,str,str][]? series# height?) Widget
Row|Column(children!=[] align:start,center,end,stretch,space_between,space_around? spacing?) Widget; Center(children!=[]) Widget
Container(children!=[] bg_color? padding?) Widget; Card(children!=[] title? padding?) Widget
Split(left!=[] right!=[] ratio:[number,number]?) Widget; Expanded(child flex?) Widget
on_click(button_id) any; on_change(widget_id) any; on_slider(slider_id) any; on_submit(widget_id!) any
on_keypad(key!) any; on_button_press|on_screen_tap() any
`;

const OTHERS = `
info|warn|error|debug|trace>debug(message _stacklevel- _cls-) none; initialize_logging() none = undefined
is_no_calibrate() bool; is_no_checkpoints() bool = (#getEnv("LIBSTP_NO_CHECKPOINTS") === "1")
is_debug() bool = (#getEnv("LIBSTP_DEBUG") === "1"); is_pressed() bool = new #DigitalSensor(10).read()
get_world_heading_rad(robot) float; get_world_pose(robot) Pose = $0.odometry.getPose()
get_watchdog_manager(robot) WatchdogManager; analog_sensor_store_key(sensor set_name) str
reset_setup_timer() none = py.robot().screens.setupTimer.restart()
set_setup_timer_paused(paused:flag) none = py.robot().screens.setupTimer[$0 ? "pause" : "resume"]()
estimate_servo_move_time(start_angle end_angle) float = (Math.abs($0 - $1) / 200)
is_distance_calibrated() bool = py.robot().calibration.isDistanceCalibrated
set_distance_calibrated() none = (py.robot().calibration.isDistanceCalibrated = true)
AnalogSensorCalibration(target_value^ std^ sample_count^) AnalogCalibration = ($0 as any)
fully_disable_all() none = py.robot().servos.relaxAll()
ANALOG_SENSOR_STORE_SECTION|DEFAULT_WATCHDOG_NAME str
Defs|defs Defs
`;

/** Those that are made with `new`. The result names the entry in objects.ts. */
const CLASSES = `
Step() Step; UIStep() UIStep; MotionStep() MotionStep; StepBuilder() StepBuilder; StopCondition() StopCondition
Sequential(steps:Step[]) Sequential; Defer(factory:makesStep) Defer
Mission() Mission; SetupMission() SetupMission; RobotService(robot) RobotService; UIScreen() UIScreen
CalibrateStep(store_section store_set? setup_steps?) CalibrateStep; CalibrationStore(path#) CalibrationStore
ParamSet() ParamSet; NumberParam(default? unit? persist:flag? scoped:flag? key>name?) NumberParam
HeadingReferenceService(robot) HeadingReferenceService; GenericRobot>Robot|Robot(robot#) Robot
Motor(port inverted# calibration#) Motor; Servo(port) Servo; ButtonGroup(ports) ButtonGroup; IMU() IMU
AnalogSensor(port) AnalogSensor; DigitalSensor(port) DigitalSensor; IRSensor(port) IRSensor; ETSensor(port) ETSensor
ServoPreset(servo# positions#) ServoPreset; ArmPreset>ArmChain(joints# positions#) ArmChain; SensorGroup(left# right#) SensorGroup
ChassisVelocity(vx! vy! wz!) ChassisVelocity; KMeans(max_iterations!) KMeans
PidConfig(kp? ki? kd? integral_max? integral_min? integral_deadband? derivative_lpf_alpha? output_min? output_max?) PidConfig
PidController(config!) PidController
LinearMotionConfig>LinearConfig() LinearConfig; LinearMotion(drive odometry pid_config config) LinearMotion
TurnConfig() TurnConfig; TurnMotion(drive odometry pid_config config) TurnMotion
WaitForButtonScreen(message! ${ICON}) WaitForButtonScreen
ConfirmScreen(title message confirm_label? cancel_label? confirm_style:choice? ${ICON}) ConfirmScreen
MessageScreen(title message button_label? ${ICON}) MessageScreen
ChoiceScreen(title message choices cancel_label:nullable?) ChoiceScreen
ProgressScreen(message! show_spinner:flag? show_progress:flag?) ProgressScreen
StatusScreen(message ${ICON} status?) StatusScreen
NumberInputScreen(title? prompt?="" unit? initial_value? min_value? max_value? label>prompt? default>initialValue?) NumberInputScreen
TextInputScreen(title? prompt?="" default? placeholder? label>prompt?) TextInputScreen
SliderInputScreen(title? prompt?="" min? max? default? label>prompt?) SliderInputScreen
CalibrationRequiredError(message) CalibrationRequiredError; WatchdogExpiredError(message) WatchdogExpiredError
ResourceConflictError(resource#) ResourceConflictError
`;

/** The library's enums, with the type of their members. */
export const ENUMS: Readonly<Record<string, string>> = {
  LineSide: "str<LineSide>",
  CorrectionSide: "str<LineSide>",
  SurfaceColor: "str<SurfaceColor>",
  TurnDirection: "str<TurnDirection>",
  HeadingOrigin: "str<HeadingOrigin>",
  StopMode: "str<StopMode>",
  LinearAxis: "str<LinearAxis>",
  CalibrationAxis: "str",
  Easing: "function",
};

/** What `from raccoon import *` also brings, and has no counterpart or is only used in annotations. */
const MERE_NAMES = new Set(
  `dsl dsl_step StepProtocol MissionProtocol ClassNameLogger Widget hal foundation get_transport TableMap Localization
  set_speed_mode OdometrySource WallDirection find_line_resync
  IRSensorCalibration DistanceMeasureScreen DistanceConfirmScreen DistancePrepareScreen DistanceDrivingScreen
  StepTimingTracker MotorCalibration Feedforward FeedforwardController PidGains Drive`.split(/\s+/),
);

const steps = readCounterparts(STEPS);
export const RACCOON_CLASSES: ReadonlyMap<string, Counterpart> = readCounterparts(CLASSES);
export const RACCOON_FUNCTIONS: ReadonlyMap<string, Counterpart> = new Map([
  ...steps,
  ...readCounterparts([STEP_CLASSES, CONDITIONS, WIDGETS, OTHERS].join("\n")),
]);

/** These take metres, or their arguments in another order. */
const UNLIKE_THEIR_FUNCTIONS = /^(Goto|GotoRelative|SmoothPath|CalibrationGate)$/;

/** A step's class, as in `DriveForward(30)`, is called like its function. */
export function findInRaccoon(name: string): Counterpart | undefined {
  return RACCOON_CLASSES.get(name) ?? RACCOON_FUNCTIONS.get(name) ??
    (/^[A-Z][a-z]/.test(name) && !UNLIKE_THEIR_FUNCTIONS.test(name)
      ? steps.get(toSnakeCase(name))
      : undefined);
}

/** Names that only some versions of the library offer to `from raccoon import *`, so that they hide nothing. */
export function isSometimesStarExport(name: string): boolean {
  return /_until_(black|white)$|^(calibrate|calibrate_distance|debug_break|drive_angle_(left|right)|stop_motor|Container|Parallel|\w*LineFollow|TurnToHeading|DebugBreakStep|HeadingReferenceService|[Dd]efs)$/
    .test(name);
}

export function isStarExport(name: string): boolean {
  if (/^(Defs|defs|Robot|trace|is_\w+|get_world_\w+)$/.test(name)) return false;
  return findInRaccoon(name) !== undefined || Object.hasOwn(ENUMS, name) || MERE_NAMES.has(name);
}
