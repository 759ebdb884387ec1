const MOST_DIGITS = 10;

/** A number that is being typed, after one more key of the keypad. */
export function typeKey(text: string, key: string): string {
  if (key === "back") return text.slice(0, -1);
  if (text.length >= MOST_DIGITS) return text;
  if (key === ".") return text.includes(".") ? text : /\d/.test(text) ? `${text}.` : `${text}0.`;
  return text.replace(/^(-?)0$/, "$1") + key;
}

/** A number on the keypad. The first digit replaces the one on offer, but not a sign that was typed before it. */
export class TypedNumber {
  /** What the next digit is added to, while that is not yet `text`. */
  private stem: string | undefined = "";

  constructor(public text: string) {}

  /** `key` is a digit, ".", "back" or "sign". */
  press(key: string): void {
    if (key === "sign") {
      const isNegative = this.text.startsWith("-");
      this.text = isNegative ? this.text.slice(1) : `-${this.text}`;
      if (this.stem !== undefined) this.stem = isNegative ? "" : "-";
      return;
    }
    this.text = typeKey(key === "back" ? this.text : this.stem ?? this.text, key);
    this.stem = undefined;
  }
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
