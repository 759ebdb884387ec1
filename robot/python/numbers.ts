// Python's arithmetic, and what JavaScript lacks of `math`, `statistics` and `random`.
import { activeRobot } from "../runtime/active_robot.ts";
import { OverflowError, TypeError, ValueError, ZeroDivisionError } from "./errors.ts";
import { type Any, isNumeric, unwrap } from "./kinds.ts";

function checkDivisor(divisor: number): number {
  if (divisor === 0) throw new ZeroDivisionError("division by zero");
  return divisor;
}

export function divide(a: number, b: number): number {
  return a / checkDivisor(b);
}

/** `a % b`, which has the sign of `b`. */
export function mod(a: number, b: number): number {
  const rest = a % checkDivisor(b);
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
}

/** `a // b`. */
export function floorDiv(a: number, b: number): number {
  return Math.round((a - mod(a, b)) / b) + 0;
}

export function divmod(a: number, b: number): [number, number] {
  return [floorDiv(a, b), mod(a, b)];
}

/** Like `toFixed`, but a value exactly half-way goes to the even digit. */
export function fixed(value: number, digits: number): string {
  if (Math.abs(value) >= 1e21) return `${BigInt(value)}${digits ? "." : ""}${"0".repeat(digits)}`;
  const exact = value.toFixed(100);
  const end = exact.indexOf(".") + 1 + digits;
  const kept = exact.slice(0, end).replace(/\.$/, "");
  return /^50*$/.test(exact.slice(end)) && /[02468]$/.test(kept) ? kept : value.toFixed(digits);
}

/** Halves go to the even number: `round(2.5)` is 2. */
export function round(value: number, digits?: number): number {
  if (digits === undefined) return int(Number(fixed(+value, 0)));
  if (!Number.isFinite(+value)) return value;
  return digits >= 0 ? Number(fixed(+value, digits)) : round(value / 10 ** -digits) * 10 ** -digits;
}

export function int(given: Any = 0, base = 10): number {
  const value = unwrap(given);
  if (typeof value === "string") {
    const digits = value.trim().replaceAll("_", "").replace(base === 10 ? "" : /(?<=^[-+]?)0[xob](?=.)/i, "");
    const isValid = /^[-+]?\w+$/.test(digits) &&
      [...digits.replace(/^[-+]/, "")].every((each) => parseInt(each, base) >= 0);
    if (isValid) return parseInt(digits, base) + 0;
    throw new ValueError(`invalid literal for int() with base ${base}: '${value}'`);
  }
  const number = float(value);
  if (Number.isFinite(number)) return Math.trunc(number) + 0;
  throw Number.isNaN(number)
    ? new ValueError("cannot convert float NaN to integer")
    : new OverflowError("cannot convert float infinity to integer");
}

export function float(given: Any): number {
  const value = unwrap(given);
  if (isNumeric(value)) return Number(value);
  if (typeof value !== "string") throw new TypeError(`${value ?? "None"} is not a number`);
  const text = value.trim().replaceAll("_", "").replace(/inf(inity)?$/i, "Infinity");
  if (/^[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|Infinity|nan)$/i.test(text)) return Number(text);
  throw new ValueError(`could not convert string to float: '${value}'`);
}

export function radians(degrees: number): number {
  return degrees * (Math.PI / 180);
}

export function degrees(radians: number): number {
  return radians * (180 / Math.PI);
}

/** For `sqrt` and its kin, where Python raises an error and JavaScript gives NaN. */
export function checkDomain(result: number): number {
  if (Number.isNaN(result) || result === -Infinity) throw new ValueError("math domain error");
  return result;
}

export function copysign(size: number, sign: number): number {
  return sign < 0 || Object.is(sign, -0) ? -Math.abs(size) : Math.abs(size);
}

export function fmod(a: number, b: number): number {
  return a % b;
}

export function remainder(a: number, b: number): number {
  return a - round(a / b) * b;
}

export function log(value: number, base?: number): number {
  return checkDomain(Math.log(value)) / (base === undefined ? 1 : Math.log(base));
}

export function isinf(value: number): boolean {
  return Math.abs(value) === Infinity;
}

export function isclose(a: number, b: number, relative = 1e-9, absolute = 0): boolean {
  const allowed = Math.max(relative * Math.max(Math.abs(a), Math.abs(b)), absolute);
  return a === b || Number.isFinite(a - b) && Math.abs(a - b) <= allowed;
}

export function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

export function dist(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(...a.map((value, index) => value - b[index]));
}

export function prod(values: Iterable<number>): number {
  return [...values].reduce((product, value) => product * value, 1);
}

function atLeast(count: number, values: Iterable<number>): number[] {
  const list = [...values];
  if (list.length < count) {
    throw new ValueError(`at least ${count} data point${count > 1 ? "s are" : " is"} needed`);
  }
  return list;
}

export function mean(values: Iterable<number>): number {
  const list = atLeast(1, values);
  return list.reduce((sum, value) => sum + value, 0) / list.length;
}

export function median(values: Iterable<number>): number {
  const list = atLeast(1, values).sort((a, b) => a - b);
  return (list[(list.length - 1) >> 1] + list[list.length >> 1]) / 2;
}

export function pvariance(values: Iterable<number>): number {
  const list = [...values];
  const middle = mean(list);
  return mean(list.map((value) => (value - middle) ** 2));
}

export function variance(values: Iterable<number>): number {
  const list = atLeast(2, values);
  return pvariance(list) * list.length / (list.length - 1);
}

export function stdev(values: Iterable<number>): number {
  return Math.sqrt(variance(values));
}

export function pstdev(values: Iterable<number>): number {
  return Math.sqrt(pvariance(values));
}

/** Follows the run's seed, so that a replay draws the same numbers. */
export function uniform(low = 0, high = 1): number {
  return low + (high - low) * activeRobot().random();
}

export function randint(low: number, high: number): number {
  return Math.floor(uniform(low, high + 1));
}

export function choice<Item = Any>(items: ArrayLike<Item>): Item {
  return items[randint(0, items.length - 1)];
}
