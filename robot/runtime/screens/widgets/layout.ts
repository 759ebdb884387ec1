// Widgets that arrange others.
import { checkNumber, show } from "../../arguments.ts";
import { MissionError } from "../../errors.ts";
import type { Alignment, Widget, WidgetFields, WidgetName } from "../../../io/widget_data.ts";
import { Text } from "./display.ts";
import {
  choice,
  defineWidget,
  type Field,
  list,
  number,
  optionalText,
  text,
  type WidgetMaker,
} from "./fields.ts";

/** Text becomes a `Text`, and `false`, `null` and `undefined` are left out, so that `isDone && Button(…)` works. */
export type Children = readonly (Widget | string | false | null | undefined | Children)[];
type Layout<Name extends WidgetName> = WidgetMaker<
  Name,
  [children: Children],
  Omit<WidgetFields[Name], "children"> & { children: Children }
>;

const OTHER_SPELLINGS = new Map<unknown, Alignment>([
  ["left", "start"],
  ["right", "end"],
  ["spaceBetween", "space_between"],
  ["spaceAround", "space_around"],
  ["space_evenly", "space_around"],
]);

export function checkWidget(value: unknown, what: string): Widget {
  if (typeof value === "string") return Text(value);
  if (value instanceof Object && "widget" in value) return value as Widget;
  throw new MissionError(`${what} must be a widget, but is ${show(value)}`, {
    fix: typeof value === "function" ? "Call it: the parentheses are missing." : undefined,
  });
}

const children: Field<Widget[]> = (value, what) =>
  [value].flat(10).filter(Boolean).map((child) => checkWidget(child, `${what}: each one`));

function alignment(usual: Alignment): Field<Alignment> {
  const others = (["start", "center", "end", "stretch", "space_between", "space_around"] as const)
    .filter((each) => each !== usual);
  return (value, what) => choice(usual, ...others)(OTHER_SPELLINGS.get(value) ?? value, what);
}

/** Side by side, as in `Row([Button("no", "No"), Button("yes", "Yes")], { spacing: 16 })`. */
export const Row: Layout<"Row"> = defineWidget("Row", {
  children,
  align: alignment("center"),
  spacing: number(8),
});

/** One below the other, as in `Column([Text("Speed"), Slider("speed")])`. */
export const Column: Layout<"Column"> = defineWidget("Column", {
  children,
  align: alignment("stretch"),
  spacing: number(12),
});

/** One below the other, in the middle of the space there is: `Center([Text("Ready")])`. */
export const Center: Layout<"Center"> = defineWidget("Center", { children });

/** A panel, as in `Card([SensorValue(0)], { title: "Left" })`. */
export const Card: Layout<"Card"> = defineWidget("Card", { children, title: text(), padding: number(16) });

/** A coloured area, as in `Container([Text("Stop")], { bgColor: "red", padding: 16 })`. */
export const Container: Layout<"Container"> = defineWidget("Container", {
  children,
  bgColor: optionalText,
  padding: number(0),
});

/** Two columns, as in `Split([NumericInput("cm")], [NumericKeypad()], { ratio: [5, 3] })`. */
export const Split: WidgetMaker<
  "Split",
  [left: Children | Widget, right: Children | Widget],
  { left: Children | Widget; right: Children | Widget; ratio: readonly [number, number] }
> = defineWidget("Split", {
  left: children,
  right: children,
  ratio(value, what): [number, number] {
    const [left, right] = list(value ?? [1, 1], what);
    return [checkNumber(what, left, { above: 0 }), checkNumber(what, right, { above: 0 })];
  },
});

/** Gives a widget the space that is left in its row or column: `Expanded(SensorGraph(0), { flex: 2 })`. */
export const Expanded: WidgetMaker<"Expanded", [child: Widget]> = defineWidget("Expanded", {
  child: checkWidget,
  flex: number(1),
});
