import { MissionError } from "../../errors.ts";
import { isOptionsObject, nameArgumentsOrWarn } from "../../arguments.ts";
import { UIScreen } from "../ui_screen.ts";
import type { Widget } from "../../../io/widget_data.ts";
import { list } from "../widgets/fields.ts";
import { Button, Center, Column, Expanded, Text } from "../widgets/mod.ts";
import { buttonBar } from "./dialog.ts";
import type { QuestionOptions } from "./questions.ts";

/** A text, or an id with a label and perhaps a description. */
export type Choice =
  | string
  | readonly [id: string, label: string, description?: string]
  | readonly string[]
  | { id: string; label?: string; description?: string };

export interface ChoiceOptions extends Omit<QuestionOptions, "prompt"> {
  message?: string;
  choices?: readonly Choice[];
}

export interface ChoiceResult {
  /** The id that was chosen, or null if the operator cancelled. */
  choice: string | null;
  confirmed: boolean;
}

/** More choices than this stand in two columns. */
const ONE_COLUMN_CHOICES = 3;

/**
 * Offers some choices. The robot's button takes the first.
 *
 * @example
 * ```ts
 * new ChoiceScreen("Surface", "Where is the robot?", [["ground", "Ground"], ["upper", "Platform", "Up the ramp"]]);
 * ```
 */
export class ChoiceScreen extends UIScreen<ChoiceResult> {
  override title = "Choose";
  message = "";
  choices: readonly Choice[] = [];
  cancelLabel: string | null = "Cancel";

  constructor(title: string, message: string, choices: readonly Choice[], options?: ChoiceOptions);
  constructor(title: string, message: string, options: ChoiceOptions);
  constructor(options: ChoiceOptions);
  constructor(...args: unknown[]) {
    super();
    Object.assign(
      this,
      nameArgumentsOrWarn("ChoiceScreen", ["title", "message", "choices", "cancelLabel"], args),
    );
    if (this.#entries.length === 0) throw new MissionError("There must be at least one choice");
    this.primaryButtonId = `choice:${this.#entries[0][0]}`;
    this.on("click", (buttonId: string) => {
      const chosen = this.#entries.find(([id]) => `choice:${id}` === buttonId);
      this.close({ choice: chosen ? chosen[0] : null, confirmed: chosen !== undefined });
    });
  }

  get #entries(): string[][] {
    return list(this.choices, "The choices").map((choice) =>
      (isOptionsObject(choice) ? [choice.id, choice.label, choice.description] : [choice].flat()) as string[]
    );
  }

  build(): Widget {
    const buttons = this.#entries.map(([id, label = id, detail]) =>
      Button(`choice:${id}`, label, { detail })
    );
    const columns = buttons.length > ONE_COLUMN_CHOICES ? 2 : 1;
    const rows = Array.from(
      { length: Math.ceil(buttons.length / columns) },
      (_, row) => buttonBar(buttons.slice(row * columns, (row + 1) * columns)),
    );
    return Column([
      Expanded(Center([Text(this.message, { align: "center", bold: true })])),
      rows,
      this.cancelLabel !== null && Button("cancel", this.cancelLabel, { style: "secondary" }),
    ], { spacing: 10 });
  }
}
