import assert from "node:assert/strict";
import { timeRows } from "../../../ui/cockpit/compare/rows.ts";

/** Each step is [mission, name, seconds]. */
function runOf(...list) {
  let tick = 0;
  const steps = list.map(([mission, name, seconds]) => ({
    mission,
    name,
    startTick: tick,
    endTick: tick += seconds,
  }));
  return { steps, tickCount: tick + 1, timeS: Float64Array.from({ length: tick + 1 }, (_, index) => index) };
}

Deno.test("two runs are compared step by step, past steps that were changed, added or removed", () => {
  const pinned = runOf(["A", "drive(10)", 1], ["A", "turn(90)", 2], ["A", "wait(1)", 1], [
    "B",
    "drive(5)",
    1,
  ]);
  const shown = runOf(["A", "drive(20)", 2], ["A", "open()", 1], ["A", "turn(90)", 3]);
  assert.deepEqual(timeRows(pinned, shown).map(({ name, seconds }) => [name, ...seconds]), [
    ["A", 4, 6],
    ["drive(10) → drive(20)", 1, 2],
    ["open()", null, 1],
    ["turn(90)", 2, 3],
    ["wait(1)", 1, null],
    ["B", 1, null],
    ["drive(5)", 1, null],
  ]);
});
