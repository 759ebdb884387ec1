// The public names of calibration.
export * from "./calibrate.ts";
export * from "./calibrate_step.ts";
export { collectDrive, collectIrSet } from "./collect.ts";
export { calibrateDeadzone } from "./deadzone.ts";
export * from "./gate.ts";
export * from "./params.ts";
export * from "./sensors.ts";
export * from "./tuning/auto_tune.ts";
export * from "./tuning/tune_drive.ts";
