import assert from "node:assert/strict";
import { loadProject } from "../../../robot/config/load.ts";
import { allWidgets, enabledButtons } from "../../../robot/io/widget_data.ts";
import { runParts } from "../../../robot/onboard/checkup/checkup.ts";
import { CHECKUP_PARTS } from "../../../robot/onboard/checkup/parts.ts";
import { Student } from "../../../robot/onboard/checkup/student.ts";
import { Wiring, writeChanges } from "../../../robot/onboard/checkup/wiring.ts";
import { SessionStoppedError } from "../../../robot/onboard/supervisor/manual_session.ts";
import { tempDir } from "../../support/files.ts";
import { robotConfig, TEST_ROBOT_YAML } from "../../support/sim.ts";

const READING_S = 0.05;
const WHEELS = {
  differential: ["Left wheel", "Right wheel"],
  mecanum: ["Front left wheel", "Front right wheel", "Back left wheel", "Back right wheel"],
};

/**
 * A robot on a desk, and a student who says what they see. `plugs` is where its devices really are, by name, with
 * null for one that is unplugged. The other options are what is broken.
 */
async function doCheckup(robot, options = {}) {
  const { parts = CHECKUP_PARTS, plugs = {}, counterSign = 1, samplesPerSecond = 238, gyroScale = 1 } =
    options;
  const config = robotConfig(robot);
  const real = (name) =>
    plugs[name] === null ? { port: -1 } : { ...config.definitions[name], ...plugs[name] };
  const namesOf = (type) =>
    Object.keys(config.definitions).filter((name) => config.definitions[name].type === type);
  const on = (type, port) => namesOf(type).find((name) => real(name).port === port);
  const state = { timeS: 0, counters: [0, 0, 0, 0], analog: [200, 200, 200, 200, 200, 200], headingDeg: 0 };
  const runs = [];
  const seen = { shares: [] };
  let presses = [];
  let pending;

  function advance() {
    state.timeS += READING_S;
    runs.forEach(({ units, endS }, port) => {
      const name = on("Motor", port);
      if (!name || state.timeS > endS + 1e-6) return;
      state.counters[port] += Math.round(counterSign * units * samplesPerSecond * READING_S);
      const forward = real(name).inverted ? -units : units;
      const wheel = config.drive.motors.indexOf(name);
      Object.assign(seen, { motor: WHEELS[robot][wheel] ?? name, isForward: forward > 0 });
      if (wheel < 0) return;
      seen.shares[wheel] = Math.sign(forward);
      const leverM = robot === "mecanum" ? 0.28 * 2 : 0.16;
      const turnRadPerS = (wheel % 2 ? 1 : -1) * forward * 0.004 * 0.035 / leverM;
      state.headingDeg += gyroScale * turnRadPerS * READING_S * 180 / Math.PI;
    });
  }

  function answerTo(text, labels) {
    const name = Object.keys(config.definitions).find((name) => text.includes(` ${name}`));
    if (text.startsWith("Press")) {
      const port = name ? real(name).port : 10;
      presses = port < 0 ? [] : [0, 1 << port, 0];
      return port < 0 ? labels[0] : undefined;
    }
    if (text.includes("over white")) state.analog.fill(options.irReversed ? 3000 : 200);
    if (text.includes("over black") && real(name).port >= 0) {
      state.analog[real(name).port] = options.irReversed ? 200 : 3000;
      if (options.coversAll) state.analog.fill(3000);
    }
    if (text.includes("quarter turn to the left") && labels[0] === "Done") state.headingDeg += 90 * gyroScale;
    if (text.includes("just moved")) return seen.motor;
    if (text.includes("top of the wheel") || text.includes("second way")) {
      return labels[seen.isForward !== (seen.motor === options.misjudges) ? 0 : 1];
    }
    if (text.includes("waved")) return seen.servo ?? "None of these";
    if (text.includes("robot drive")) {
      const wanted = labels[0] === "Forward" ? seen.shares.map(() => 1) : [-1, 1, 1, -1];
      const match = seen.shares.reduce((sum, share, wheel) => sum + share * wanted[wheel], 0) / wanted.length;
      const sign = labels[0] !== "Forward" && options.rollersWrong ? -1 : 1;
      return labels[match === sign ? 0 : match === -sign ? 1 : 2];
    }
    if (labels.includes("Try again") && options.onFailure?.(plugs)) return "Try again";
    return labels.at(-1);
  }

  const hardware = {
    reading() {
      advance();
      // A finger takes a moment.
      if (pending && state.timeS >= pending.atS) student.take(pending);
      if (state.timeS > (options.stopsAtS ?? 600)) student.stop();
      const loop = { ticks: 1000, overruns: options.overruns ?? 0, busyP50Ms: 4 };
      const noise = [Math.round(state.timeS * 100)];
      const digitalBits = presses.shift() ?? 0;
      return Promise.resolve(
        structuredClone({ ...state, digitalBits, gyroRaw: noise, accelRaw: noise, loop }),
      );
    },
    command({ type, port, percent, speedUnits, seconds, pulseUs }) {
      if (type === "nudge") runs[port] = { units: speedUnits ?? percent * 20, endS: state.timeS + seconds };
      else if (pulseUs > 0) seen.servo = on("Servo", port);
    },
    [Symbol.asyncDispose]() {
      for (let left = options.runsOn ? 30 : 0; left > 0; left--) advance();
      runs.length = 0;
      return Promise.resolve();
    },
  };
  const student = new Student(hardware, ({ id, body }) => {
    const labels = enabledButtons(body).map(({ label }) => label);
    const { text } = allWidgets(body).find(({ widget }) => widget === "Text");
    const buttonId = labels.length > 0 ? answerTo(text, labels) : undefined;
    assert.ok(buttonId === undefined || labels.includes(buttonId), `${buttonId} is among ${labels}`);
    pending = buttonId && { action: "click", screenId: id, buttonId, atS: state.timeS + 0.3 };
  });
  const results = {};
  const wiring = new Wiring(config);
  const record = (result) => results[result.name] = result;
  await runParts({ student, wiring, record, openHardware: () => Promise.resolve(hardware) }, parts);
  const notOk = Object.values(results).filter(({ status }) => status !== "ok");
  return {
    results,
    wiring,
    complaints: notOk.map(({ name, status, detail }) => `${status} ${name}: ${detail}`),
    changes: wiring.changes().map(({ name, key, to }) => `${name}.${key}=${to}`),
  };
}

Deno.test("a checkup of a robot that is wired as written passes every step, and changes nothing", async () => {
  await Promise.all(["differential", "mecanum"].map(async (robot) => {
    const { results, complaints, changes } = await doCheckup(robot);
    assert.deepEqual([complaints, changes], [[], []]);
    const devices = ["bumper", "left_ir", "right_ir", "claw", "arm", "left_motor", "fourth_motor"];
    const others = [
      "Robot's button",
      "Speed control",
      "Loop",
      "Safety stop",
      "Gyro",
      "Turning",
      "Driving forward",
    ];
    assert.deepEqual([...devices, ...others].filter((name) => !results[name]), []);
    assert.equal("Driving left" in results, robot === "mecanum");
  }));
});

Deno.test("a checkup finds every port and direction, drives with them, and writes them beside the comments", async () => {
  const plugs = {
    left_motor: { port: 1, inverted: true },
    right_motor: { port: 3, inverted: false },
    third_motor: { inverted: true },
    fourth_motor: { port: 0 },
    claw: { port: 1 },
    arm: { port: 3 },
    bumper: { port: 7 },
    left_ir: { port: 1 },
    right_ir: { port: 5 },
  };
  await Promise.all(["differential", "mecanum"].map(async (robot) => {
    const { complaints, wiring } = await doCheckup(robot, { plugs });
    assert.deepEqual(complaints, []);
    const yaml = TEST_ROBOT_YAML[robot].replace("  claw:", "  # The grabber\n  claw:");
    using project = tempDir({ "raccoon.project.yml": yaml });
    writeChanges(project.path, wiring.changes());
    const { definitions } = loadProject(project.path).config;
    for (const [name, place] of Object.entries(plugs)) {
      assert.deepEqual(definitions[name], { ...wiring.config.definitions[name], ...place });
    }
    assert.match(project.read("raccoon.project.yml"), /# The grabber\n {2}claw:/);
  }));
});

Deno.test("each step of a checkup can fail", async () => {
  const cases = [
    [["sensors"], { plugs: { bumper: null } }, /^failed bumper: no digital port changed$/],
    [["sensors"], { plugs: { right_ir: null } }, /^failed right_ir: no analog port changed$/],
    [["sensors"], { plugs: { right_ir: { port: 0 } } }, /^failed right_ir: .*port 0.*left_ir$/],
    [["sensors"], { irReversed: true }, /^failed left_ir: port 0 reads less over black/],
    [["sensors"], { coversAll: true }, /^failed left_ir: ports 0 and 1 both changed/],
    [
      ["motors", "drive"],
      { plugs: { right_motor: null } },
      /^failed right_motor: no port.*\nfailed Driving: left out/,
    ],
    [
      ["motors"],
      { counterSign: -1 },
      /^failed left_motor: with 40 % on port 0, the ports counted -\d+, 0, 0, 0/,
    ],
    [["motors"], { samplesPerSecond: 218 }, /^failed Speed control: the board takes 218 samples/],
    [["motors"], { overruns: 50 }, /^warning Loop: 50 of 1000/],
    [["motors"], { runsOn: true }, /^failed Safety stop: the wheel ran on for 1\.\d+ s/],
    [["servos"], { plugs: { claw: null } }, /^failed claw: no port moved it$/],
    [["gyro"], { gyroScale: -1 }, /^failed Gyro: .* measured -90°$/],
    [["gyro"], { gyroScale: 2 }, /^failed Gyro: .* measured 180°$/],
    [["motors", "drive"], { misjudges: "Front left wheel" }, /^failed Turning.*\nfailed Driving forward/],
    [["drive"], { rollersWrong: true }, /^failed Driving left: it drove to its right/],
    [["drive"], { gyroScale: 0.7 }, /^warning Turning/],
  ];
  await Promise.all(cases.map(async ([parts, options, expected]) => {
    assert.match((await doCheckup("mecanum", { parts, ...options })).complaints.join("\n"), expected);
  }));
});

Deno.test("the wrong polarity fails the checkup's drive", async () => {
  const plugs = { left_motor: { inverted: true }, right_motor: { inverted: false } };
  const { complaints } = await doCheckup("differential", { parts: ["drive"], plugs });
  assert.match(
    complaints.join("\n"),
    /^failed Turning: .* measured -\d+°\nfailed Driving forward: it drove backward/,
  );
});

Deno.test("a step that failed can be tried again, once the plug is in", async () => {
  for (const [part, name] of [["motors", "left_motor"], ["servos", "claw"], ["sensors", "left_ir"]]) {
    const onFailure = (plugs) => delete plugs[name];
    const { complaints, changes } = await doCheckup("differential", {
      parts: [part],
      plugs: { [name]: null },
      onFailure,
    });
    assert.deepEqual([complaints, changes], [[], []]);
  }
});

Deno.test("a device that was not found gives up its port to one that was", async () => {
  const { changes } = await doCheckup("differential", {
    parts: ["servos"],
    plugs: { claw: { port: 1 }, arm: null },
  });
  assert.deepEqual(changes, ["claw.port=1", "arm.port=0"]);
});

Deno.test("Stop ends a checkup at any moment", async () => {
  for (const stopsAtS of [0.1, 1, 4, 5.2]) {
    await assert.rejects(doCheckup("differential", { stopsAtS }), SessionStoppedError);
  }
});
