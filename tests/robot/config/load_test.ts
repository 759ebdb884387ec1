import assert from "node:assert/strict";
import { join } from "node:path";
import { encodeText } from "../../../host/base/text_file.ts";
import { findProjectRoot, loadConnection, loadProject } from "../../../robot/config/load.ts";
import { findRunConfiguration } from "../../../robot/config/run_configurations.ts";
import { BUILT_IN_ROBOTS, HAS_SAMPLES, robotFolder, SAMPLES, tempDir } from "../../support/files.ts";
import { assertAllMatch, DEMO, demoProject, describe, problemsIn, snapshot } from "./projects.ts";

const ROOT = "raccoon.project.yml";
const adding = (text) => ["format_version: 2\n", `format_version: 2\n${text}\n`];

function refused(changes, ...patterns) {
  using dir = demoProject(changes);
  assertAllMatch(problemsIn(dir, () => loadProject(dir.path)), patterns);
}

function loaded(changes, ...warnings) {
  using dir = demoProject(changes);
  const project = loadProject(dir.path);
  assertAllMatch(describe(dir, project.warnings), warnings);
  return project;
}

Deno.test("a project loads as plain data, with defaults, locations and the files it read", () => {
  const project = loadProject(findProjectRoot(join(DEMO, "src/missions")));
  const { config } = project;
  assert.deepEqual(JSON.parse(JSON.stringify(project)), project);
  assert.deepEqual(project.warnings, []);
  assert.equal(project.files.length, 9);
  assert.deepEqual(config.drive.motors, ["left_motor", "right_motor"]);
  assert.equal(config.drive.trackWidthM, 0.16);
  assert.equal(config.motion.distance.integralMin, -10);
  assert.deepEqual(config.physical.sensors.front_left_ir_sensor, {
    forwardCm: 10,
    strafeCm: 5,
    clearanceCm: 0.5,
  });
  assert.deepEqual(config.simulation.startPose, { xCm: 25, yCm: 25, headingDeg: 0 });
  assert.deepEqual(config.startLight, { mode: "auto", dropFraction: 0.15 });
  assert.deepEqual(config.locations["definitions.left_motor.port"], {
    file: join(DEMO, "config/motors.yml"),
    line: 5,
  });
});

Deno.test("a folder outside any project says how to make one", () => {
  using dir = tempDir();
  assert.throws(() => findProjectRoot(dir.path), { fix: /raccoon create project/ });
});

Deno.test("the built-in robots load, with the groups that their sensors' names make", () => {
  for (const [index, name] of BUILT_IN_ROBOTS.entries()) {
    const { config, warnings } = loadProject(robotFolder(name));
    assert.deepEqual([warnings.length, config.drive.motors.length], [index, 2 + 2 * index]);
    assert.deepEqual([config.definitions.front.right, config.startLight], ["front_right_ir", null]);
  }
});

Deno.test("the real teams' robots load", { ignore: !HAS_SAMPLES }, () => {
  const [cone, packing, example] = ["cone-bot", "packing-bot", "example"].map((name) => {
    return loadProject(join(SAMPLES, "robots", name));
  });
  assert.deepEqual([cone.warnings, example.warnings], [[], []]);
  assert.match(packing.warnings[0].message, /A turn at 2.34 rad\/s/);
  assert.deepEqual(packing.config.drive.motors.slice(2), ["rear_left_motor", "rear_right_motor"]);
  assert.equal(packing.config.definitions.front_left_motor.ticksToRad, 1.765824883940979e-5);
  assert.equal(packing.config.physical.tableMap.version, 1);
  assert.equal(example.config.definitions.front.right, "front_right_ir_sensor");
  assert.equal(example.config.startLight, null);
});

Deno.test("all mistakes are reported at once, each in the file and line that hold it", () => {
  refused(
    {
      "config/motors.yml": ["port: 1", "port: 0"],
      "config/servos.yml": ["port: 1", "port: 4"],
      "config/hardware.yml": ["left: front_left_ir_sensor", "left: front_lft_ir_sensor"],
      "config/robot.yml": ["0.035", "0,035"],
    },
    /^config\/hardware.yml:21 There is no definition .* Did you mean "front_left_ir_sensor"/,
    /^config\/motors.yml:12 right_motor and left_motor both use motor port 0/,
    /^config\/servos.yml:10 .* from 0 to 3, not "4"/,
    /^config\/robot.yml:6 .* decimals with a point/,
  );
});

Deno.test("one mistake gives one message", () => {
  const cases = [
    ["config/robot.yml", "shutdown_in: 118", "", /robot.yml:3 robot.shutdown_in is missing/],
    ["config/robot.yml", "differential", "diferential", /robot.yml:5 .* Did you mean "differential"/],
    [
      "config/robot.yml",
      "right_motor: right_motor",
      "right_motor: arm_servo",
      /:9 "arm_servo" is of type Servo/,
    ],
    [
      "config/robot.yml",
      "right_motor: right_motor",
      "right_motor: left_motor",
      /:9 left_motor drives two wheels/,
    ],
    ["config/robot.yml", "practice-table", "nowhere", /:48 Cannot find the table map/],
    ["config/robot.yml", "kp: 6.0", "kp: .nan", /:13 .* must be a number/],
    ["config/motors.yml", "  port: 0", "\tport: 0", /motors.yml:5 This line is indented with a tab/],
    ["config/motors.yml", "  port: 0", "  port: 0\n  port: 2", /motors.yml:6 "port" is given twice/],
    ["config/motors.yml", "type: Motor", "type: motor", /motors.yml:4 .* Did you mean "Motor"/],
    ["config/motors.yml", "left_motor:", "<<<<<<< HEAD\nleft_motor:", /motors.yml:3 .* git merge/],
    ["config/servos.yml", "up:", "45deg:", /servos.yml:6 "45deg" cannot be a name/],
    ["config/hardware.yml", "servos.yml", "servo.yml", /hardware.yml:25 Cannot find the included file/],
    [
      "config/hardware.yml",
      "!include-merge servos",
      "!include servos",
      /_servos is not a definition .*merge/,
    ],
    ["config/hardware.yml", "button:", "knob:", /no definition named button/],
    ["config/hardware.yml", "DigitalSensor\n  port: 10", "IMU", /:3 button must be of type DigitalSensor/],
    ["config/missions.yml", "- M02FetchCubeMission", "-M02FetchCubeMission", /missions.yml:4 /],
    [ROOT, "name: DemoBot", "name: !!omap [a: 1]", /yml:1 name must be text/],
    [ROOT, "name: DemoBot", 'name: " "', /yml:1 name is blank/],
  ];
  for (const [file, old, now, pattern] of cases) refused({ [file]: [old, now] }, pattern);
});

Deno.test("include cycles, alias bombs and deep nesting are refused", () => {
  refused(
    { "config/servos.yml": "_again: !include-merge hardware.yml" },
    /servos.yml:1 The includes form a cycle/,
  );
  const levels = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`);
  refused({ [ROOT]: adding(["a0: &a0 x", ...levels].join("\n")) }, /yml:\d+ The configuration grows past/);
  refused({ [ROOT]: adding("loop: &loop [*loop]") }, /yml:4 The configuration grows past/);
  refused(
    { [ROOT]: adding(`deep: ${"[".repeat(5000)}${"]".repeat(5000)}`) },
    /yml:4 .*(too deeply|grows past)/,
  );
});

Deno.test("settings that are allowed but suspicious give warnings", () => {
  const robot = (old, now, ...warnings) => loaded({ "config/robot.yml": [old, now] }, ...warnings);
  robot("acceleration: 0.6", "acceleration: 0", /robot.yml:24 .* is 0, so the robot cannot drive/);
  robot("max_velocity: 2.4", "max_velocity: 3.3", /robot.yml:27 A turn at 3.3 rad\/s/);
  robot("deceleration: 0.8", "decelleration: 0.8", /:25 .* Did you mean "deceleration"/);
  robot("name: front_left_ir_sensor", "name: front_left_ir", /:39 .* skipped/);
  robot("wheel_radius: 0.035", "wheel_radius: 3.5", /:6 wheel_radius is 3.5 metres/);
  loaded({ "config/motors.yml": ["1.8e-05", "400000"] }, /motors.yml:8 .* count of ticks .* 1.570796e-5/);
  loaded({ "config/missions.yml": [": setup", ": setpu"] }, /missions.yml:2 .* Did you mean "setup"/);
  loaded({ "config/servos.yml": ["up: 140", "offset: 5"] }, /servos.yml:6 .* hides the servo's own offset/);
  const twice = loaded(
    { "config/missions.yml": "- A: setup\n- B\n- C: {kind: Setup}" },
    /missions.yml:1 A never runs/,
  );
  assert.deepEqual(twice.config.missions.map(({ name, role }) => name + role), ["Bmain", "Csetup"]);
});

Deno.test("spellings that the two YAML versions disagree on mean what a team intends", () => {
  const { config } = loaded({
    [ROOT]: ["DemoBot", "007"],
    "config/motors.yml": `left_motor: &motor
  type: raccoon.hal.Motor
  port: "0"
  inverted: yes
  calibration: {ticks_to_rad: 1e-05, bemf_offset: -3, pid: {kp: 1}}
right_motor: {<<: *motor, port: 1, inverted: off}`,
    "config/servos.yml": "arm: {type: Servo, port: 0, positions: {off: -30, on: 1_00, true: 010}}\n" +
      "bare: {type: Servo, port: 1, offset: 5}",
  });
  const { left_motor, right_motor, arm, bare } = config.definitions;
  assert.equal(config.name, "007");
  assert.deepEqual([left_motor.inverted, right_motor.inverted, right_motor.ticksToRad], [true, false, 1e-5]);
  assert.deepEqual(arm.positions, { off: -30, on: 100, true: 10 });
  assert.equal(bare.offsetDeg, 0);
});

Deno.test("a merged definition wins over an inline one, and an empty include is nothing", () => {
  const { config } = loaded(
    {
      "config/hardware.yml": ["imu:\n  type: IMU", "left_motor: {type: Motor, port: 3}"],
      "config/servos.yml": "# none yet",
      "config/missions.yml": "",
    },
    /hardware.yml:5 "left_motor" has no effect here/,
  );
  assert.deepEqual([config.definitions.left_motor.port, config.definitions.imu, config.missions], [0, {
    type: "IMU",
  }, []]);
});

Deno.test("files load alike however an editor saved them", () => {
  using dir = demoProject();
  const clean = loadProject(dir.path);
  const originals = Object.entries(snapshot(dir)).filter(([name]) => /yml$|ftmap$/.test(name));
  const savings = [
    (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    (text) => text.replaceAll("\n", "\r"),
    (text) => text.replaceAll("\n", " \t\n").trimEnd(),
    (text) => text.replaceAll(": ", ":\t"),
    (text) => text.replaceAll("  ", "\u00a0\u00a0"),
    (text) => text.replace("!include config/", "!include config\\"),
    (text) => encodeText({ text, encoding: "utf-16le", hasBom: true }),
    (text) => encodeText({ text, encoding: "windows-1252", hasBom: false }),
  ];
  for (const save of savings) {
    for (const [name, text] of originals) dir.write(name, save(text));
    assert.deepEqual(loadProject(dir.path), clean, String(save));
  }
});

Deno.test("a project's run configuration replaces the built-in one, and a misspelt one is refused", () => {
  const project = loaded({
    [ROOT]: adding(`hidden_run_configurations: [simulated]
run_configurations:
  Dev: {name: dev, debug: true, record_hz: , env: {LEVEL: 3}, args: [--seed, 4]}
  empty:
services:
  camera: {module: src.camera, watch: src/camera.py}`),
  });
  assert.deepEqual(Object.keys(project.runConfigurations), ["default", "Dev", "empty"]);
  const { dev, debug, env, args } = findRunConfiguration(project, "DEV");
  assert.deepEqual({ dev, debug, env, args }, {
    dev: false,
    debug: true,
    env: { LEVEL: "3" },
    args: ["--seed", "4"],
  });
  assert.throws(() => findRunConfiguration(project, "emtpy"), { why: /default, Dev, empty/, fix: /"empty"/ });
  assert.deepEqual([project.services.camera.watch, project.services.camera.restart], [
    ["src/camera.py"],
    "always",
  ]);
  refused(
    {
      [ROOT]: adding(
        "run_configurations: {sim: {target: simulate}}\nservices: {both: {module: a, command: b}}",
      ),
    },
    /yml:4 .* Did you mean "simulated"/,
    /yml:5 .* exactly one/,
  );
});

Deno.test("the connection is readable while the rest of the project is broken", () => {
  using dir = demoProject({ "config/robot.yml": "a: [", "config/connection.yml": "pi_address: 127.0.0.1" });
  assert.equal(loadConnection(dir.path).piAddress, "127.0.0.1");
});

Deno.test("a misspelt start light gets a warning, and other light sensors get none", () => {
  const named = (name) => ({ "config/hardware.yml": ["wait_for_light_sensor", name] });
  for (const name of ["wait_for_ligth_sensor", "waitForLightSensor", "wait_for_light"]) {
    loaded(named(name), /hardware.yml:\d+ .* the button starts the match +Name it wait_for_light_sensor/);
  }
  loaded(named("front_light_sensor"));
});

Deno.test("a required key that is misspelt is named as such", () => {
  refused(
    { "config/robot.yml": ["wheel_radius", "wheel_raduis"] },
    /robot.yml:6 .*wheel_radius is missing +Write "wheel_radius" in place of "wheel_raduis"/,
  );
});

Deno.test("a simulation file that nothing includes gets a warning", () => {
  loaded(
    { [ROOT]: ["simulation: !include", "# simulation: !include"] },
    /raccoon.project.yml:1 config.simulation.yml has no effect.*"simulation: !include config.simulation.yml"/,
  );
});
