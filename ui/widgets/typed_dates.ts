// Dates as people type them, which is seldom exactly in an entry's format.
import { existingDay, formatDate, fullYear, localDateFormat, parseDate } from "./dates.ts";
import { userLocale } from "./locale.ts";
import type { Reading } from "./use_field.tsx";

const MAX_CHARACTERS = 80;
const EXAMPLE_DAY = 31;

/**
 * Reads the format itself, ISO, the user's own order of day, month and year, and month names. It never swaps
 * day and month to make a date fit.
 */
export function readDate(text: string, format: string, locale: string = userLocale()): Reading<Date | null> {
  const typed = text.normalize("NFKC").replace(/\p{Cf}/gu, "").trim();
  if (typed === "") return { value: null };
  const isShort = typed.length <= MAX_CHARACTERS;
  const exact = isShort && parseDate(typed, format);
  if (exact) return { value: exact };
  const parts = isShort ? partsOf(typed, format, locale) : undefined;
  const example = formatDate(new Date(new Date().getFullYear(), 11, EXAMPLE_DAY), format);
  if (!parts) return { problem: `Type a date, such as ${example}.` };
  const value = existingDay(parts.year, parts.month - 1, parts.day);
  return value ? { value } : { problem: `There is no such day. Type a date such as ${example}.` };
}

/** Whether further digits could make another date of it, as of "15.1.20" or "2027-01-1". */
export function isUnfinishedDate(text: string, format: string): boolean {
  return ["0", "00"].some((more) => "value" in readDate(text + more, format));
}

function partsOf(text: string, format: string, locale: string) {
  const numbers = text.match(/\d+/g) ?? [];
  const named = (text.match(/\p{L}{3,}/gu) ?? []).map((word) => monthNamed(word, locale));
  const isNamed = named.length === 1 && named[0] > 0 && numbers.length === 2;
  // East Asian and Bulgarian dates mark their parts with one sign each.
  if (
    !isNamed && !(/^(\d+[-./\s年月日년월일г]*)+$/.test(text.replace(/\d+/g, "0")) && numbers.length === 3)
  ) {
    return;
  }
  const order = orderOf(text, format, locale).filter((part) => !isNamed || part !== "m");
  const [year, month, day] = ["y", "m", "d"].map((part) => numbers[order.indexOf(part)] ?? String(named[0]));
  if (!/^(\d\d|[1-9]\d{3})$/.test(year) || month.length > 2 || day.length > 2) return;
  return { year: year.length === 2 ? fullYear(+year) : +year, month: +month, day: +day };
}

function orderOf(text: string, format: string, locale: string): string[] {
  if (/^\D*\d{4}/.test(text)) return [..."ymd"];
  const orders = [format, localDateFormat(locale)]
    .map((each) => (each.match(/(?<=%)[Yymd]/g) ?? []).join("").toLowerCase());
  // The entry's hint shows its format, so that order comes first.
  const yearLast = orders.find((order) => order === "dmy" || order === "mdy");
  const hasFullYear = /\d{4}/.test(text);
  if (/%y/.test(format) && orders[0] === "ymd" && !hasFullYear) return [..."ymd"];
  // Nobody puts the month first between dots.
  if (/^\d+\.\s*\d+\./.test(text) && orders[0] !== "mdy" && (hasFullYear || yearLast)) return [..."dmy"];
  // "27-01-15" in an ISO entry could mean two days.
  if (orders[0] === "ymd" && /^\d+-\d+-\d\d$/.test(text)) return [];
  return [...yearLast ?? (/\p{L}{3}/u.test(text) ? "dmy" : hasFullYear ? "" : "ymd")];
}

/** From 1, or 0 where the word begins the name of no month, or of two. */
function monthNamed(word: string, locale: string): number {
  const wanted = word.toLowerCase();
  const formats = [locale, "en"].map((each) => new Intl.DateTimeFormat(each, { month: "long" }));
  const months = Array.from({ length: 12 }, (_, index) => index + 1).filter((month) =>
    formats.some((format) => format.format(new Date(2001, month - 1, 1)).toLowerCase().startsWith(wanted))
  );
  return months.length === 1 ? months[0] : 0;
}
