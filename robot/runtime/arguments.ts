// Checks of what missions pass to the library. Missions are not type-checked before they run.
import { suggestName } from "../../host/base/suggest.ts";
import { MissionError } from "./errors.ts";
import { warnOfSlip } from "./slips.ts";

export interface NumberRange {
  min?: number;
  max?: number;
  /** The value must be greater than this. */
  above?: number;
  whole?: boolean;
  fix?: string;
}

/** A value as it would be written in a mission, for a message or a step's label. */
export function show(value: unknown): string {
  if (typeof value === "number") return String(Number(value.toPrecision(6)));
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return `the function ${value.name}`.trim();
  if (Array.isArray(value)) return "an array";
  if (typeof value !== "object" || value === null) return String(value);
  return "label" in value ? String(value.label) : value instanceof Promise ? "a promise" : "an object";
}

/** `name(arguments)`, without the arguments that were left out. */
export function callLabel(name: string, ...args: unknown[]): string {
  return `${name}(${args.filter((arg) => arg !== undefined).map(show).join(", ")})`;
}

/** `what` names the argument, as in "driveForward: the distance". */
export function checkNumber(what: string, value: unknown, range: NumberRange = {}): number {
  const { min = -Infinity, max = Infinity, above = -Infinity, whole = false, fix } = range;
  const isNumber = typeof value === "number" && Number.isFinite(value);
  if (isNumber && value >= min && value <= max && value > above && (!whole || Number.isInteger(value))) {
    return value;
  }
  const bounds = [
    above > -Infinity && `above ${above}`,
    min > -Infinity && `of at least ${min}`,
    max < Infinity && `at most ${max}`,
  ].filter(Boolean).join(" and ");
  const wanted = `a ${whole ? "whole " : ""}number ${bounds}`.trim();
  throw new MissionError(`${what} must be ${wanted}, but is ${show(value)}`, {
    fix: isNumber ? fix : undefined,
  });
}

/** Refuses a misspelt option, and a plain value where the options object belongs. */
export function checkOptions<Options extends object>(
  caller: string,
  options: Options | undefined,
  known: readonly (keyof Options & string)[],
): Partial<Options> {
  if (options === undefined) return {};
  if (!isOptionsObject(options)) {
    throw new MissionError(`${caller}: expected an options object, but got ${show(options)}`, {
      fix: known.length > 0
        ? `Name the option, as in { ${known[0]}: … }. The options are: ${known.join(", ")}.`
        : "It takes no more arguments.",
    });
  }
  const unknown = Object.keys(options).find((key) => !(known as readonly string[]).includes(key));
  if (unknown === undefined) return options as Options;
  throw new MissionError(`${caller} has no option "${unknown}"`, { fix: suggestName(unknown, known) });
}

/** A widget is plain data too, but it is a value and holds no options. */
export function isOptionsObject(value: unknown): value is Record<string, unknown> {
  const isObject = typeof value === "object" && value !== null;
  return isObject && (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype &&
    !("widget" in value);
}

/**
 * Gathers a call's arguments by name. Those in `ordered` may be given in their order or in a last options
 * object, and those in `named` only there. One that is left out, undefined or null is not in the result.
 */
export function nameArguments<Options extends object>(
  caller: string,
  args: readonly unknown[],
  ordered: readonly (keyof Options & string)[],
  named: readonly (keyof Options & string)[] = [],
  { isForgiving = false } = {},
): Partial<Options> {
  const values = args.slice(0, args.findLastIndex((value) => value !== undefined) + 1);
  const hasOptions = values.length > ordered.length || isOptionsObject(values.at(-1));
  const options = hasOptions ? values.splice(Math.min(ordered.length, values.length - 1)) : [];
  const given = Object.entries(checkOptions(caller, options[0] as Options, [...named, ...ordered]));
  if (options.length > 1) throw new MissionError(`${caller}: the options must be the last argument`);
  const entries = [...given, ...values.map((value, index) => [ordered[index], value])]
    .filter(([, value]) => value !== undefined && (value !== null || isForgiving));
  const twice = entries.find(([name], index) => entries.findIndex(([other]) => other === name) < index);
  if (twice) {
    const [message, fix] = [`${caller}: ${twice[0]} is given twice`, `Take ${twice[0]} out of the options.`];
    if (!isForgiving) throw new MissionError(message, { fix });
    warnOfSlip(message, { why: `The first value, ${show(twice[1])}, is the one that counts.`, fix });
  }
  return Object.fromEntries(entries);
}

/**
 * `nameArguments` for screens, widgets and set-up steps. They have always taken a value that is given twice, so
 * that only warns. Null is kept, since a screen takes it for "no button".
 */
export function nameArgumentsOrWarn<Options extends object = Record<string, never>>(
  caller: string,
  names: readonly (keyof NoInfer<Options> & string)[],
  args: readonly unknown[],
): Partial<NoInfer<Options>> {
  return nameArguments<Options>(caller, args, names, [], { isForgiving: true });
}

export function checkChoice<Choice>(what: string, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw new MissionError(`${what} must be ${choices.map(show).join(" or ")}, but is ${show(value)}`);
}

export function checkFunction<Fn>(what: string, value: Fn): Fn {
  if (typeof value === "function") return value;
  throw new MissionError(`${what} must be a function, but is ${show(value)}`, {
    fix: "Write (robot) => … so that it is called when the mission gets there.",
  });
}

/** `kind` says what is wanted, as in "an IRSensor". */
export function checkInstance<Value>(
  what: string,
  value: unknown,
  type: abstract new (...args: never[]) => Value,
  kind: string,
): Value {
  if (value instanceof type) return value;
  const fix = typeof value === "function" ? "Call it: the parentheses are missing." : undefined;
  throw new MissionError(`${what} must be ${kind}, but is ${show(value)}`, { fix });
}

const AsyncFunction = (async () => {}).constructor;

/** For a class of the user's: it must have the method, which may have to answer at once. */
export function checkMethod(owner: object, method: string, { mayBeAsync = false } = {}): void {
  const value = (owner as Record<string, unknown>)[method];
  const name = owner.constructor.name || "The class";
  if (typeof value !== "function") {
    throw new MissionError(`${name} has no ${method} method`, {
      fix: `Write ${method}(robot), in camelCase and without a leading underscore.`,
    });
  }
  if (!mayBeAsync && value instanceof AsyncFunction) {
    throw new MissionError(`${name}.${method} must answer at once, but is async`, {
      fix: "Remove the async.",
    });
  }
}
