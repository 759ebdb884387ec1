// The decorators that bind a screen's methods to what the operator does.
import { MissionError } from "../errors.ts";
import { isOptionsObject, show } from "../arguments.ts";
import { type EventKind, type Handler, ScreenModel } from "./screen_model.ts";
import type { UIScreen } from "./ui_screen.ts";

/** Marks a method of a screen as a handler. */
export type HandlerMark = (
  method: unknown,
  context: ClassMethodDecoratorContext | ClassFieldDecoratorContext,
) => void;
/** Written as `@onClick("id")` for one widget, or as `@onClick()` for all. */
export type EventDecorator = ((widgetId?: string) => HandlerMark) & HandlerMark;

function decorator(kind: EventKind, name: string): EventDecorator {
  const markFor = (id: string | undefined): HandlerMark => (_method, context) => {
    if (typeof context?.addInitializer !== "function") throw misused(name);
    context.addInitializer(function () {
      const screen = this as UIScreen;
      ScreenModel.of(screen).listen(kind, id, context.access.get(screen) as Handler);
    });
  };
  return ((first?: unknown, context?: Parameters<HandlerMark>[1]) => {
    if (context !== undefined) return markFor(undefined)(first, context);
    const id = isOptionsObject(first) ? first.widgetId ?? first.buttonId : first;
    if (id === undefined || typeof id === "string") return markFor(id);
    throw misused(name, `It takes a widget's id, and got ${show(id)}.`);
  }) as EventDecorator;
}

function misused(name: string, why?: string): MissionError {
  return new MissionError(`${name} marks a method of a screen`, {
    why,
    fix: `Write @${name}(…) on the line above the method.`,
  });
}

/** A button was tapped: `@onClick("ok") accept() { … }`. */
export const onClick: EventDecorator = decorator("click", "onClick");
/** An input has a new value: `@onChange("side") pick(value: string) { … }`. */
export const onChange: EventDecorator = decorator("change", "onChange");
/** A slider was moved: `@onSlider("speed") adjust(value: number) { … }`. */
export const onSlider: EventDecorator = decorator("slider", "onSlider");
/** A text was finished, or the button "submit" tapped: `@onSubmit() save(values) { … }` gets all values by id. */
export const onSubmit: EventDecorator = decorator("submit", "onSubmit");
/** A key of the keypad was tapped: `@onKeypad() type(key: string) { … }` gets a digit, "." or "back". `@onKeypad("back")` takes one key. */
export const onKeypad: EventDecorator = decorator("keypad", "onKeypad");
/** The robot's own button was pressed: `@onButtonPress() go() { … }`. It wins over `primaryButtonId`. */
export const onButtonPress: EventDecorator = decorator("button_press", "onButtonPress");
/** The screen was tapped, anywhere: `@onScreenTap() wake() { … }`. */
export const onScreenTap: EventDecorator = decorator("screen_tap", "onScreenTap");
