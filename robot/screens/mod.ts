// The public names of screens and widgets.
export * from "../steps/ui/mod.ts";
export * from "./built_in/choice.ts";
export * from "./built_in/messages.ts";
export * from "./built_in/questions.ts";
export * from "./events.ts";
export type { ScreenState } from "./protocol.ts";
export { UIScreen } from "./ui_screen.ts";
export type { Widget } from "./widget_data.ts";
export * from "./widgets/mod.ts";
