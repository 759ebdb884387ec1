// The public names of screens and widgets.
export type { ScreenState } from "./protocol.ts";
