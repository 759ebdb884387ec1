// What imported code may do with the library's objects, in the notation of signature.ts.
import * as library from "../../../mod.ts";
import { toCamelCase } from "../../../python/spelling.ts";
import { type Counterpart, readCounterparts, readType } from "./signature.ts";

const LOG = "info|warn|error|debug|trace>debug(msg) none";
const GROUP = "speed? threshold?";
const SCREEN_TEXTS = "message|icon_name|icon_color str";
const MOTION = "start() none; update(dt) bool; is_finished() bool";
const SHOWN = "screen:UIScreen";

/** Their names are common words, so an object of unknown class is one of these only if it can be nothing else. */
const STANDARD_MEMBERS: Record<string, string> = {
  "py.File": `read(size!) str; readline() str; readlines() str[]; write(text) int; writelines(lines) none
    flush|close() none; closed bool; name str`,
  "py.CsvWriter": "writerow|writerows(row) none",
  "py.CsvDictWriter<py.CsvWriter": "writeheader() none; fieldnames any",
  "py.Path": `name|stem|suffix str; parent py.Path; parents py.Path[]; joinpath(*parts) py.Path
    with_name|with_suffix(text) py.Path; rename|replace>rename(target) py.Path; resolve|absolute>resolve|expanduser() py.Path
    exists|is_file|is_dir() bool; iterdir() py.Path[]; glob(pattern:namePattern) py.Path[]; mkdir(mode# parents:flag? exist_ok:flag?) none; as_posix>toString() str
    open(mode:textMode! buffering- encoding- errors# newline!) py.File; read_text(encoding-) str
    write_text(data encoding-) int; touch(exist_ok#) none; unlink(missing_ok:flag!) none`,
  "py.Datetime": "strftime(format) str; isoformat(sep? timespec?) str",
  "py.Timedelta": "total_seconds() float",
  "py.Pattern": `search|match|fullmatch(string) py.Match?; findall(string) any[]; finditer(string) py.Match[]
    sub(repl string count!) str; split(string maxsplit!) str[]; pattern str`,
  "py.Match":
    "group(*keys) any; groups(default!) any[]; groupdict() any; start|end(group!) int; span(group!) [int,int]",
  "py.Future": "done|cancel() bool; result() any; set_result|set_exception(value) none",
};
const STANDARD_CLASSES = new Set(Object.keys(STANDARD_MEMBERS).map((title) => title.split("<")[0]));

/** By `Name<Base`. A method that a subclass may write is marked with @, and one that it must write with @@. */
const MEMBERS: Record<string, string> = {
  "Step":
    `${LOG}; run_step(robot) promise<none>; resolve() Step; skip_timing() this; on_anomaly(callback_or_step) this
    @@_execute_step>executeStep(robot:Robot) promise<none> = $.runStep($0); @_generate_signature>describe() str
    @required_resources() set<str> = py.set($.requiredResources())
    @collected_resources() set<str> = py.set($.collectedResources())`,
  "Sequential<Step": "@_execute_step>executeStep(robot:Robot) promise<none> = $.runStep($0)",
  "Defer<Step": "@_execute_step>executeStep(robot:Robot) promise<none> = $.runStep($0)",
  "StepBuilder<Step":
    "@@_build>build() Step; @_execute_step>executeStep(robot:Robot) promise<none> = $.runStep($0)",
  "MotionStep<Step": `until(value) this; @on_start(robot:Robot) none; @@on_update(robot:Robot dt:float) bool
    @on_stop(robot:Robot) none; hz int = 100; @_execute_step>executeStep(robot:Robot) promise<none> = $.runStep($0)`,
  "UIStep<Step":
    `show(${SHOWN}) promise<any>; display(${SHOWN}) promise<none>; close_ui|_force_close_ui>closeUi() promise<none>
    pump_events(timeout-) promise<none>; showing(${SHOWN}) any; _render_screen(screen) promise<none> = $0.refresh()
    run_with_ui(${SHOWN} task:work poll_interval-) promise<any>; _robot Robot = py.robot()
    message(text title? button_label?) promise<none>; confirm(text title? yes_label? no_label?) promise<bool>
    input_number(prompt title? default? unit? min_value? max_value?) promise<float?>
    input_text(prompt title? default? placeholder?) promise<str?>; choose(prompt options title?) promise<str?>
    input_slider(prompt min max title? default?) promise<float?>; wait_for_button(text! title?) promise<none>`,
  "CalibrateStep<UIStep":
    `@@_collect>collect(robot:Robot) promise<any>; @_confirm>_confirm(robot:Robot calibration) promise<any>
    @@_apply>apply(robot:Robot calibration) none; @_serialize>serialize(calibration) record<any>; @_deserialize>deserialize(data) any
    @_execute_step>executeStep(robot:Robot) promise<none> = $.runStep($0)
    _store_section>storeSection|_store_set>storeSet str; _store CalibrationStore = new #CalibrationStore()`,
  "Drive<MotionStep": "",
  "DriveAngle<MotionStep": "",
  "Turn<MotionStep": "",
  "TurnToHeading<MotionStep": "",
  "Arc<MotionStep": "",
  "Goto<MotionStep": "",
  "Spline<MotionStep": "",
  "Lineup<MotionStep": "",
  "SingleLineup<MotionStep": "",
  "LineFollow<MotionStep": "",
  "DirectionalLineFollow<MotionStep": "",
  "DriveToAnalogTarget<MotionStep": "",
  "WallAlign<MotionStep": "bump_result BumpResult?",
  "BumpResult": "accel_magnitude|impact_angle_deg|heading_correction_deg float",
  "DriveUntilImpact<MotionStep": "impact_result ImpactResult?",
  "ImpactResult": "impacted bool; forward_cm|accel_magnitude float",
  "LineFollowBuilder<MotionStep":
    `single(sensor:IRSensor side:choice?) this; dual(left_sensor:IRSensor right_sensor:IRSensor) this
    move(forward? strafe?) this; correct_angular() this; correct_lateral|correct_forward(hold_heading:flag?) this
    hold_heading(degrees) this; pid(kp^ ki? kd? integral_max? integral_min?) this`,
  "SmoothPath<Step":
    `to_absolute|absolute_heading|splinify() this; cut_corners(radius_cm cut_until:flag?) this; explain() str
    time_optimal(max_speed_cmps? accel_cmps2? lateral_accel_cmps2? sensor_carry_cmps#) this`,
  "StopCondition": "@start(robot:Robot) none; @@check(robot:Robot) bool",
  "Mission":
    `${LOG}; @@sequence() Step; time_budget number?; run(robot) promise<none> = $.sequence().runStep($0)`,
  "SetupMission<Mission": "setup_time number?; @pre_start_gate(robot:Robot) promise<none>",
  "RobotService": `${LOG}; robot Robot`,
  "HeadingReferenceService<RobotService":
    `mark(origin_offset_deg? positive_direction:choice?) none; reference_deg float?
    current_relative_deg() float; target_absolute_rad(target_deg) float; compute_turn(target_deg force_direction:choice?) float`,
  "ParamSet": "",
  "NumberParam":
    "get() float; set(value) none; is_set() bool; ask(prompt title?) Step; key str?; unit str; default float",
  "CalibrationStore":
    "load(section set_name!) record<any>?; store(section data:plain set_name!) none; has_data(section set_name!) bool",
  "WatchdogManager":
    "arm(name timeout source?) none; feed(name) bool; disarm(name missing_ok-) bool; cancel_all>disarmAll() none",

  "UIScreen":
    `info(msg) none = #info($0); warn(msg) none = #warn($0); error(msg) none = #error($0); debug|trace(msg) none = #debug($0)
    @@build() Widget; title|_primary_button_id>primaryButtonId str?; close(result!) none; refresh() promise<none>
    get_value(widget_id default!) any; set_value(widget_id value) none; robot Robot; is_closed|_closed>isClosed bool
    _dispatch_event(event) promise<none> = Promise.resolve()
    _result>result any; read_sensor(port sensor_type:choice?) promise<number>`,
  "WaitForButtonScreen<UIScreen": SCREEN_TEXTS,
  "ConfirmScreen<UIScreen": SCREEN_TEXTS,
  "MessageScreen<UIScreen": SCREEN_TEXTS,
  "ChoiceScreen<UIScreen": "message str",
  "ProgressScreen<UIScreen": "message str; progress number",
  "StatusScreen<UIScreen": `${SCREEN_TEXTS}; status str`,
  "NumberInputScreen<UIScreen": "",
  "TextInputScreen<UIScreen": "",
  "SliderInputScreen<UIScreen": "",
  "Showing": "screen any",
  "InputResult": "confirmed bool",
  "Widget": "",

  "Robot":
    `${LOG}; defs Defs; drive Drivetrain; odometry Odometry; synchronizer Synchronizer; motion_pid_config MotionConfig
    get_service(cls) any; shutdown_in number = $.config.shutdownInS; _pre_start_gate() promise<none> = #waitForStartSignal().runStep($)
    width_cm float = $.config.physical.widthCm; length_cm float = $.config.physical.lengthCm
    sensor_position(sensor) SensorPosition? = py.sensorPosition($, $0)
    distance_between_sensors(sensor_a sensor_b) float = py.sensorDistance($, $all)`,
  "SensorPosition": "forward_cm|strafe_cm|clearance_cm float",
  "Synchronizer":
    `get_time() float = py.matchTime(); wait_until_checkpoint(checkpoint_seconds) promise<none> = #waitForCheckpoint($0).runStep(py.robot())`,
  "Defs": "analog_sensors AnalogSensor[] = [...$.analog_sensors]",
  "Drivetrain":
    `set_velocity(v_body) none; update(dt) none; hard_stop() none; soft_stop() none = $.command(0, 0, 0); get_motors() Motor[]
    estimate_state() ChassisVelocity = py.measuredVelocity($); reset_velocity_controllers() none = undefined
    supports_lateral_motion() bool = ($.wheels.length === 4); wheel_count() int = $.wheels.length`,
  "Odometry":
    `update(dt) none; reset() none; get_pose|get_internal_pose>getPose() Pose; get_path_length() float
    get_heading|get_internal_heading>getHeading() float; get_absolute_heading() float = $.pose.headingRad
    get_heading_error(target_heading_rad) float = py.remainder($0 - $.getHeading(), 2 * Math.PI)
    get_distance_from_origin|get_internal_distance_from_origin>getDistanceFromOrigin() Distances`,
  "Pose": "heading float; position float[] = [...$.position]",
  "Distances": "forward|lateral|straight_line float",
  "MotionConfig":
    "linear|lateral|angular AxisLimits; distance|heading Gains; velocity_ff|distance_tolerance_m|angle_tolerance_rad float",
  "AxisLimits": "max_velocity|acceleration|deceleration float",
  "Gains": "kp|ki|kd float",
  "PidConfig":
    "kp|ki|kd|integral_max|integral_min|integral_deadband|derivative_lpf_alpha|output_min|output_max float",
  "PidController":
    "update(error dt) float; reset() none; set_gains(kp^ ki^ kd^) none = Object.assign($.gains, $0)",
  "ChassisVelocity": "vx|vy|wz float",
  "AnalogCalibration": "target_value|std float; sample_count int",
  "KMeans": "fit(data) KMeansResult",
  "KMeansResult": "centroid1|centroid2 float",
  "LinearConfig":
    "axis str<LinearAxis>; distance_m|speed_scale float; target_heading_rad float?; has_distance_target bool",
  "TurnConfig": "target_angle_rad|speed_scale float; has_angle_target bool",
  "LinearMotion": `${MOTION}; has_reached_distance>isFinished() bool`,
  "TurnMotion":
    `${MOTION}; has_reached_angle>isFinished() bool; get_filtered_velocity() float = py.robot().odometry.turnRadPerS`,
  "FollowConfig":
    `sensor|left_sensor|right_sensor IRSensor; side str<LineSide>; distance_cm|heading_deg float?
    speed_scale|heading_speed|strafe_speed number; kp|ki|kd|correction_sign number`,

  "Motor":
    `port int; set_speed(percent) none; set_velocity(velocity) none; move_to_position(velocity goal_position) none
    move_relative(velocity delta_position) none = $.moveToPosition($0, $.getPosition() + $1); get_position() int
    is_done() bool; brake|off() none; get_bemf() int = py.motorSpeed($); reset_position_counter() none = py.resetPosition($)
    get_calibration() MotorCalibration = py.motorCalibration($)
    inverted bool = (py.robot().motors.ports[$.port].sign < 0)`,
  "Servo":
    `port int; set_position(position) none; get_position() float = ($.getPosition() ?? 0); disable() none; enable() none = undefined
    set_smooth_position(target_deg speed_deg_per_sec easing#) none = py.glide($, $all)`,
  "MotorCalibration": "ticks_to_rad|vel_lpf_alpha float",
  "ServoPreset<Servo": "device Servo; offset number; positions record<number>",
  "ServoPosition": "value number",
  "ArmChain": "joints Servo[] = [...$.joints]",
  "ArmPosition": "values number[] = [...$.angles]",
  "DigitalSensor": "port int; read() bool",
  "ButtonGroup": "read() bool",
  "AnalogSensor": "port int; read() int",
  "ETSensor<AnalogSensor": "raw() int",
  "IRSensor<AnalogSensor":
    `probabilityOfBlack|probabilityOfWhite() float; isOnBlack|isOnWhite|isCalibrated() bool
    blackThreshold|whiteThreshold float; setCalibration(black_threshold white_threshold) none; calibrate(values) bool`,
  "IMU":
    "get_heading|get_yaw_rate() float; get_angular_velocity() [float,float,float] = py.angularVelocity(); get_linear_acceleration() [float,float,float] = py.linearAcceleration()",
  "SensorGroup":
    `left|right IRSensor; lineup_on_black|lineup_on_white(threshold?) Lineup; lineup(target:choice? threshold?) Lineup
    backward_lineup_on_black|backward_lineup_on_white() Lineup; drive_until_black|drive_until_white|drive_over_line(${GROUP}) Drive
    drive_backward_until_black|strafe_left_until_black|strafe_right_until_black|strafe_right_until_white(sensor:IRSensor? ${GROUP}) Drive
    follow_right_edge(cm speed?) LineFollow; follow_right_until_black(speed?) LineFollow`,

  "py.Task":
    "done|cancelled() bool; cancel(msg-) bool; result|exception() any; add_done_callback(fn:callback) none",
  "py.Event": "is_set() bool; set|clear() none; wait(timeout#) promise<bool>",
  "py.Lock": "locked() bool; acquire() promise<bool>; release() none",
  "py.Queue":
    "qsize() int; empty|full() bool; put_nowait(item) none; get_nowait() any; put(item) promise<none>; get() promise<any>; task_done() none = undefined",
  "EventLoop":
    "time() float = py.monotonic(); create_task(coro:work name!) py.Task = py.createTask($all); is_running() bool = true\n" +
    "create_future() py.Future = new py.Future(); call_later(delay callback *args) py.Task = py.callLater($all)",
  "Logger":
    `info(msg *args exc_info-) none = #info(py.logLine($all)); debug(msg *args exc_info-) none = #debug(py.logLine($all))
    warning|warn(msg *args exc_info-) none = #warn(py.logLine($all))
    error|exception|critical(msg *args exc_info-) none = #error(py.logLine($all)); setLevel(level-) none = undefined`,
  "py.Enum": "name str; value any",
  "py.Exception": "args any[]",
  ...STANDARD_MEMBERS,
};

/** How the type is written, where "raccoon" exports no such name. */
const SPELLINGS: Record<string, string> = {
  Defs: '#Robot["defs"]',
  Drivetrain: '#Robot["drive"]',
  Odometry: '#Robot["odometry"]',
  Synchronizer: '#Robot["synchronizer"]',
  MotionConfig: '#Robot["motionPidConfig"]',
  AxisLimits: '#Robot["motionPidConfig"]["linear"]',
  Gains: '#Robot["motionPidConfig"]["heading"]',
  Pose: 'ReturnType<#Robot["odometry"]["getPose"]>',
  Distances: 'ReturnType<#Robot["odometry"]["getDistanceFromOrigin"]>',
  KMeansResult: 'ReturnType<#KMeans["fit"]>',
  UIScreen: "#UIScreen<any>",
  CalibrateStep: "#CalibrateStep<any>",
  InputResult: "any",
  EventLoop: "any",
  Logger: "any",
  FollowConfig: "any",
  MotorCalibration: "any",
  AnalogCalibration: "any",
};

export const POSITION_CALLS = readCounterparts(
  "ServoPosition(speed? easing? blocking:flag?) Step; ArmPosition(speed?) Step",
);

export const OBJECTS = new Map(
  Object.entries(MEMBERS).map(([title, members]) => {
    const [name, base] = title.split("<");
    return [name, { base, members: readCounterparts(members) }];
  }),
);

/** The class and those that it extends. A name such as `ServoPreset:claw` stands for one piece of hardware. */
export function libraryAncestors(name: string | undefined): string[] {
  return name
    ? [name, ...libraryAncestors(name.includes(":") ? name.split(":")[0] : OBJECTS.get(name)?.base)]
    : [];
}

export function librarySpelling(name: string): string {
  return SPELLINGS[name] ?? (name.startsWith("py.") ? name : `#${name}`);
}

/** Whether Denkit's class has a member of this name, for its own use or anyone's. */
export function hasOwnUse(className: string | undefined, name: string): boolean {
  const fields = [
    "callSite",
    "anomalyHandler",
    "skipsTiming",
    "stopCondition",
    "stallLimitS",
    "copiedFrom",
    "children",
    "collected",
    "builtStep",
  ];
  const ancestors = libraryAncestors(className);
  if (
    ancestors.includes("Step") && fields.includes(name) ||
    ancestors.includes("UIScreen") && ["result", "cue"].includes(name)
  ) return true;
  if (
    ancestors.includes("CalibrateStep") &&
    ["storeSection", "storeSet", "setupSteps", "collect", "apply"].includes(name)
  ) return true;
  if (ancestors.includes("StepBuilder") && name === "build") return true;
  return name in (Reflect.get(library, className ?? "")?.prototype ?? Object.prototype);
}

export function libraryMember(className: string | undefined, name: string): Counterpart | undefined {
  for (const ancestor of libraryAncestors(className)) {
    const found = OBJECTS.get(ancestor)?.members.get(name);
    if (found) return found;
  }
  return setterOf(className, name);
}

/** A step that drives has a chainable method for each of its options. */
function setterOf(className: string | undefined, name: string): Counterpart | undefined {
  const isSetter = libraryAncestors(className).indexOf("MotionStep") > 0 && /^[a-z]\w*$/.test(name) &&
    hasOwnUse(className, toCamelCase(name));
  if (!isSetter) return undefined;
  const wanted = /side|direction|target/.test(name) ? "choice" : undefined;
  const result = readType("this");
  const parameters = [{
    name: "value",
    option: "value",
    passing: "position" as const,
    isRequired: true,
    wanted,
  }];
  return { name, spelled: toCamelCase(name), result, signature: { text: "value", parameters, result } };
}

export function abstractHooks(className: string | undefined): string[] {
  const names = libraryAncestors(className).flatMap((
    ancestor,
  ) => [...OBJECTS.get(ancestor)?.members.keys() ?? []]);
  const isConcrete = /.Screen$/.test(className ?? "") && className !== "UIScreen";
  return isConcrete ? [] : names.filter((name) => libraryMember(className, name)!.hook === "abstract");
}

/** What the name could mean on an object whose class is not known, or is known only to extend `base`. */
export function libraryMembersNamed(name: string, base?: string): Counterpart[] {
  const isStandIn = (each: string) =>
    each === "EventLoop" || each === "Logger" ||
    each === "UIScreen" && libraryMember("Robot", name)?.signature;
  const classes = [...OBJECTS.keys()].filter((each) =>
    !isStandIn(each) && !STANDARD_CLASSES.has(each) && (!base || libraryAncestors(each).includes(base))
  );
  const listed = classes.flatMap((each) => OBJECTS.get(each)!.members.get(name) ?? []);
  return listed.length > 0 ? listed : classes.flatMap((each) => setterOf(each, name) ?? []).slice(0, 1);
}

/** What the name could mean on a file, a path, a match or the like. */
export function standardMembersNamed(name: string): Counterpart[] {
  return [...STANDARD_CLASSES].flatMap((each) => OBJECTS.get(each)!.members.get(name) ?? []);
}
