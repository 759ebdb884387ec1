import assert from "node:assert/strict";
import { Layout } from "../../../ui/widgets/layout.ts";

Deno.test("fractions must sum to 1, and cells must lie inside them", () => {
  const layout = new Layout().rowSize([1 / 3, 1 / 3, 0.33333]).colSize([0.25, 0.75], {
    minsize: [150, null],
  });
  const mistakes = [
    () => layout.rowSize([0.5, 0.4]),
    () => layout.rowSize([1.5, -0.5]),
    () => layout.rowSize([NaN]),
    () => layout.colSize([1], { maxsize: [10, 20] }),
    () => layout.cell(3, 0),
    () => layout.cell(0, 1, { columnspan: 2 }),
    () => layout.cell(0.5, 0),
  ];
  for (const mistake of mistakes) assert.throws(mistake, { name: "SizeError" }, String(mistake));
  assert.deepEqual([layout.colMin, layout.colMax], [[150, null], [null, null]]);
  assert.match(layout.cell(2, 1).width, /75%/);
});
