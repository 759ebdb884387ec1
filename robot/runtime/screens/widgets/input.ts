// Widgets that take a tap or a value. Each has an id, by which handlers and `getValue` know it.
import { clamp } from "../../../control/numbers.ts";
import { MissionError } from "../../errors.ts";
import type { WidgetFields } from "../../../io/widget_data.ts";
import {
  choice,
  defineWidget,
  flag,
  id,
  limit,
  list,
  number,
  optionalText,
  text,
  toText,
  type WidgetMaker,
} from "./fields.ts";

function fitRange(slider: WidgetFields["CircularSlider"]): void {
  const { min, max } = slider;
  if (min >= max) {
    throw new MissionError(`The slider "${slider.id}" needs a min below its max, but has ${min} and ${max}`);
  }
  slider.value = clamp(slider.value, min, max);
}

/** A button, as in `Button("start", "Start", { style: "success", icon: "play_arrow" })`. */
export const Button: WidgetMaker<"Button", [id: string, label: string]> = defineWidget("Button", {
  id,
  label: text(),
  style: choice("primary", "secondary", "success", "danger", "warning"),
  icon: optionalText,
  disabled: flag(false),
  detail: text(),
});

type SliderArguments = [id: string] | [id: string, min: number, max: number];

/** A slider, as in `Slider("speed", { min: 0, max: 100, value: 50, label: "Speed" })`. */
export const Slider: WidgetMaker<"Slider", SliderArguments> = defineWidget("Slider", {
  id,
  min: number(0),
  max: number(100),
  value: number(0),
  label: text(),
  showValue: flag(true),
}, fitRange);

/** A dial, as in `CircularSlider("angle", { min: 0, max: 180, value: 90 })`. */
export const CircularSlider: WidgetMaker<"CircularSlider", SliderArguments> = defineWidget("CircularSlider", {
  id,
  min: number(0),
  max: number(100),
  value: number(0),
  label: text(),
}, fitRange);

/** A box to tick, as in `Checkbox("claw", "The claw is empty")`. */
export const Checkbox: WidgetMaker<"Checkbox", [id: string, label: string]> = defineWidget("Checkbox", {
  id,
  label: text(),
  value: flag(false),
});

/** One of several texts, as in `Dropdown("side", ["A", "B"], { value: "A" })`. */
export const Dropdown: WidgetMaker<"Dropdown", [id: string, options: readonly string[]]> = defineWidget(
  "Dropdown",
  {
    id,
    options: (options, what) => list(options, what).map(toText),
    value: optionalText,
    label: text(),
  },
);

/** Digits, a point and a backspace. Without an `@onKeypad` handler, it types into the first `NumericInput`. */
export const NumericKeypad: WidgetMaker<"NumericKeypad", []> = defineWidget("NumericKeypad", {});

/** A number, as in `NumericInput("distance", { value: 30, unit: "cm" })`. A tap on it opens a keypad. */
export const NumericInput: WidgetMaker<"NumericInput", [id: string]> = defineWidget("NumericInput", {
  id,
  value: (value, what) => typeof value === "string" ? toText(value) : number(0)(value, what),
  unit: text(),
  minValue: limit,
  maxValue: limit,
});

/** A line of text, as in `TextInput("name", { label: "Robot" })`. A tap on it opens a keyboard. */
export const TextInput: WidgetMaker<"TextInput", [id: string]> = defineWidget("TextInput", {
  id,
  value: text(),
  label: text(),
  placeholder: text(),
});
