import { type ComponentChildren, createContext } from "preact";
import type { ScreenAction, ScreenState } from "../../robot/io/screen_protocol.ts";

/** What a widget knows of the screen that it is on. */
export interface ScreenLink {
  /** Sends what the finger did, under the identity of the screen that it touched. */
  send(action: ScreenAction): void;
  /** Covers the screen with a keyboard or a list, or takes that away. */
  setOverlay(overlay: ComponentChildren): void;
  primaryButtonId: string | undefined;
}

export const Link = createContext<ScreenLink>(null!);
/** A screen's readings so far, the oldest first, where they come from a recording. */
export const PastReadings = createContext<NonNullable<ScreenState["readings"]>[] | undefined>(undefined);
/** Apart from the link, so that a new reading redraws only the live widgets. */
export const Readings = createContext<ScreenState["readings"]>(undefined);
