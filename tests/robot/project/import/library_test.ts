// The importer's tables against the library: every call that they allow must type-check and build.
import assert from "node:assert/strict";
import { OBJECTS } from "../../../../robot/project/import/library/objects.ts";
import { RACCOON_CLASSES, RACCOON_FUNCTIONS } from "../../../../robot/project/import/library/raccoon.ts";
import { denkit } from "../../../support/cli.ts";
import { assertTypeChecks, importInto, missionOf, pythonProject } from "../../../support/python_project.ts";

/** A fitting argument, by the parameter's name. The first pattern that matches counts. */
const SAMPLES = [
  [/^back_sensor$/, "Defs.rear_ir"],
  [/^right_sensor$|^sensor_b$/, "Defs.front.right"],
  [/sensor(_a)?$/, "Defs.front.left"],
  [/sensors$/, "[Defs.front.left]"],
  [/^servo$/, "Defs.claw_servo"],
  [/^motor$/, "Defs.front_left_motor"],
  [/^robot$/, "robot"],
  [/^(steps|setup_steps)$/, "[drive_forward(5)]"],
  [/^(step|args|task|fallback|callback_or_step)$|_step$/, "wait_for_seconds(1)"],
  [/^(until|condition)$/, "after_cm(5)"],
  [/^(factory|action)$/, "lambda robot: stop()"],
  [/^fn$/, "lambda robot: True"],
  [/^velocity_fn$/, "lambda robot, dt: (1, 0, 0)"],
  [/^waypoints$/, "(10, 0), (20, 10)"],
  [/^(side|correction_side)$/, "LineSide.RIGHT"],
  [/direction$/, '"left"'],
  [/^target$/, "SurfaceColor.WHITE"],
  [/^origin$/, "HeadingOrigin.STEP_START"],
  [/^mode$/, "StopMode.OFF"],
  [/^easing$/, "Easing.LINEAR"],
  [/^require_axes$/, "[CalibrationAxis.FORWARD]"],
  [/axes$/, '["forward"]'],
  [/(sets|options|choices)$/, '["default"]'],
  [/^(motor_ports|speeds|distances_cm|samples|values|ports|data)$/, "[1]"],
  [/^param$/, "NumberParam(1, key='k')"],
  [/^params$/, "[(NumberParam(1, key='k'), 'K')]"],
  [/^(children|left|right)$/, '[Text("a")]'],
  [/^child$/, 'Text("a")'],
  [/^rows$/, '[("a", "b", None)]'],
  [/^thresholds$/, '[(1, "b", "red")]'],
  [/^ratio$/, "(1, 2)"],
  [/^screen$/, 'ProgressScreen("a")'],
  [/^v_body$/, "ChassisVelocity(1, 0, 0)"],
  [/^sensor_type$/, '"analog"'],
  [/^up_axis$/, '"z"'],
  [/^confirm_style$/, '"primary"'],
  [
    /^(tune_|show_|is_|manual_|allow_|persist|calibrate_)|^(blocking|negate|propagate|pressed|hard|backward|absolute(_heading)?|optimize|bold|muted|glow|animated|disabled|moving|scoped|step_confirm|cut_until|hold_heading|heading_hold)$|_correction$/,
    "True",
  ],
  [/^spline$/, "False"],
  [
    /(name|label|title|text|message|prompt|color|id|icon)$|^(var|equals|unit|msg|section|store_section|store_set|key|placeholder|status|source)$/,
    '"a"',
  ],
  [/^(port|iterations|sweeps|flex|hard)$|count$|trials$/, "1"],
  [
    /^(max|max_value|max_percent|max_points|enter_deg|corner_cut_cm|power_percent|characterize_power_percent|exit_deg|start_percent)$/,
    "20",
  ],
  [/speed|threshold$|^k[pid]$|alpha$|smoothing|fraction$|^forward$/, "0.5"],
  [/^integral_min$|^output_min$/, "-1"],
];

/** Where the parameter's name alone does not tell. */
const EXCEPTIONS = {
  "if_then.condition": "lambda robot: True",
  "wait_for_digital.sensor": "Defs.button",
  "on_digital.sensor": "Defs.button",
  "smooth_path.steps": "drive_forward(5), turn_left(9)",
  "align_to_wall_resync.direction": "WallDirection.BACKWARD",
  "set_odometry_source.source": "OdometrySource.INTERNAL",
  "Text.size": '"large"',
  "Text.align": '"left"',
  "Row.align": '"center"',
  "Column.align": '"center"',
  "HintBox.style": '"normal"',
  "Button.style": '"primary"',
  "Checkbox.value": "True",
  "Dropdown.value": '"default"',
  "TextInput.value": '"a"',
  "TextInputScreen.default": '"a"',
  "input_text.default": '"a"',
  "after_forward_cm.absolute": "False",
  "after_lateral_cm.absolute": "False",
  "store.data": '{"a": 1}',
  "until.value": "after_cm(5)",
  "set_gains.kp": "1",
  "calibrate_deadzone.max_percent": "30",
  "forward_single_lineup.entry_threshold": "0.7",
  "backward_single_lineup.entry_threshold": "0.7",
  "PidController.config": "PidConfig(1)",
};

/** A call with all arguments by name, or as many as can be by position. */
function callOf(name, { parameters }, byName) {
  const usable = parameters.filter(({ passing }) => passing !== "unsupported");
  const firstNamed = byName
    ? 0
    : parameters.findIndex((each) => each.passing === "unsupported" || each.passing === "rest");
  const args = usable.map((parameter) => {
    const value = EXCEPTIONS[`${name}.${parameter.name}`] ?? SAMPLES.find(([pattern]) =>
      pattern.test(parameter.name)
    )?.[1] ?? "2";
    const isNamed = parameter.passing !== "rest" && firstNamed >= 0 &&
      parameters.indexOf(parameter) >= firstNamed;
    return isNamed ? `${parameter.name}=${value}` : value;
  });
  return `${name}(${args.join(", ")})`;
}

const callsOf = (entries) =>
  entries.flatMap(({ name, signature }) => [true, false].map((byName) => callOf(name, signature, byName)));
const functions = [...RACCOON_FUNCTIONS.values()].filter(({ signature, name }) =>
  signature && !/Follow$/.test(name)
);
const isStep = ({ result }) =>
  /^(Step|MotionStep|Drive\w*|Turn\w*|Arc|Goto|Spline|WallAlign|SmoothPath|\w*Lineup|\w*LineFollow)$/.test(
    result.name,
  );

Deno.test("every function and class of the tables converts and type-checks, and every step builds", async () => {
  const classes = [...RACCOON_CLASSES.values()].filter(({ name, signature }) =>
    signature.parameters.length > 0 && signature.parameters[0].passing !== "unsupported" &&
    !/^(CalibrateStep|\w+Motion|\w+InputScreen)$/.test(name)
  );
  const others = callsOf([
    ...functions.filter((each) => !isStep(each) && !/^on_/.test(each.name)),
    ...classes,
  ]);
  const conditions = callsOf(functions.filter(({ result }) => result.name === "StopCondition")).map((call) =>
    `wait_for(${call})`
  );
  const steps = ["mark_heading_reference()", ...callsOf(functions.filter(isStep)), ...conditions];
  assert.ok(steps.length > 250 && others.length > 100);
  using project = pythonProject({
    "src/missions/only.py": missionOf(
      `\n${steps.join(",\n")}\n`,
      `from raccoon.all import ${functions.map(({ name }) => name)}\ndef others(robot):\n    ${
        others.join("\n    ")
      }`,
    ),
  });
  assert.deepEqual((await importInto(project)).problems, []);
  await assertTypeChecks(project);
  const { code, stderr } = await denkit(["raccoon", "validate"], { cwd: project.path });
  assert.equal(code, 0, stderr);
  assert.doesNotMatch(stderr, /has no option|takes no/);
});

/** A Python expression that has each type. The others are named in an annotation. */
const INSTANCES = {
  Defs: "robot.defs",
  Drivetrain: "robot.drive",
  Odometry: "robot.odometry",
  Synchronizer: "robot.synchronizer",
  Pose: "robot.odometry.get_pose()",
  Distances: "robot.odometry.get_distance_from_origin()",
  MotionConfig: "robot.motion_pid_config",
  AxisLimits: "robot.motion_pid_config.linear",
  Gains: "robot.motion_pid_config.heading",
  Robot: "robot",
  SensorPosition: "robot.sensor_position(Defs.left_ir)",
  KMeansResult: "KMeans().fit([1])",
  WatchdogManager: "get_watchdog_manager(robot)",
  WallAlign: "wall_align_forward()",
  BumpResult: "wall_align_forward().bump_result",
  DriveUntilImpact: "DriveUntilImpact()",
  ImpactResult: "DriveUntilImpact().impact_result",
  LineFollowBuilder: "line_follow()",
  SmoothPath: "optimize([])",
  ServoPosition: "Defs.claw_servo.closed",
  LinearConfig: "LinearMotionConfig()",
};

Deno.test("every member of the tables converts and type-checks", async () => {
  const named = [...OBJECTS].filter(([name]) => name in INSTANCES || RACCOON_CLASSES.has(name));
  const code = named.map(([name, { members }], index) => {
    const uses = [...members.values()].filter(({ hook, name }) =>
      !hook && !/^(get_service|show|run_with_ui|_render_screen)$/.test(name)
    )
      .flatMap((member) => member.signature ? callsOf([member]) : [member.name]);
    const [parameter, owner] = name in INSTANCES ? ["", INSTANCES[name]] : [`, it: ${name}`, "it"];
    return `async def use${index}(robot${parameter}):\n    return [${
      uses.map((use) => `${owner}.${use}`).join(",\n")
    }]`;
  });
  assert.ok(code.length > 50);
  using project = pythonProject({ "src/missions/only.py": missionOf("", code.join("\n\n")) });
  assert.deepEqual((await importInto(project)).problems, []);
  await assertTypeChecks(project);
});
