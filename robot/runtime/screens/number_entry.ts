// Typing into a `NumericInput`: in place where the screen has a keypad, and otherwise in an editor.
import type { ScreenState } from "../../io/screen_protocol.ts";
import type { Widget, WidgetOf } from "../../io/widget_data.ts";
import { buttonBar } from "./built_in/dialog.ts";
import { parseTyped, rangeComplaint, shortNumber, TypedNumber } from "./typing.ts";
import { Button, Center, Expanded, NumericKeypad, Split, Text } from "./widgets/mod.ts";

export const EDITOR_BACK = "editor:back";
export const EDITOR_DONE = "editor:done";

export class NumberEntry extends TypedNumber {
  /** An editor covers the screen, and its number counts only once it is done. */
  constructor(public input: WidgetOf<"NumericInput">, readonly isEditor = false) {
    super(typeof input.value === "number" ? shortNumber(input.value) : input.value);
  }

  get value(): number {
    return parseTyped(this.text) + 0;
  }

  /** Why the mission cannot have this number, if so. */
  get complaint(): string | undefined {
    return rangeComplaint(this.value, this.input.minValue, this.input.maxValue);
  }

  get state(): ScreenState["typing"] {
    const { input, complaint, isEditor } = this;
    return { widgetId: input.id, hasSign: canBeNegative(input), complaint, isEditor };
  }

  editor(question: string): Widget {
    const field = Center([Text(question, { align: "center", bold: true }), {
      ...this.input,
      value: this.text,
    }]);
    const buttons = buttonBar([
      Button(EDITOR_BACK, "Back", { style: "secondary" }),
      Button(EDITOR_DONE, "Done", { style: "success", disabled: this.complaint !== undefined }),
    ]);
    return Split([Expanded(field), buttons], [Expanded(NumericKeypad())], { ratio: [4, 3] });
  }
}

export function canBeNegative({ minValue }: { minValue: number | null }): boolean {
  return (minValue ?? -1) < 0;
}
