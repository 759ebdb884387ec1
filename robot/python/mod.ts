// What imported code calls as `py.…`, wherever JavaScript's own way would not mean what the Python meant.
export * from "./classes.ts";
export * from "./containers.ts";
export * from "./contexts.ts";
export * from "./errors.ts";
export * from "./format.ts";
export * from "./methods.ts";
export * from "./numbers.ts";
export * from "./objects.ts";
export * from "./operators.ts";
export * from "./robot.ts";
export * from "./sequences.ts";
export * from "./strings.ts";
export * from "./tasks.ts";
export * from "./waiting.ts";
export type { Any } from "./kinds.ts";
