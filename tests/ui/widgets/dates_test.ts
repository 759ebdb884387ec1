import assert from "node:assert/strict";
import * as fc from "fast-check";
import { addMonths, formatDate, parseDate, weeksAround } from "../../../ui/widgets/dates.ts";

const SEEDED = { seed: 5, numRuns: 300 };
const days = fc.integer({ min: 0, max: 36_000 }).map((offset) => new Date(1969, 0, 1 + offset));

Deno.test("a day survives being written and read in every format", () => {
  const formats = fc.constantFrom("%Y-%m-%d", "%d.%m.%y", "%Y%m%d", "%a %d %b %Y", "%A, %B %d (%Y) 100%%");
  fc.assert(
    fc.property(
      days,
      formats,
      (day, format) => assert.deepEqual(parseDate(formatDate(day, format), format), day),
    ),
    SEEDED,
  );
});

Deno.test("dates are read as people type them, and days that do not exist are not", () => {
  assert.deepEqual(parseDate(" 2032-2-29 "), new Date(2032, 1, 29));
  assert.deepEqual(parseDate("9  MARCH 2031", "%d %b %Y"), new Date(2031, 2, 9));
  for (const text of ["2031-02-29", "2031-13-01", "2031-00-10", "31-01-01", "2031-01-01x", ""]) {
    assert.equal(parseDate(text), null, text);
  }
  assert.equal(parseDate("1x2x2031", "%d.%m.%Y"), null);
  assert.throws(() => formatDate(new Date(), "%H"), /cannot hold %H/);
});

Deno.test("a month's weeks start on Monday and hold each of its days once", () => {
  fc.assert(
    fc.property(days, (day) => {
      const weeks = weeksAround(day);
      assert.ok(weeks.every((week) => week[0].getDay() === 1));
      const own = weeks.flat().filter((each) => each.getMonth() === day.getMonth()).map((each) =>
        each.getDate()
      );
      const length = new Date(day.getFullYear(), day.getMonth() + 1, 0).getDate();
      assert.deepEqual(own, Array.from({ length }, (_, index) => index + 1));
    }),
    SEEDED,
  );
});

Deno.test("a month on from the 31st is the next month's last day", () => {
  assert.deepEqual(addMonths(new Date(2032, 0, 31), 1), new Date(2032, 1, 29));
});
