// Numbers as people type them, with a decimal point or a decimal comma.
import { userLocale } from "./locale.ts";
import type { Reading } from "./use_field.tsx";

/** More digits than this do not survive in a number. */
const MAX_DIGITS = 15;
const MAX_CHARACTERS = 400;
const PLAIN = /^(\d*)(?:([.,])(\d*))?$/;
const GROUPED = /^([1-9]\d{0,2}([.,'’\s])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,](\d*))?$/;

const marks = new Map<string, "." | ",">();
const formats = new Map<number | undefined, Intl.NumberFormat>();

/** A number with the user's decimal mark, and no marks between thousands. `decimals` fixes its places. */
export function formatNumber(value: number, decimals?: number, locale: string = userLocale()): string {
  // The quick way, where nothing is rounded.
  const plain = decimals === undefined ? String(value) : value.toFixed(decimals);
  if (Number(plain) === value && plain.length <= MAX_DIGITS && !/[eI]/.test(plain)) {
    return plain.replace(".", decimalMark(locale));
  }
  if (!formats.has(decimals)) {
    const places = decimals === undefined
      ? { maximumSignificantDigits: MAX_DIGITS }
      : { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    formats.set(
      decimals,
      new Intl.NumberFormat("en", { useGrouping: false, signDisplay: "negative", ...places }),
    );
  }
  return formats.get(decimals)!.format(value).replace(".", decimalMark(locale));
}

export function decimalMark(locale: string = userLocale()): "." | "," {
  if (!marks.has(locale)) marks.set(locale, 0.5.toLocaleString(locale).includes(",") ? "," : ".");
  return marks.get(locale)!;
}

/** Reads "2.5", "2,5", "1 200,5" and "1,200.5" alike. It never guesses between two readings. */
export function readNumber(text: string, locale: string = userLocale()): Reading<number | null> {
  const typed = text.normalize("NFKC").replace(/\p{Cf}/gu, "").trim();
  if (typed === "") return { value: null };
  const digits = typed.slice(0, MAX_CHARACTERS).replace(/^[-−–+]\s*/, "");
  const [plain, grouped] = [PLAIN.exec(digits), GROUPED.exec(digits)];
  const [, whole = "", mark, fraction = ""] = plain ?? grouped ?? [];
  if (whole + fraction === "") {
    return { problem: `Type a number, such as ${formatNumber(2.5, undefined, locale)}.` };
  }
  const ownMark = decimalMark(locale);
  if (plain && grouped && mark !== ownMark) {
    return {
      problem: `This can be read in two ways. Type ${whole}${fraction} or ${whole}${ownMark}${fraction}.`,
    };
  }
  const wholeDigits = whole.replace(/\D/g, "");
  const counted = (wholeDigits + fraction.replace(/0+$/, "")).replace(/^0+/, "");
  if (counted.length > MAX_DIGITS || typed.length > MAX_CHARACTERS) {
    return { problem: `Type at most ${MAX_DIGITS} digits.` };
  }
  const size = Number(`0${wholeDigits}.${fraction}`);
  return { value: /^[-−–]/.test(typed) && size !== 0 ? -size : size };
}
