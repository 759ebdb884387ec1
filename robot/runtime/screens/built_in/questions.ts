// Screens that ask for a value.
import { MissionError } from "../../errors.ts";
import { nameArgumentsOrWarn } from "../../arguments.ts";
import { parseTyped, rangeComplaint, shortNumber, TypedNumber } from "../typing.ts";
import { UIScreen } from "../ui_screen.ts";
import type { Widget } from "../../../io/widget_data.ts";
import { limit } from "../widgets/fields.ts";
import {
  Button,
  Center,
  Expanded,
  NumericInput,
  NumericKeypad,
  Row,
  Slider,
  Split,
  Text,
  TextInput,
} from "../widgets/mod.ts";
import { buttonBar, dialog, headline } from "./dialog.ts";

/** `value` is null if the operator cancelled. */
export type InputResult<Value> = { confirmed: true; value: Value } | { confirmed: false; value: null };
export type NumberInputResult = InputResult<number>;
export type SliderInputResult = InputResult<number>;
export type TextInputResult = InputResult<string>;

export interface QuestionOptions {
  title?: string;
  prompt?: string;
  /** Null leaves the button out. */
  cancelLabel?: string | null;
}

abstract class QuestionScreen<Value> extends UIScreen<InputResult<Value>> {
  override title = "Input";
  override primaryButtonId = "ok";
  prompt = "";
  cancelLabel: string | null = "Cancel";

  constructor() {
    super();
    this.on("click", "ok", () => this.accept());
    this.on("click", "cancel", () => this.close({ confirmed: false, value: null }));
  }

  protected accept(): void {
    this.close({ confirmed: true, value: this.getValue("value") });
  }

  protected buttons({ disabled = false } = {}): (Widget | false)[] {
    return [
      this.cancelLabel !== null && Button("cancel", this.cancelLabel, { style: "secondary" }),
      Button("ok", "OK", { style: "success", disabled }),
    ];
  }
}

export interface NumberInputOptions extends QuestionOptions {
  unit?: string;
  initialValue?: number;
  minValue?: number;
  maxValue?: number;
}

/**
 * Asks for a number on a keypad. It accepts none outside the limits.
 *
 * @example
 * ```ts
 * new NumberInputScreen("Distance", "How far did it drive?", { unit: "cm", initialValue: 50, minValue: 1 });
 * ```
 */
export class NumberInputScreen extends QuestionScreen<number> {
  unit = "";
  initialValue = 0;
  minValue: number | null = null;
  maxValue: number | null = null;
  /** Undefined until the first key, since a subclass may set `initialValue` late. */
  #typed: TypedNumber | undefined;

  constructor(title: string, prompt: string, options?: NumberInputOptions);
  constructor(options: NumberInputOptions);
  constructor(...args: unknown[]) {
    super();
    const names = ["title", "prompt", "unit", "initialValue", "minValue", "maxValue", "cancelLabel"];
    Object.assign(this, nameArgumentsOrWarn("NumberInputScreen", names, args));
    this.minValue = limit(this.minValue, "The minValue");
    this.maxValue = limit(this.maxValue, "The maxValue");
    if ((this.minValue ?? -Infinity) > (this.maxValue ?? Infinity)) {
      throw new MissionError(`No number is at least ${this.minValue} and at most ${this.maxValue}`);
    }
    const press = (key: string): void => (this.#typed ??= new TypedNumber(this.#text)).press(key);
    this.on("keypad", press);
    this.on("click", "sign", () => press("sign"));
    this.on("change", (value: number) => this.#typed = new TypedNumber(String(value)));
  }

  get #text(): string {
    return this.#typed?.text ?? shortNumber(Number(this.initialValue) || 0);
  }

  /** Why this number cannot be accepted, if so. */
  protected complaintAbout(value: number): string | undefined {
    return rangeComplaint(value, this.minValue, this.maxValue);
  }

  protected override accept(): void {
    this.close({ confirmed: true, value: parseTyped(this.#text) + 0 });
  }

  build(): Widget {
    const { unit, minValue, maxValue } = this;
    const complaint = this.complaintAbout(parseTyped(this.#text));
    const field = NumericInput("value", { value: this.#text, unit, minValue, maxValue });
    const sign = (minValue ?? -1) < 0 && Button("sign", "±", { style: "secondary" });
    const question = Center([
      Text(this.prompt, { align: "center", bold: true }),
      Row([field, sign]),
      Text(complaint ?? " ", { size: "small", color: "amber", align: "center" }),
    ]);
    const buttons = buttonBar(this.buttons({ disabled: complaint !== undefined }));
    return Split([Expanded(question), buttons], [Expanded(NumericKeypad())], { ratio: [4, 3] });
  }
}

export interface SliderInputOptions extends QuestionOptions {
  min?: number;
  max?: number;
  /** Where the slider starts. Without it, at `min`. */
  default?: number;
  unit?: string;
}

/**
 * Asks for a number on a slider.
 *
 * @example
 * ```ts
 * new SliderInputScreen("Sensitivity", "Set the threshold", 0, 4095, { default: 2000 });
 * ```
 */
export class SliderInputScreen extends QuestionScreen<number> {
  min = 0;
  max = 100;
  default: number | undefined;
  unit = "";

  constructor(title: string, prompt: string, min: number, max: number, options?: SliderInputOptions);
  constructor(title: string, prompt: string, options?: SliderInputOptions);
  constructor(options: SliderInputOptions);
  constructor(...args: unknown[]) {
    super();
    const names = ["title", "prompt", "min", "max", "default", "unit", "cancelLabel"];
    Object.assign(this, nameArgumentsOrWarn("SliderInputScreen", names, args));
  }

  build(): Widget {
    const { min, max, default: value = min, unit: label } = this;
    return dialog([headline(this.prompt), Slider("value", { min, max, value, label })], this.buttons());
  }
}

export interface TextInputOptions extends QuestionOptions {
  default?: string;
  placeholder?: string;
}

/**
 * Asks for a line of text, on a keyboard on the screen.
 *
 * @example
 * ```ts
 * new TextInputScreen("Robot", "What is its name?", { default: "ConeBot" });
 * ```
 */
export class TextInputScreen extends QuestionScreen<string> {
  default = "";
  placeholder = "Tap to type";

  constructor(title: string, prompt: string, options?: TextInputOptions);
  constructor(options: TextInputOptions);
  constructor(...args: unknown[]) {
    super();
    Object.assign(
      this,
      nameArgumentsOrWarn(
        "TextInputScreen",
        ["title", "prompt", "default", "placeholder", "cancelLabel"],
        args,
      ),
    );
    this.on("submit", () => this.accept());
  }

  build(): Widget {
    const { default: value, placeholder } = this;
    return dialog([headline(this.prompt), TextInput("value", { value, placeholder })], this.buttons());
  }
}
