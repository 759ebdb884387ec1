import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parse, stringify } from "yaml";
import { decodeText, encodeText } from "../../../host/base/text_file.ts";
import { readCalibration, writeCalibration } from "../../../robot/config/calibration_file.ts";
import { editProject, editYaml, YamlEdit } from "../../../robot/config/edit.ts";
import { tempDir } from "../../support/files.ts";
import { assertAllMatch, demoProject, problemsIn, snapshot } from "./projects.ts";

const TICKS = ["definitions", "left_motor", "calibration", "ticks_to_rad"];

/** Checks an edit with both kinds of line end. */
function assertEdit(before, change, after) {
  for (const lineEnd of ["\n", "\r\n"]) {
    using dir = tempDir({ "a.yml": before.replaceAll("\n", lineEnd) });
    editYaml(dir.file("a.yml"), change);
    assert.equal(dir.read("a.yml"), before.includes("\n") ? after.replaceAll("\n", lineEnd) : after);
  }
}

Deno.test("a value changes in the file that owns it, with every digit, and nothing else does", () => {
  using dir = demoProject();
  const before = snapshot(dir);
  editProject(dir.path, (edit) => edit.set(TICKS, 1.9604185595002976e-5));
  const motors = before["config/motors.yml"].replace("1.8e-05", "1.9604185595002976e-05");
  assert.deepEqual(snapshot(dir), { ...before, "config/motors.yml": motors });
});

Deno.test("setting keeps comments, spacing and quotes", () => {
  const cases = [
    ["a:   1   # one\nb: 2", ["a"], 5, "a:   5   # one\nb: 2"],
    ["a: 'x'\n", ["a"], "it's", "a: 'it''s'\n"],
    ["a: 1.0\n", ["a"], 2, "a: 2.0\n"],
    ["a: 1.50\n", ["a"], 1.5, "a: 1.50\n"],
    ["a: 1\n", ["a"], 1e-5, "a: 1.0e-05\n"],
    ["a: x\n", ["a"], "off", 'a: "off"\n'],
    ["a: x\n", ["a"], "b: #c\n", 'a: "b: #c\\n"\n'],
    ["a: # none\nb:\n", ["a"], "10.0.0.2", "a: 10.0.0.2 # none\nb:\n"],
    ["a: |\n  old\n  text\nb: 1\n", ["a"], "new", "a: new\nb: 1\n"],
    [
      "a:\n    b: 1 # one\n\n# next\nc: 2",
      ["a", "d", "e"],
      3,
      "a:\n    b: 1 # one\n    d:\n        e: 3\n\n# next\nc: 2",
    ],
    ["a: {b: 1} # flow\n", ["a", "c"], 2, "a: {b: 1, c: 2} # flow\n"],
    ["a: # later\nb: 1\n", ["a", "c"], 2, "a: # later\n  c: 2\nb: 1\n"],
    ["- a: 1\n- a: 2\n", [0, "b"], 3, "- a: 1\n  b: 3\n- a: 2\n"],
    ["# only a comment", ["a"], 1, "# only a comment\na: 1\n"],
  ];
  for (const [before, path, value, after] of cases) {
    assertEdit(before, (edit) => edit.set(path, value), after);
  }
});

Deno.test("lists keep their commented-out entries", () => {
  const list = "- A: setup # first\n#- B\n- C\n- D # last";
  assertEdit(list, (edit) => edit.append([], "E"), `${list}\n- E`);
  assertEdit(list, (edit) => edit.remove([1]), "- A: setup # first\n#- B\n- D # last");
  assertEdit(list, (edit) => edit.remove([2]), "- A: setup # first\n#- B\n- C");
  assertEdit(list, (edit) => edit.reorder([], [2, 0, 1]), "- D # last\n#- B\n- A: setup # first\n- C");
  assertEdit(list, (edit) => edit.rename([0, "A"], "Z"), list.replace("A", "Z"));
  assertEdit("m: [ ]\n", (edit) => edit.append(["m"], { A: "setup" }), "m: [{ A: setup } ]\n");
  assertEdit("m: [A, B, C]\n", (edit) => (edit.remove(["m", 2]), edit.remove(["m", 0])), "m: [B]\n");
  assertEdit("m:\n#- A\nn: 1\n", (edit) => edit.append(["m"], "B"), "m:\n  - B\n#- A\nn: 1\n");
});

Deno.test("motors that share an anchor can be calibrated one at a time", () => {
  const shared = "left: &c\n  ticks: 1\n  alpha: 2\nright: *c\n";
  assertEdit(shared, (edit) => edit.set(["right", "ticks"], 5), shared.replace("*c", "{ <<: *c, ticks: 5 }"));
  assertEdit(
    shared,
    (edit) => edit.set(["left", "ticks"], 5),
    "left: &c\n  ticks: 5\n  alpha: 2\nright: { <<: *c, ticks: 1 }\n",
  );
});

Deno.test("a file keeps its encoding and byte order mark", () => {
  const saved = { text: "# Grüße\r\na: 1\r\n", encoding: "utf-16le", hasBom: true };
  using dir = tempDir({ "a.yml": encodeText(saved) });
  editYaml(dir.file("a.yml"), (edit) => edit.set(["a"], 2));
  assert.deepEqual(decodeText(Deno.readFileSync(dir.file("a.yml"))), {
    ...saved,
    text: "# Grüße\r\na: 2\r\n",
  });
});

Deno.test("an edit that would change a second value, or guess at a broken file, changes nothing", () => {
  using dir = tempDir({
    "a.yml": "x: !include b.yml\ny: !include b.yml\nz: !include c.yml\nn: 1",
    "b.yml": "k: 1",
    "c.yml": "k: [",
  });
  const before = snapshot(dir);
  const setting = (path) =>
    problemsIn(dir, () => editYaml(dir.file("a.yml"), (edit) => (edit.set(["n"], 2), edit.set(path, 2))));
  assertAllMatch(setting(["x", "k"]), [/b.yml:1 Cannot change x.k y.k would change with it/]);
  assertAllMatch(setting(["z", "k"]), [/c.yml:1 This is not valid YAML/]);
  assert.deepEqual(snapshot(dir), before);
});

Deno.test("any value set in any mapping reads back the same in YAML 1.1 and 1.2", () => {
  const key = fc.constantFrom("a", "b", "off", "c d", "10");
  const scalar = fc.oneof(
    fc.string(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
    fc.boolean(),
  );
  const leaves = fc.dictionary(key, scalar, { noNullPrototype: true });
  const data = fc.dictionary(key, leaves, { noNullPrototype: true });
  using dir = tempDir();
  fc.assert(
    fc.property(
      data,
      key,
      key,
      scalar,
      fc.constantFrom("block", "flow"),
      (old, outer, inner, value, collectionStyle) => {
        dir.write("a.yml", stringify(old, { collectionStyle, version: "1.1" }));
        const expected = ["1.1", "1.2"].map((version) => parse(dir.read("a.yml"), { version }));
        const edit = new YamlEdit(dir.file("a.yml"));
        edit.set([outer, inner], value);
        const text = edit.changes[0]?.source.file.text ?? dir.read("a.yml");
        ["1.1", "1.2"].forEach((version, index) => {
          assert.deepEqual(parse(text, { version }), {
            ...expected[index],
            [outer]: { ...expected[index][outer], [inner]: value },
          });
        });
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});

Deno.test("calibration is stored as the Python library stores it, and old files are understood", () => {
  using dir = tempDir();
  const file = "racoon.calibration.yml";
  assert.deepEqual(readCalibration(dir.path), {});
  writeCalibration(dir.path, "motion-trim", "default", { forward: 1.02 });
  assert.equal(dir.read(file), "root:\n  motion-trim:\n    default:\n      forward: 1.02\n");

  const old = "# table 2\nroot:\n  ir-calibration:\n    white_tresh: 200\n    black_tresh: 3000\n";
  dir.write(file, old);
  writeCalibration(dir.path, "ir-calibration", "upper", { white_tresh: 1, black_tresh: 2 });
  assert.ok(dir.read(file).startsWith(old));
  assert.deepEqual(readCalibration(dir.path)["ir-calibration"], {
    default: { white_tresh: 200, black_tresh: 3000 },
    upper: { white_tresh: 1, black_tresh: 2 },
  });
});

Deno.test("a damaged calibration file is reported and never overwritten", () => {
  using dir = tempDir({ "racoon.calibration.yml": "root:\n  params: {a: [" });
  assert.throws(() => readCalibration(dir.path), /not valid YAML/);
  assert.throws(() => writeCalibration(dir.path, "params", "b", { value: 1 }), /not valid YAML/);
  assert.equal(dir.read("racoon.calibration.yml"), "root:\n  params: {a: [");
});
