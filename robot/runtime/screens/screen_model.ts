import { clamp } from "../../control/numbers.ts";
import { MissionError } from "../errors.ts";
import type { ScreenAction, ScreenState } from "../../io/screen_protocol.ts";
import { parseTyped, typeKey } from "./typing.ts";
import type { UIScreen } from "./ui_screen.ts";
import {
  allWidgets,
  enabledButtons,
  type InputValue,
  type InputWidget,
  isInput,
  type Widget,
} from "../../io/widget_data.ts";
import { toText } from "./widgets/fields.ts";
import { checkWidget, Column } from "./widgets/layout.ts";

const MOST_WIDGETS = 1000;
const MOST_DEPTH = 30;

export type EventKind = "click" | "change" | "slider" | "submit" | "keypad" | "button_press" | "screen_tap";
export type Handler = (value: never, widgetId: string) => unknown;
export type Happening = ScreenAction | { action: "button_press" };
/** The part of a screen's state that the screen itself decides. */
export type Drawing = Pick<ScreenState, "title" | "body" | "primaryButtonId" | "listensTo" | "cue">;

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
  /** The keypad's text so far, such as "12.", which its number cannot hold. */
  private typed: { id: string; text: string } | undefined;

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
    if (this.typed?.id === id) this.typed = undefined;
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
    this.drawing = {
      title: toText(screen.title ?? statics.title ?? ""),
      body: this.withValues(root, 0, { widgets: 0 }),
      primaryButtonId: screen.primaryButtonId ?? screen._primaryButtonId ?? statics.primaryButtonId ??
        statics._primaryButtonId,
      listensTo: (["button_press", "screen_tap", "submit"] as const).filter((kind) =>
        this.handlersOf(kind).length > 0
      ),
      cue: screen.cue,
    };
  }

  /** Takes in what happened, and gives the calls of the handlers that are due. */
  accept(event: Happening): (() => unknown)[] {
    const { body, primaryButtonId } = this.drawing!;
    const widgets = allWidgets(body);
    switch (event.action) {
      case "button_press": {
        const own = this.calls("button_press");
        if (own.length > 0 || primaryButtonId === undefined) return own;
        const isDisabled = widgets.some((each) =>
          each.widget === "Button" && each.id === primaryButtonId && each.disabled
        );
        return isDisabled ? [] : this.click(primaryButtonId);
      }
      case "click":
        return enabledButtons(body).some(({ id }) => id === event.buttonId) ? this.click(event.buttonId) : [];
      case "change":
      case "slider": {
        const input = widgets.filter(isInput).find(({ id }) => id === event.widgetId);
        return input ? this.change(input, event.value) : [];
      }
      case "keypad": {
        const own = this.calls("keypad", undefined, event.key);
        const input = widgets.find((each) => each.widget === "NumericInput");
        return own.length > 0 || !input ? own : this.type(input.id, event.key);
      }
      case "submit":
        return this.calls("submit", event.widgetId, Object.fromEntries(this.values));
      case "screen_tap":
        return this.calls("screen_tap");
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
    this.setValue(input.id, value);
    return [
      ..."min" in input ? this.calls("slider", input.id, value) : [],
      ...this.calls("change", input.id, value),
    ];
  }

  /** The first key replaces the number that was offered. */
  private type(id: string, key: string): (() => unknown)[] {
    const offered = key === "back" ? String(this.values.get(id) ?? "") : "";
    const text = typeKey(this.typed?.id === id ? this.typed.text : offered, key);
    this.typed = { id, text };
    this.values.set(id, parseTyped(text) || 0);
    return this.calls("change", id, this.values.get(id));
  }

  private handlersOf(kind: EventKind, id?: string): Handler[] {
    return this.handlers.filter((each) => each.kind === kind && (id === undefined || (each.id ?? id) === id))
      .map(({ handler }) => handler);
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
    return isInput(widget) ? { ...widget, value: this.shownValue(widget) } as Widget : widget;
  }

  private shownValue(input: InputWidget): InputValue {
    const { id, value: declared } = input;
    const isRedeclared = this.declared.has(id) && this.declared.get(id) !== declared;
    this.declared.set(id, declared);
    if (!this.values.has(id) || (isRedeclared && this.values.get(id) !== declared)) {
      this.setValue(id, declared);
    }
    if (this.typed?.id === id) return this.typed.text;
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
