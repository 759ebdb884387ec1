import * as fc from "fast-check";
import assert from "node:assert/strict";
import { formatDate, localDateFormat } from "../../../ui/widgets/dates.ts";
import { formatNumber, readNumber } from "../../../ui/widgets/numbers.ts";
import { isUnfinishedDate, readDate } from "../../../ui/widgets/typed_dates.ts";

const ISO = "%Y-%m-%d";
const locales = fc.constantFrom(
  ..."en-US en-GB de-AT de-CH fr-FR nl-NL sv-SE hu-HU ja-JP ko-KR ar-EG bg-BG".split(" "),
);
const SEEDED = { seed: 1, numRuns: 300 };

Deno.test("numbers are read with either decimal mark, and with marks between thousands", () => {
  const cases = {
    "2.5": 2.5,
    "2,5": 2.5,
    "2.": 2,
    ",5": 0.5,
    " −3,25 ": -3.25,
    "-0": 0,
    "0,125": 0.125,
    "1 200,5": 1200.5,
    "1.200,5": 1200.5,
    "1,200.5": 1200.5,
    "1,200,300": 1200300,
    "1'200": 1200,
    "１２": 12,
    "": null,
  };
  for (const locale of ["en-US", "de-AT"]) {
    for (const [text, value] of Object.entries(cases)) {
      assert.deepEqual(readNumber(text, locale), { value }, text);
    }
  }
});

Deno.test("a number with two readings, or none, is refused", () => {
  assert.match(readNumber("1,250", "en-US").problem, /1250 or 1\.250/);
  assert.match(readNumber("1.250", "de-AT").problem, /1250 or 1,250/);
  assert.equal(readNumber("1,250", "de-AT").value, 1.25);
  for (
    const text of [
      "-",
      ".",
      "1e3",
      "0x10",
      "2.5.1",
      "1,2,3",
      "1 2",
      "1,200,",
      "Infinity",
      "9007199254740993",
      "1".repeat(1e6),
    ]
  ) {
    assert.ok(readNumber(text, "en-US").problem, text.slice(0, 20));
  }
});

Deno.test("every number and day reads back as it is written, in any region", async () => {
  await fc.assert(
    fc.property(fc.integer(), fc.nat(6), locales, (digits, places, locale) => {
      const value = digits / 10 ** places;
      assert.deepEqual(readNumber(formatNumber(value, undefined, locale), locale), { value });
    }),
    SEEDED,
  );
  await fc.assert(
    fc.property(fc.nat(40_000), locales, (days, locale) => {
      const day = new Date(1970, 0, 1 + days);
      for (const format of [ISO, localDateFormat(locale)]) {
        assert.deepEqual(readDate(formatDate(day, format), ISO, locale), { value: day });
      }
    }),
    SEEDED,
  );
});

Deno.test("a date follows the entry's order or else the user's, and is never bent to fit", () => {
  const cases = [
    ["15.01.2027", ISO, "en-US", "2027-01-15"],
    ["3/4/2027", ISO, "en-US", "2027-03-04"],
    ["3/4/27", ISO, "en-GB", "2027-04-03"],
    ["3/4/2027", "%d.%m.%Y", "en-US", "2027-04-03"],
    ["2027/3/4", "%d.%m.%Y", "en-GB", "2027-03-04"],
    ["Jan 15, 2027", ISO, "en-GB", "2027-01-15"],
    ["15. März 2027", ISO, "de-DE", "2027-03-15"],
    ["2027年1月15日", ISO, "ja-JP", "2027-01-15"],
    ["15/01/2027", ISO, "en-US", undefined],
    ["3/4/2027", ISO, "sv-SE", undefined],
    ["27-01-15", ISO, "en-GB", undefined],
    ["2027-02-30", ISO, "en-US", undefined],
    ["1.1.202", ISO, "de-DE", undefined],
    ["15 Ju 2027", ISO, "en-GB", undefined],
    ["1".repeat(70) + "x", ISO, "en-GB", undefined],
  ];
  for (const [text, format, locale, expected] of cases) {
    const { value } = readDate(text, format, locale);
    assert.equal(value && formatDate(value), expected, text);
  }
});

Deno.test("a date is unfinished while more digits could change it", () => {
  const texts = ["2027-01-1", "15.1.20", "2027-01-15", "15.1.2027", ""];
  assert.deepEqual(texts.map((text) => isUnfinishedDate(text, ISO)), [true, true, false, false, false]);
});
