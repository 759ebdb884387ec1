// How a widget's arguments become its plain data.
import { MissionError } from "../../errors.ts";
import { checkChoice, checkNumber, isOptionsObject, nameArgumentsOrWarn, show } from "../../arguments.ts";
import { MOST_TEXT_CHARACTERS } from "../../../io/screen_protocol.ts";
import { parseTyped } from "../typing.ts";
import type { Color, Threshold, WidgetFields, WidgetName, WidgetOf } from "../../../io/widget_data.ts";

/** Reads one argument. `what` names it for an error. */
export type Field<Value> = (value: unknown, what: string) => Value;

/** Makes a widget, with or without `new`. Any argument may also be named in the options. */
export interface WidgetMaker<
  Name extends WidgetName,
  Positional extends unknown[],
  Options = WidgetFields[Name],
> {
  (...args: [...Positional, options?: Partial<Options>]): WidgetOf<Name>;
  (options: Partial<Options>): WidgetOf<Name>;
  new (...args: [...Positional, options?: Partial<Options>]): WidgetOf<Name>;
  new (options: Partial<Options>): WidgetOf<Name>;
}

/** The order of `fields` is the order of the arguments. `finish` settles what depends on several of them. */
export function defineWidget<Name extends WidgetName, Maker>(
  name: Name,
  fields: { [Key in keyof WidgetFields[Name]]: Field<WidgetFields[Name][Key]> },
  finish?: (widget: WidgetFields[Name]) => void,
): Maker {
  const readers = Object.entries<Field<unknown>>(fields);
  const names = Object.keys(fields);
  // Not an arrow function, which `new` would refuse.
  const make = function (...args: unknown[]) {
    const given = nameArgumentsOrWarn<Record<string, unknown>>(
      name,
      names,
      "children" in fields ? gathered(args) : args,
    );
    const widget: Record<string, unknown> = { widget: name };
    for (const [key, read] of readers) widget[key] = read(given[key], `${name}: ${key}`);
    finish?.(widget as WidgetFields[Name]);
    return widget;
  };
  return Object.defineProperty(make, "name", { value: name }) as Maker;
}

/** Lets a layout take its children one by one, as well as in an array. */
function gathered(args: unknown[]): unknown[] {
  const children = args.filter((arg) => !isOptionsObject(arg));
  return [children.length > 0 ? children : undefined, args.find(isOptionsObject)];
}

export function missing(what: string): never {
  throw new MissionError(`${what} is missing`);
}

export function toText(value: unknown): string {
  return String(value).slice(0, MOST_TEXT_CHARACTERS);
}

export const text = (usual = ""): Field<string> => (value) => toText(value ?? usual);
export const optionalText: Field<string | null> = (value) =>
  value === undefined || value === null ? null : toText(value);
export const id: Field<string> = (value, what) => toText(value ?? missing(what));
export const flag = (usual: boolean): Field<boolean> => (value) => Boolean(value ?? usual);

/** A figure that went wrong, such as NaN, shows as the usual one: a display must not end a match. */
export const number = (usual: number): Field<number> => (value, what) => {
  if (typeof value === "number") return Number.isFinite(value) ? value : usual;
  const parsed = parseTyped(value ?? usual);
  return Number.isNaN(parsed) ? checkNumber(what, value) : parsed;
};

export const limit: Field<number | null> = (value, what) =>
  value === undefined || value === null || value === Infinity || value === -Infinity
    ? null
    : checkNumber(what, value);

export function choice<const Choice extends string>(usual: Choice, ...others: Choice[]): Field<Choice> {
  return (value, what) => checkChoice(what, (value ?? usual) as Choice, [usual, ...others]);
}

export function list(value: unknown, what: string): unknown[] {
  if (value === undefined) return [];
  if (value instanceof Object && Symbol.iterator in value) return [...value as Iterable<unknown>];
  throw new MissionError(`${what} must be an array, but is ${show(value)}`);
}

/** A line in a chart: its value, or the value with a label and a colour. */
export type ThresholdLike =
  | number
  | readonly [value: number, label?: string, color?: Color]
  | Partial<Threshold>;

export const thresholds: Field<Threshold[]> = (given, what) =>
  (isOptionsObject(given) ? Object.entries(given).map((entry) => entry.reverse()) : list(given, what)).map(
    (line) => {
      const [value, label, color] = isOptionsObject(line)
        ? [line.value, line.label, line.color]
        : [line].flat();
      return { value: number(0)(value, what), label: toText(label ?? ""), color: optionalText(color, what) };
    },
  );
