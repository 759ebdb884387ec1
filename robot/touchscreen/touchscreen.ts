import type { ScreenEvent, ScreenState } from "../io/screen_protocol.ts";

export type OnScreenEvent = (event: ScreenEvent) => void;

/** Shows a run's screens to a person. */
export interface Touchscreen {
  /** Where the screens go. */
  readonly place: "robot" | "window" | "terminal" | "nowhere";
  /** Never waits and never throws. A renderer that falls behind skips to the newest state. */
  show(state: ScreenState | null): void;
  /** Resolves if the person closes the window. In the other places it never does. */
  readonly closedByUser: Promise<void>;
  /** The robot's own display stays open for the next run. A window stays for `lingerMs`, unless it is closed. */
  close(lingerMs?: number): Promise<void>;
}

/** How long closing waits for the last screen, which says how the run ended, to get through. */
export const LAST_SCREEN_MS = 1000;

export const NEVER: Promise<void> = new Promise(() => {});
