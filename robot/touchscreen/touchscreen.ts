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
  /** The robot's own display stays open for the next run. */
  close(): Promise<void>;
}

export const NEVER: Promise<void> = new Promise(() => {});
