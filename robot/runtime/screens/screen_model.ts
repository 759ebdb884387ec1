import { clamp } from "../../control/numbers.ts";
import { MissionError } from "../errors.ts";
import type { ScreenAction, ScreenState } from "../../io/screen_protocol.ts";
import { canBeNegative, EDITOR_BACK, EDITOR_DONE, NumberEntry } from "./number_entry.ts";
import { parseTyped } from "./typing.ts";
import type { UIScreen } from "./ui_screen.ts";
import {
  allWidgets,
  enabledButtons,
  type InputValue,
  type InputWidget,
  isInput,
  isWayOut,
  questionOf,
  type Widget,
  type WidgetOf,
} from "../../io/widget_data.ts";
import { toText } from "./widgets/fields.ts";
import { checkWidget, Column } from "./widgets/layout.ts";

const MOST_WIDGETS = 1000;
const MOST_DEPTH = 30;

export type EventKind = "click" | "change" | "slider" | "submit" | "keypad" | "button_press" | "screen_tap";
export type Handler = (value: never, widgetId: string) => unknown;
export type Happening = ScreenAction | { action: "button_press" };
/** The part of a screen's state that the screen itself decides. */
export type Drawing = Pick<
  ScreenState,
  "title" | "body" | "primaryButtonId" | "listensTo" | "cue" | "typing"
>;

const models = new WeakMap<UIScreen, ScreenModel>();

/** A screen's handlers and values. They are kept apart from it, so that a subclass may use any field name. */
export class ScreenModel {
  isClosed = false;
  result: unknown;
  /** Undefined until it is first drawn. */
  drawing: Drawing | undefined;
  private readonly handlers: { kind: EventKind; id: string | undefined; handler: Handler }[] = [];
  private readonly values = new Map<string, unknown>();
  /** What `build()` last gave each input. When that changes, it replaces what was entered. */
  private readonly declared = new Map<string, InputValue>();
  /** The screen's own widgets, which an editor may cover. */
  private body!: Widget;
  /** The number that is being typed, such as "12.". Only while its input allows it is it among the values. */
  private entry: NumberEntry | undefined;
  /** The input that was last tapped, for a keypad that serves several. */
  private chosenId: string | undefined;

  private constructor(private readonly screen: UIScreen) {}

  static of(screen: UIScreen): ScreenModel {
    if (!models.has(screen)) models.set(screen, new ScreenModel(screen));
    return models.get(screen)!;
  }

  listen(kind: EventKind, id: string | undefined, handler: Handler): void {
    this.handlers.push({ kind, id, handler });
  }

  getValue(id: string): unknown {
    return this.values.get(id);
  }

  setValue(id: string, value: unknown): void {
    this.values.set(id, value);
    if (this.entry?.input.id === id && !this.entry.isEditor && value !== this.entry.value) {
      this.entry = undefined;
    }
  }

  draw(): void {
    const { screen } = this;
    const name = screen.constructor.name;
    if (typeof screen.build !== "function") {
      throw new MissionError(`${name} has no build() method`, { fix: 'Add build() { return Text("…"); }.' });
    }
    const built = screen.build();
    const root = Array.isArray(built) ? Column(built) : checkWidget(built, `What ${name}.build() returns`);
    const statics = screen.constructor as Partial<UIScreen>;
    const old = this.entry;
    this.body = this.withValues(root, 0, { widgets: 0 });
    const input = old && this.numberInputs().find(({ id }) => id === this.entry?.input.id);
    if (input) old.input = input;
    else if (old) {
      // `build()` has replaced what was being typed, which may have held buttons back.
      this.entry = undefined;
      this.body = this.withValues(root, 0, { widgets: 0 });
    }
    const { entry, body } = this;
    this.drawing = {
      title: toText(screen.title ?? statics.title ?? ""),
      body,
      primaryButtonId: screen.primaryButtonId ?? screen._primaryButtonId ?? statics.primaryButtonId ??
        statics._primaryButtonId,
      listensTo: (["button_press", "screen_tap", "submit"] as const).filter((kind) =>
        this.handlersOf(kind).length > 0
      ),
      cue: screen.cue,
      typing: entry?.state ?? this.readyKeypad(),
    };
    if (entry?.isEditor) {
      const editor = entry.editor(questionOf(body, entry.input));
      this.drawing = { ...this.drawing, body: editor, primaryButtonId: EDITOR_DONE, listensTo: [] };
    }
  }

  /** Takes in what happened, and gives the calls of the handlers that are due. The screen is drawn between them. */
  *accept(event: Happening): Iterable<() => unknown> {
    const { entry } = this;
    if (!entry?.isEditor) return yield* this.acceptOnScreen(event);
    const buttonId = event.action === "click" ? event.buttonId : undefined;
    if (event.action === "keypad" && (event.key !== "sign" || canBeNegative(entry.input))) {
      entry.press(event.key);
    } else if (event.action === "change" && event.widgetId === entry.input.id) {
      entry.text = String(event.value);
    } else if (buttonId === EDITOR_BACK) this.entry = undefined;
    else if ((buttonId === EDITOR_DONE || event.action === "button_press") && !entry.complaint) {
      this.entry = undefined;
      yield* this.change(entry.input, entry.value);
      if (event.action !== "button_press" || this.isClosed) return;
      this.draw();
      yield* this.acceptOnScreen(event);
    }
  }

  private acceptOnScreen(event: Happening): (() => unknown)[] {
    const { body, primaryButtonId } = this.drawing!;
    const widgets = allWidgets(body);
    const isRefused = this.entry?.complaint !== undefined;
    switch (event.action) {
      case "button_press": {
        if (isRefused) return [];
        const own = this.calls("button_press");
        if (own.length > 0 || primaryButtonId === undefined) return own;
        const isDisabled = widgets.some((each) =>
          each.widget === "Button" && each.id === primaryButtonId && each.disabled
        );
        return isDisabled ? [] : this.click(primaryButtonId);
      }
      case "click":
        if (!enabledButtons(body).some(({ id }) => id === event.buttonId)) return [];
        if (isRefused) this.entry = undefined;
        return this.click(event.buttonId);
      case "change":
      case "slider": {
        const input = widgets.filter(isInput).find(({ id }) => id === event.widgetId);
        return input ? this.change(input, event.value) : [];
      }
      case "edit":
        this.edit(event.widgetId);
        return [];
      case "keypad":
        return this.type(event.key);
      case "submit":
        return isRefused ? [] : this.calls("submit", event.widgetId, Object.fromEntries(this.values));
      case "screen_tap":
        return isRefused ? [] : this.calls("screen_tap");
      default:
        return [];
    }
  }

  private click(id: string): (() => unknown)[] {
    const own = this.calls("click", id, id);
    const submits = id === "submit" || this.handlers.some((each) => each.kind === "submit" && each.id === id);
    return own.length === 0 && submits ? this.calls("submit", id, Object.fromEntries(this.values)) : own;
  }

  private change(input: InputWidget, given: InputValue): (() => unknown)[] {
    const value = fitted(input, given);
    if (value === undefined) return [];
    if (input.widget === "NumericInput") {
      this.entry = new NumberEntry({ ...input, value: value as number });
      if (this.entry.complaint) return [];
      this.entry = undefined;
    }
    this.setValue(input.id, value);
    return [
      ..."min" in input ? this.calls("slider", input.id, value) : [],
      ...this.calls("change", input.id, value),
    ];
  }

  private numberInputs(): WidgetOf<"NumericInput">[] {
    return allWidgets(this.body).filter((each) => each.widget === "NumericInput");
  }

  private get hasKeypad(): boolean {
    return allWidgets(this.body).some((each) => each.widget === "NumericKeypad");
  }

  /** The input that the keys type into, unless the screen handles them itself. */
  private keypadInput(): WidgetOf<"NumericInput"> | undefined {
    if (this.handlersOf("keypad").length > 0) return undefined;
    const inputs = this.numberInputs();
    return inputs.find(({ id }) => id === this.chosenId) ?? inputs.at(0);
  }

  private readyKeypad(): Drawing["typing"] {
    const input = this.hasKeypad ? this.keypadInput() : undefined;
    return input && { widgetId: input.id, hasSign: canBeNegative(input) };
  }

  /** A screen's own handler of its keypad is taken to serve its first input. */
  private edit(id: string): void {
    const inputs = this.numberInputs();
    const input = inputs.find((each) => each.id === id);
    if (!input) return;
    if (!this.hasKeypad || (!this.keypadInput() && input !== inputs[0])) {
      this.entry = new NumberEntry(input, true);
    } else if (this.entry?.input.id !== id) [this.chosenId, this.entry] = [id, undefined];
  }

  private type(key: string): (() => unknown)[] {
    const input = this.keypadInput();
    if (this.entry?.input.id !== input?.id) this.entry = undefined;
    if (!input) return key === "sign" ? [] : this.calls("keypad", key, key);
    if (key === "sign" && !canBeNegative(input)) return [];
    const entry = this.entry ??= new NumberEntry(input);
    entry.press(key);
    if (entry.complaint) return [];
    this.values.set(input.id, entry.value);
    return this.calls("change", input.id, entry.value);
  }

  private handlersOf(kind: EventKind, id?: string): Handler[] {
    const all = this.handlers.filter((each) =>
      each.kind === kind && (id === undefined || (each.id ?? id) === id)
    );
    // A key that has a handler of its own does not go to the one for all keys.
    const own = kind === "keypad" ? all.filter((each) => each.id === id) : [];
    return (own.length > 0 ? own : all).map(({ handler }) => handler);
  }

  private calls(kind: EventKind, id?: string, value?: unknown): (() => unknown)[] {
    // A handler that overrides another, and is marked again, is still one handler.
    return [...new Set(this.handlersOf(kind, id))].map((handler) => () =>
      handler.call(this.screen, value as never, id!)
    );
  }

  private withValues(widget: Widget, depth: number, count: { widgets: number }): Widget {
    if (++count.widgets > MOST_WIDGETS || depth > MOST_DEPTH) {
      throw new MissionError(`${this.screen.constructor.name} is too large for the touchscreen`, {
        why: `A screen may have ${MOST_WIDGETS} widgets, nested ${MOST_DEPTH} deep.`,
        fix: "Spread it over several screens.",
      });
    }
    const inner = (child: Widget): Widget => this.withValues(checkWidget(child, "A child"), depth + 1, count);
    if ("children" in widget) return { ...widget, children: widget.children.map(inner) };
    if (widget.widget === "Split") {
      return { ...widget, left: widget.left.map(inner), right: widget.right.map(inner) };
    }
    if (widget.widget === "Expanded") return { ...widget, child: inner(widget.child) };
    // Nothing may confirm a number that the mission would not get.
    if (widget.widget === "Button" && this.entry?.complaint && !this.entry.isEditor) {
      return widget.style === "secondary" || isWayOut(widget) ? widget : { ...widget, disabled: true };
    }
    return isInput(widget) ? { ...widget, value: this.shownValue(widget) } as Widget : widget;
  }

  private shownValue(input: InputWidget): InputValue {
    const { id, value: declared } = input;
    const isRedeclared = this.declared.has(id) && this.declared.get(id) !== declared;
    this.declared.set(id, declared);
    if (!this.values.has(id) || (isRedeclared && this.values.get(id) !== declared)) {
      this.setValue(id, declared);
    }
    if (this.entry?.input.id === id && !this.entry.isEditor) return this.entry.text;
    const value = this.values.get(id);
    // A handler of the keypad may keep a number as text.
    if (input.widget === "NumericInput" && typeof value === "string") return toText(value);
    return fitted(input, value) ?? declared;
  }
}

/** The value as this input holds it, or undefined if it cannot. */
function fitted(input: InputWidget, value: unknown): InputValue | undefined {
  if (input.widget === "TextInput") return toText(value ?? "");
  if (input.widget === "Checkbox") return Boolean(value);
  if (input.widget === "Dropdown") return input.options.find((option) => option === String(value));
  const number = parseTyped(value);
  if (!Number.isFinite(number)) return undefined;
  return "min" in input ? clamp(number, input.min, input.max) : number;
}
