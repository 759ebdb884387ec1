import assert from "node:assert/strict";
import { stop, transform } from "esbuild";
import * as raccoon from "../../robot/mod.ts";
import * as events from "../../robot/runtime/screens/events.ts";
import { PAGE, Reference } from "../../tools/step_reference/page.ts";
import { deprecatedExports } from "../../tools/step_reference/declarations.ts";
import { ROBOT_PAGE, writeRobotPage } from "../../tools/step_reference/robot_page.ts";
import { REGENERATE } from "../../tools/step_reference/sentences.ts";
import { REPO } from "../support/files.ts";
import { simulate, tableOf } from "../support/sim.ts";

const reference = new Reference();

Deno.test("docs/steps.md is what the doc comments give", () => {
  assert.ok(Deno.readTextFileSync(PAGE) === reference.write(), `It is out of date. Run: ${REGENERATE}`);
});

Deno.test("docs/robot.md is what the doc comments give", () => {
  assert.ok(
    Deno.readTextFileSync(ROBOT_PAGE) === writeRobotPage(reference),
    `It is out of date. Run: ${REGENERATE}`,
  );
});

Deno.test("every exported value is in the docs, unless it is deprecated, and then it is not", () => {
  const pages = [...Deno.readDirSync(`${REPO}/docs`)].filter(({ name }) => /^(?!vis).*\.md$/.test(name));
  const text = pages.map(({ name }) => Deno.readTextFileSync(`${REPO}/docs/${name}`)).join("\n");
  const code = text.match(/^```[^]*?^```|`[^`\n]+`/gm).join(" ");
  const named = new Set(code.match(/\w+/g));
  assert.deepEqual(Object.keys(raccoon).filter((name) => !named.has(name)), deprecatedExports().sort());
});

Deno.test("each entry of the references begins with a whole sentence", () => {
  assert.deepEqual(reference.write().match(/^`[^`\n]+`: .*/gm), null);
  assert.deepEqual(writeRobotPage(reference).match(/^(- )?`[^`\n]+`: .*/gm), null);
});

Deno.test("every public function is in the reference, with a text and an example", () => {
  // A screen's decorators are no steps, and docs/touchscreen.md has them.
  const decorators = Object.keys(events);
  const documented = reference.entries.filter(({ text, example }) => text && example).map(({ name }) =>
    raccoon[name]
  );
  const missing = Object.keys(raccoon).filter((name) =>
    /^[a-z]/.test(name) && typeof raccoon[name] === "function" && !documented.includes(raccoon[name]) &&
    !reference.isInternal(name) &&
    !decorators.includes(name)
  );
  assert.deepEqual(missing, []);
});

/** The mecanum test robot, with all the hardware that the examples name. */
function addHardware({ definitions, physical }) {
  const positions = { open: 40, closed: 140, up: 20, down: 160 };
  Object.assign(definitions, {
    claw_servo: { ...definitions.claw, port: 2, positions },
    arm_servo: { ...definitions.claw, port: 3, positions },
    arm: { type: "ArmChain", servos: ["claw", "arm_servo"], positions: { home: [0, 0], reach: [90, 45] } },
    rear_ir: { type: "IRSensor", port: 2 },
    rear: { ...definitions.front, left: undefined, right: "rear_ir" },
    distance_sensor: { type: "ETSensor", port: 3 },
    wait_for_light_sensor: { type: "AnalogSensor", port: 4 },
  });
  physical.sensors.rear_ir = { forwardCm: -10, strafeCm: -5, clearanceCm: 0.5 };
}

const lines = [40, 100, 160].flatMap((at) => [["line", at, 0, at, 200], ["line", 0, at, 200, at]]);
const TABLE = {
  robot: "mecanum",
  configure: addHardware,
  map: tableOf(lines, 200, 200),
  start: [70, 70, 0],
  calibration: { "analog-sensor": { port3_basket: { target_value: 900 } } },
};

// Those of tests run in tests/cli/raccoon/test_test.ts, and those that read a project's files need such files.
const NEEDS_PROJECT = /\btest\(|TableMap\.load|readProjectFile|serviceChannel/;

Deno.test("every example builds, and the step that it ends with runs", async () => {
  const failures = [];
  const steps = new Set();
  for (
    const { name, example } of reference.entries.filter(({ example }) =>
      example && !NEEDS_PROJECT.test(example)
    )
  ) {
    try {
      const { code } = await transform(example.replace(/^export /gm, ""), { loader: "ts", target: "es2022" });
      const evaluate = new Function(...Object.keys(raccoon), "Defs", `return eval(${JSON.stringify(code)});`);
      const mission = (Defs) => {
        const value = evaluate(...Object.values(raccoon), Defs);
        if (!(value instanceof raccoon.Step)) return [];
        steps.add(name);
        return raccoon.timeout(value, 15);
      };
      await simulate(mission, TABLE);
    } catch (error) {
      failures.push(`${name}: ${error.message}`);
    }
  }
  await stop();
  assert.deepEqual(failures, []);
  assert.ok(steps.size > 100, `only ${steps.size} examples are steps`);
});
