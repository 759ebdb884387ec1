// Days are `Date`s at local midnight. Formats use strftime's codes, with English names as in the C locale.
import { userLocale } from "./locale.ts";

const MONTHS = "January February March April May June July August September October November December"
  .split(" ");
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

interface Parts {
  year?: number;
  month?: number;
  day?: number;
}

interface Code {
  pattern: string;
  write(date: Date): string;
  read?(text: string): Parts;
}

const padded = (value: number, digits = 2) => String(value).padStart(digits, "0");
const namePattern = (names: string[]) => [...names, ...names.map((name) => name.slice(0, 3))].join("|");
const monthName = (length?: number): Code => ({
  pattern: namePattern(MONTHS),
  write: (date) => MONTHS[date.getMonth()].slice(0, length),
  read: (text) => ({ month: MONTHS.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase())) }),
});
const weekdayName = (length?: number): Code => ({
  pattern: namePattern(WEEKDAYS),
  write: (date) => WEEKDAYS[date.getDay()].slice(0, length),
});

const CODES: Record<string, Code> = {
  Y: { pattern: "\\d{4}", write: (date) => padded(date.getFullYear(), 4), read: (text) => ({ year: +text }) },
  y: {
    pattern: "\\d\\d",
    write: (date) => padded(date.getFullYear() % 100),
    read: (text) => ({ year: fullYear(+text) }),
  },
  m: {
    pattern: "\\d\\d?",
    write: (date) => padded(date.getMonth() + 1),
    read: (text) => ({ month: +text - 1 }),
  },
  d: { pattern: "\\d\\d?", write: (date) => padded(date.getDate()), read: (text) => ({ day: +text }) },
  b: monthName(3),
  B: monthName(),
  a: weekdayName(3),
  A: weekdayName(),
  "%": { pattern: "%", write: () => "%" },
};

function codeFor(letter: string): Code {
  if (Object.hasOwn(CODES, letter)) return CODES[letter];
  throw new RangeError(`A date format cannot hold %${letter}. Use %x, %${Object.keys(CODES).join(", %")}.`);
}

/** A day as text: `formatDate(new Date(2031, 2, 9), "%d %b %Y")` is "09 Mar 2031". */
export function formatDate(date: Date, format = "%Y-%m-%d"): string {
  return spelledOut(format).replace(/%(.?)/g, (_, letter) => codeFor(letter).write(date));
}

/** The day that the text names in this format, or null. A day that does not exist, such as 30 February, is null. */
export function parseDate(text: string, format = "%Y-%m-%d"): Date | null {
  const codes: Code[] = [];
  const pattern = spelledOut(format).trim().replace(
    /%(.?)|\s+|[$()*+.?[\\\]^{|}]/g,
    (token, letter?: string) => {
      if (letter === undefined) return token.trim() === "" ? "\\s+" : `\\${token}`;
      codes.push(codeFor(letter));
      return `(${codeFor(letter).pattern})`;
    },
  );
  const match = new RegExp(`^${pattern}$`, "i").exec(text.trim());
  if (!match) return null;
  const parts: Parts = Object.assign({}, ...codes.map((code, index) => code.read?.(match[index + 1])));
  const { year = new Date().getFullYear(), month = 0, day = 1 } = parts;
  return existingDay(year, month, day);
}

/** Months count from 0. */
export function existingDay(year: number, month: number, day: number): Date | null {
  const date = dayOf(year, month, day);
  return date.getMonth() === month && date.getDate() === day ? date : null;
}

export function fullYear(twoDigits: number): number {
  return twoDigits + (twoDigits < 69 ? 2000 : 1900);
}

const localFormats = new Map<string, string>();

/** How the user writes a day in digits, such as "%d.%m.%Y". */
export function localDateFormat(locale: string = userLocale()): string {
  if (!localFormats.has(locale)) {
    const codes: Record<string, string> = { year: "%Y", month: "%m", day: "%d" };
    const parts = new Intl.DateTimeFormat(locale, { calendar: "gregory" }).formatToParts(0);
    const format = parts.map(({ type, value }) => codes[type] ?? value).join("");
    localFormats.set(locale, format.replace(/\p{Cf}/gu, "").normalize("NFKC"));
  }
  return localFormats.get(locale)!;
}

/** A format with the user's own in place of %x. */
export function spelledOut(format: string): string {
  return format.replace(/%./g, (code) => code === "%x" ? localDateFormat() : code);
}

function dayOf(year: number, month: number, day: number): Date {
  // The constructor would read the years 0 to 99 as 1900 to 1999.
  const date = new Date(2000, 0, 1);
  date.setFullYear(year, month, day);
  date.setHours(0);
  return date;
}

export function addDays(date: Date, days: number): Date {
  return dayOf(date.getFullYear(), date.getMonth(), date.getDate() + days);
}

/** The same day of another month, or that month's last day. */
export function addMonths(date: Date, months: number): Date {
  const last = dayOf(date.getFullYear(), date.getMonth() + months + 1, 0);
  return dayOf(last.getFullYear(), last.getMonth(), Math.min(date.getDate(), last.getDate()));
}

export function mondayOf(date: Date): Date {
  return addDays(date, -((date.getDay() + 6) % 7));
}

/** Six weeks from Monday to Sunday that cover the day's month. */
export function weeksAround(date: Date): Date[][] {
  const first = mondayOf(addDays(date, 1 - date.getDate()));
  return Array.from(
    { length: 6 },
    (_, week) => Array.from({ length: 7 }, (_, day) => addDays(first, week * 7 + day)),
  );
}

export function isSameDay(a: Date | null, b: Date | null): boolean {
  return a?.toDateString() === b?.toDateString();
}
