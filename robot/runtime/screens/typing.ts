const MOST_DIGITS = 10;

/** A number that is being typed, after one more key of the keypad. */
export function typeKey(text: string, key: string): string {
  if (key === "back") return text.slice(0, -1);
  if (text.length >= MOST_DIGITS) return text;
  if (key === ".") return text.includes(".") ? text : /\d/.test(text) ? `${text}.` : `${text}0.`;
  return text.replace(/^(-?)0$/, "$1") + key;
}

export function flipSign(text: string): string {
  return text.startsWith("-") ? text.slice(1) : `-${text}`;
}

/** NaN for what is no number, an empty text included. A decimal comma counts as a point. */
export function parseTyped(value: unknown): number {
  if (typeof value === "number") return value;
  const text = String(value).trim().replace(",", ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : NaN;
}

/** A number without the noise in its last digits. */
export function shortNumber(value: number): string {
  return String(Number(value.toPrecision(7)));
}

/** Why a number is not allowed, or undefined if it is. */
export function rangeComplaint(value: number, min: number | null, max: number | null): string | undefined {
  if (value >= (min ?? -Infinity) && value <= (max ?? Infinity)) return undefined;
  if (min !== null && max !== null) return `Enter a number from ${shortNumber(min)} to ${shortNumber(max)}`;
  if (min !== null) return `Enter at least ${shortNumber(min)}`;
  return max === null ? "Enter a number" : `Enter at most ${shortNumber(max)}`;
}

/** The set-up timer as a clock shows it. */
export function formatTimer(seconds: number): string {
  const left = Math.abs(seconds);
  return `${seconds < 0 ? "-" : ""}${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
}
