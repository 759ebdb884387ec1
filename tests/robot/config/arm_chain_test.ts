import assert from "node:assert/strict";
import * as fc from "fast-check";
import { solveArm, tipPosition } from "../../../robot/config/arm/kinematics.ts";
import { parseCondition } from "../../../robot/config/arm/zone_condition.ts";
import { loadProject } from "../../../robot/config/load.ts";
import { assertAllMatch, demoProject, describe, problemsIn } from "./projects.ts";

function armProject(lines) {
  const arm = `arm:
  type: ArmChain
  joints:
    - {servo: arm_servo, length_cm: 10, axis: [0, 0, 1]}
    - {servo: claw_servo, length_cm: 10, axis: [0, 0, 1], joint_range_deg: [-90, 90], servo_range_deg: [180, 0]}
  ${lines.join("\n  ")}\n`;
  return demoProject({ "config/hardware.yml": ["button:", `${arm}button:`] });
}

Deno.test("a position is solved to servo angles, on the side that no zone forbids", () => {
  for (const [condition, angles] of [["joint_1_deg < 0", [0, 0]], ["claw_servo_deg > 0", [90, 180]]]) {
    using dir = armProject([
      "positions: {corner: {x: 10, y: 10}}",
      `forbidden_zones: [{condition: ${condition}}]`,
    ]);
    assert.deepEqual(loadProject(dir.path).config.definitions.arm.positions, { corner: angles });
  }
});

Deno.test("a position out of reach, outside the workspace or in a zone is refused", () => {
  using dir = armProject([
    "positions: {far: {x: 30}, low: {x: 20, z: -0.2}, back: {x: -20}}",
    "workspace: {z_min_cm: 0}",
    "forbidden_zones: [{name: mast, condition: 100 < joint_0_deg <= 180}]",
  ]);
  assertAllMatch(problemsIn(dir, () => loadProject(dir.path)), [
    /hardware.yml:7 The arm cannot reach far .* 10.0 cm/,
    /low is outside the arm's workspace/,
    /back puts the arm in the forbidden zone mast/,
  ]);
});

Deno.test("a condition that is not arithmetic is never run, and only warns", () => {
  using dir = armProject(["forbidden_zones: [{name: odd, condition: 'print(1)'}]"]);
  assertAllMatch(describe(dir, loadProject(dir.path).warnings), [/:7 The forbidden zone odd is not checked/]);
});

Deno.test("conditions follow Python's precedence", () => {
  const holds = (text) => parseCondition(text, new Map([["a", 0]]))([-7]);
  for (
    const text of [
      "-2 ** 2 == -4",
      "a % 3 == 2",
      "not a > 0 and abs(a) == 1 + 2 * 3",
      "0 or max(a, 1e1) // 3 == 3",
    ]
  ) {
    assert.ok(holds(text), text);
  }
  assert.ok(!holds("3 > 2 > 2"));
  for (const text of ["a >", "(a", "a b", "constructor", "(".repeat(9999)]) {
    assert.throws(() => holds(text), SyntaxError);
  }
});

Deno.test("the solver finds every pose that the arm can take", () => {
  const joint = (lengthCm, axis, mountRpyDeg = [0, 0, 0]) => {
    return { lengthCm, axis, mountRpyDeg, offsetCm: [0, 0, 2], rangeDeg: [-90, 90] };
  };
  const arm = {
    joints: [joint(1, [0, 0, 1]), joint(12, [0, 1, 0], [0, -90, 0]), joint(9, [0, 1, 0])],
    tipOffsetCm: [1, 0, 0],
  };
  assert.deepEqual(tipPosition(arm, [0, 0, 0]).map(Math.round), [-1, 0, 26]);
  const angle = fc.integer({ min: -90, max: 90 });
  fc.assert(
    fc.property(fc.tuple(angle, angle, angle), (angles) => {
      return solveArm(arm, tipPosition(arm, angles)).some(({ missCm }) => missCm < 0.01);
    }),
    { seed: 1, numRuns: 50 },
  );
});

Deno.test("any text is a zone condition that can be tested, or is refused with a reason", () => {
  const word = fc.constantFrom(
    ..."a b 1 .5 1e999 ( ) ( ) , + - * ** / // % < <= == != not and or abs min True é . = __proto__".split(
      " ",
    ),
  );
  const text = fc.oneof(
    fc.array(word, { maxLength: 7 }).map((words) => words.join(" ")),
    fc.string({ unit: "binary" }),
    fc.tuple(word, fc.nat(600)).map(([word, count]) => `${word.repeat(count)}a`),
  );
  let parsed = 0;
  fc.assert(
    fc.property(text, (text) => {
      try {
        assert.equal(typeof parseCondition(text, new Map([["a", 0]]))([-7]), "boolean");
        parsed++;
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
  assert.ok(parsed > 50, `${parsed}`);
});
