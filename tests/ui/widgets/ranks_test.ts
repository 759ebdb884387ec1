import * as fc from "fast-check";
import assert from "node:assert/strict";
import { ranksOf, sortedByRank } from "../../../ui/widgets/grid/ranks.ts";

const textsOf = (signs) => fc.string({ unit: fc.constantFrom(...signs), minLength: 1, maxLength: 12 });
const values = fc.constantFrom("aAäzZ 0019-_.", "0001a", "chiCd", "sßtя́😀").chain((signs) =>
  fc.array(fc.oneof(textsOf(signs), textsOf(signs), fc.integer({ min: -3, max: 3 }), fc.constant(null)), {
    size: "medium",
  })
);

Deno.test("sorting by ranks gives the language's order, keeps equal rows in theirs, and puts empty cells last", async () => {
  const property = fc.property(
    values,
    fc.constantFrom("en", "sv", "cs"),
    fc.boolean(),
    (values, locale, isDescending) => {
      const { compare } = new Intl.Collator(locale, { numeric: true });
      const rows = values.map((value, index) => ({ value, index }));
      const sorted = Array.from(
        sortedByRank(Uint32Array.from(rows.keys()), ranksOf(values, locale), isDescending),
        (index) => rows[index],
      );
      assert.equal(new Set(sorted).size, rows.length);
      sorted.slice(1).forEach(({ value: b, index }, place) => {
        const a = sorted[place].value;
        if (a === b) return assert.ok(sorted[place].index < index);
        if (a === null || b === null) return assert.equal(b, null);
        const order = typeof a !== typeof b
          ? (typeof a === "number" ? -1 : 1)
          : typeof a === "number"
          ? a - b
          : compare(a, b);
        assert.ok((isDescending ? -order : order) <= 0, `${a} before ${b}`);
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
