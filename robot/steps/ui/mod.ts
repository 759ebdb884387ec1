export * from "./setup_timer.ts";
export * from "./ui_step.ts";
