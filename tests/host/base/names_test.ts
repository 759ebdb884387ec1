import assert from "node:assert/strict";
import { pascalCase, requireClassName, requireFileName, snakeCase } from "../../../host/base/names.ts";

Deno.test("a typed name and the class made from it lead to the same file", () => {
  for (
    const [typed, pascal, snake] of [
      ["drive-to-zone", "DriveToZone", "drive_to_zone"],
      [" drive  to_zone ", "DriveToZone", "drive_to_zone"],
      ["DRIVE_TO_ZONE", "DriveToZone", "drive_to_zone"],
      ["M01DriveToZone", "M01DriveToZone", "m01_drive_to_zone"],
      ["ReadIRSensor", "ReadIRSensor", "read_ir_sensor"],
      ["my_GoHome", "MyGoHome", "my_go_home"],
      ["turn 90", "Turn90", "turn90"],
      ["über die Brücke", "ÜberDieBrücke", "über_die_brücke"],
    ]
  ) {
    assert.deepEqual([pascalCase(typed), snakeCase(typed), snakeCase(pascal)], [pascal, snake, snake]);
  }
});

Deno.test("names that no class or folder can have are refused", () => {
  for (const name of ["", "a.b", "9lives", "../up", "x".repeat(101)]) {
    assert.throws(() => requireClassName(name, "mission"), /cannot name a mission/);
  }
  for (const name of ["", "..", "a/b", "a\\b", "NUL", "end.", "new\nline"]) {
    assert.throws(() => requireFileName(name, "project"), /cannot name a project/);
  }
  assert.equal(requireFileName("Équipe 7", "project"), "Équipe 7");
});
