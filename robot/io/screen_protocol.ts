// What crosses between a mission and whoever shows its screens. All of it is plain JSON.
import type { Widget } from "./widget_data.ts";

export const MOST_TEXT_CHARACTERS = 2000;

/** What the touchscreen shows. */
export interface ScreenState {
  /** It stays the same while one screen is redrawn, and a run never uses it for another. 0 takes no events. */
  id: number;
  title: string;
  body: Widget;
  /** The on-screen button that the physical one stands for. */
  primaryButtonId?: string;
  /** What the screen reacts to, apart from its buttons and inputs. */
  listensTo?: ("button_press" | "screen_tap" | "submit")[];
  /** Whether a step stands still until this screen is answered. */
  isAwaited?: boolean;
  cue?: Cue;
  /** The `NumericInput` that the keypad types into. With `isEditor`, the body is that input's editor. */
  typing?: { widgetId: string; hasSign: boolean; complaint?: string; isEditor?: boolean };
  /** No program runs, so there is none to stop. */
  isOver?: boolean;
  /** Whole seconds left, which may be negative. */
  setupTimer?: { seconds: number; paused: boolean };
  /** Only while the screen holds a live widget. `sample` counts up with each new set. */
  readings?: { sample: number; analog: number[]; digitalBits: number; drivenCm: number };
  /** Only where a person attends a simulated robot. */
  simulator?: { isLampOn: boolean | null; tapeCm: number | null };
  /** Only in the gallery, whose pages can be turned. */
  hasPages?: boolean;
}

/** What a screen asks the person at the table to do, for the simulator, which cannot read. */
export type Cue =
  /** `port` is that of the analog sensor that looks at the lamp. */
  | { task: "lampOn" | "lampOff"; port: number }
  /** Stand back. A later "measure" counts from where the robot is as this appears. */
  | { task: "watchDrive" }
  | { task: "measure"; axis: "forward" | "lateral" }
  /** Answer once the motor on this port turns. */
  | { task: "watchWheel"; port: number }
  /** Something went wrong, and a person would put it right. The simulator cannot, and taps this button. */
  | { task: "giveUp"; buttonId: string };

export type ScreenAction =
  | { action: "click"; buttonId: string }
  | { action: "change" | "slider"; widgetId: string; value: number | string | boolean }
  /** A `NumericInput` was tapped. */
  | { action: "edit"; widgetId: string }
  /** `key` is a digit, ".", "back" or "sign". */
  | { action: "keypad"; key: string }
  | { action: "submit"; widgetId: string }
  | { action: "screen_tap" }
  /** Ends the run, whatever its `screenId`. Whoever runs the mission acts on it, and the mission never gets it. */
  | { action: "stop" }
  /** These two work the simulated robot's button and start lamp. A real robot ignores them. */
  | { action: "sim_button" }
  | { action: "sim_lamp"; isOn: boolean }
  /** In the gallery: one page back or on, or 0 for its menu. */
  | { action: "turn_page"; by: -1 | 0 | 1 };

/** Something that the operator did. It is dropped unless `screenId` is the screen on show. */
export type ScreenEvent = ScreenAction & { screenId: number };

/** A clean copy of an event from another process or a page, or undefined if it is none. */
export function parseScreenEvent(data: unknown): ScreenEvent | undefined {
  const { screenId, action, buttonId, widgetId, value, key, isOn, by } = Object(data);
  if (!Number.isSafeInteger(screenId)) return undefined;
  const isText = (text: unknown) => typeof text === "string" && text.length <= MOST_TEXT_CHARACTERS;
  switch (action) {
    case "click":
      return isText(buttonId) ? { screenId, action, buttonId } : undefined;
    case "change":
    case "slider": {
      const isValue = isText(value) || Number.isFinite(value) || typeof value === "boolean";
      return isText(widgetId) && isValue ? { screenId, action, widgetId, value } : undefined;
    }
    case "keypad":
      return isText(key) && /^(\d|\.|back|sign)$/.test(key) ? { screenId, action, key } : undefined;
    case "edit":
    case "submit":
      return isText(widgetId) ? { screenId, action, widgetId } : undefined;
    case "stop":
    case "screen_tap":
    case "sim_button":
      return { screenId, action };
    case "turn_page":
      return [-1, 0, 1].includes(by) ? { screenId, action, by } : undefined;
    case "sim_lamp":
      return { screenId, action, isOn: isOn === true };
  }
}
