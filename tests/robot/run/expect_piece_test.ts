import assert from "node:assert/strict";
import { expectPiece } from "../../../robot/mod.ts";
import { describeMiss } from "../../../robot/record/expectation.ts";
import { BUNDLING_TEST, projectOf, record } from "../../support/recorded.ts";

const SIMULATION = `simulation:
  pieces: [{ name: crate, kind: cube, size_cm: 5, x_cm: 50, y_cm: 0 }]
  grippers: { claw: { servo: claw, open: open, closed: closed, x_cm: 9, y_cm: 25 } }
  zones: [{ name: home, x_cm: [0, 30], y_cm: [-20, 20], points: { cube: 5 } }]
`;

Deno.test(
  "expectPiece judges a piece's zone, gripper and place, and says what was wrong",
  BUNDLING_TEST,
  async () => {
    using project = projectOf([
      "Defs.claw.open(), r.driveForward(35), Defs.claw.closed()",
      'r.expectPiece("crate", { heldBy: "claw", zone: null })',
      'r.expectPiece("crate", { zone: "home", heldBy: null })',
      "r.driveBackward(30), Defs.claw.open()",
      'r.expectPiece("crate", { zone: "home", restsOn: null, xCm: 20, yCm: [-2, 2] })',
      'r.expectPiece("crate", { xCm: 30 }, { withinCm: 2 })',
      'r.expectPiece("crat", { zone: "home" })',
      'r.expectPiece("crate", { zone: "hom" })',
    ], SIMULATION);
    const { report } = await record(project, { noise: 0 });
    assert.deepEqual([report.success, report.score], [false, 5]);
    assert.deepEqual(report.expectations.map(({ isMet }) => isMet), [true, false, true, false, false, false]);
    const misses = report.expectations.filter(({ isMet }) => !isMet).map(describeMiss);
    assert.match(misses[0], /crate lay at x 50\.\d cm.*in no zone, and claw held it/);
    assert.match(misses[1], /missed by [78]\.\d cm: crate lay/);
    assert.match(misses[2], /no such piece\. Did you mean "crate"/);
    assert.match(misses[3], /no zone "hom"\. Did you mean "home"/);
  },
);

Deno.test("expectPiece refuses a call that could never fail", () => {
  assert.throws(() => expectPiece("crate", {}), /expects nothing/);
  assert.throws(() => expectPiece({ zone: "home" }), /expected a piece's name/);
  assert.throws(() => expectPiece("crate", { zone: 3 }), /zone must be a name or null/);
});
