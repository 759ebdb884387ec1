// Widgets that show something.
import { isOptionsObject } from "../../arguments.ts";
import type { Color } from "../../../io/widget_data.ts";
import {
  choice,
  defineWidget,
  flag,
  id,
  list,
  number,
  optionalText,
  text,
  toText,
  type WidgetMaker,
} from "./fields.ts";

/** Text, as in `Text("Ready?", { size: "large", bold: true })`. A line break in it starts a new line. */
export const Text: WidgetMaker<"Text", [text: string | number]> = defineWidget("Text", {
  text: text(),
  size: choice("medium", "small", "large", "xlarge", "title"),
  color: optionalText,
  bold: flag(false),
  muted: flag(false),
  align: choice("left", "center", "right"),
});

/** A Material icon, as in `Icon("check_circle", { size: 48, color: "green" })`. */
export const Icon: WidgetMaker<"Icon", [name: string]> = defineWidget("Icon", {
  name: id,
  size: number(24),
  color: optionalText,
});

/** Empty space in pixels, as in `Spacer(24)`. */
export const Spacer: WidgetMaker<"Spacer", [] | [height: number]> = defineWidget("Spacer", {
  height: number(16),
  width: number(0),
});

/** A horizontal line: `Divider()`. */
export const Divider: WidgetMaker<"Divider", []> = defineWidget("Divider", {
  thickness: number(1),
  color: optionalText,
});

/** A coloured pill, as in `StatusBadge("Armed", { color: "green", glow: true })`. */
export const StatusBadge: WidgetMaker<"StatusBadge", [text: string]> = defineWidget("StatusBadge", {
  text: text(),
  color: optionalText,
  glow: flag(false),
});

/** An icon in a circle, as in `StatusIcon("check", { color: "green", animated: true })`. */
export const StatusIcon: WidgetMaker<"StatusIcon", [icon: string]> = defineWidget("StatusIcon", {
  icon: text("check"),
  color: optionalText,
  animated: flag(false),
});

/** A highlighted note, as in `HintBox("Press the button", { style: "prominent" })`. */
export const HintBox: WidgetMaker<"HintBox", [text: string]> = defineWidget("HintBox", {
  text: text(),
  icon: text("info"),
  style: choice("normal", "prominent"),
});

/** A large figure with its unit, as in `DistanceBadge(30, { unit: "cm" })`. */
export const DistanceBadge: WidgetMaker<"DistanceBadge", [value: number]> = defineWidget("DistanceBadge", {
  value: number(0),
  unit: text("cm"),
  color: optionalText,
});

export type ResultRow = readonly [label: string, value: unknown, color?: Color] | readonly unknown[];

/** Labels and their values, as in `ResultsTable([["White", 210], ["Black", 3180, "green"]])`. */
export const ResultsTable: WidgetMaker<
  "ResultsTable",
  [rows: readonly ResultRow[]],
  { rows: readonly ResultRow[] }
> = defineWidget("ResultsTable", {
  rows: (rows, what) =>
    (isOptionsObject(rows) ? Object.entries(rows) : list(rows, what)).map((row) => {
      const [label, value, color] = isOptionsObject(row)
        ? [row.label, row.value, row.color]
        : list(row, `${what}: a row`);
      return [toText(label), toText(value ?? ""), optionalText(color, what)];
    }),
});
