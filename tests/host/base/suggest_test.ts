import assert from "node:assert/strict";
import { suggestName } from "../../../host/base/suggest.ts";

Deno.test("a misspelt name gets the nearest one, and a stranger gets the choices", () => {
  const names = ["left_motor", "right_motor"];
  assert.equal(suggestName("Rihgt_motor", names), 'Did you mean "right_motor"?');
  assert.equal(suggestName("claw", names), "Choose one of: left_motor, right_motor.");
  assert.equal(suggestName("left", names), 'Did you mean "left_motor"?');
  assert.match(suggestName("left", [...names, "left_ir_sensor"]), /Choose one of/);
  assert.match(suggestName("claw", []), /none to choose/);
});
