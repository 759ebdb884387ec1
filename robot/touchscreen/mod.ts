import { printWarning } from "../../host/base/errors.ts";
import { NEVER, type OnScreenEvent, type Touchscreen } from "./touchscreen.ts";

export type { Touchscreen };

export interface TouchscreenOptions {
  /** The Wombat's own display, a window on this computer, or this process's terminal. */
  place: "robot" | "window" | "terminal";
  /** Gets checked events, to be put into `Inputs.events` in the next tick. */
  onEvent: OnScreenEvent;
  /** Where screens go if the robot has no display or browser. The default is the terminal. */
  fallback?: "terminal" | "nowhere";
}

const NOWHERE: Touchscreen = {
  place: "nowhere",
  show() {},
  closedByUser: NEVER,
  close: () => Promise.resolve(),
};

/**
 * Opens a place for a run's screens. A window that comes late gets the screen of that moment; the robot's display is
 * waited for. Keep it out of the process of a real robot's tick loop.
 *
 * @example
 * ```ts
 * const touchscreen = await openTouchscreen({ place: "window", onEvent: (event) => queue.push(event) });
 * touchscreen.show(outputs.screen);
 * await touchscreen.close();
 * ```
 */
export async function openTouchscreen(options: TouchscreenOptions): Promise<Touchscreen> {
  const { place, onEvent, fallback = "terminal" } = options;
  if (place === "window") return (await import("./window.ts")).openScreenWindow(onEvent);
  if (place === "robot") {
    try {
      const display = await (await import("./kiosk_client.ts")).connectToKiosk(onEvent);
      if (display) return display;
    } catch (error) {
      printWarning({ message: "The robot's display cannot be used", why: (error as Error).message });
    }
    if (fallback === "nowhere") return NOWHERE;
  }
  return new (await import("./terminal.ts")).TerminalTouchscreen(onEvent);
}
