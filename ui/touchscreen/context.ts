import { createContext } from "preact";
import type { ScreenAction, ScreenState } from "../../robot/io/screen_protocol.ts";

/** What a widget knows of the screen that it is on. */
export interface ScreenLink extends Pick<ScreenState, "primaryButtonId" | "typing"> {
  /** Sends what the finger did, under the identity of the screen that it touched. */
  send(action: ScreenAction): void;
  /** Covers the screen with the keyboard or the list of the input with this id. Null takes that away. */
  setOverlay(widgetId: string | null): void;
}

export const Link = createContext<ScreenLink>(null!);
/** A screen's readings so far, the oldest first, where they come from a recording. */
export const PastReadings = createContext<NonNullable<ScreenState["readings"]>[] | undefined>(undefined);
/** Apart from the link, so that a new reading redraws only the live widgets. */
export const Readings = createContext<ScreenState["readings"]>(undefined);
