// The public names of what happens before the match.
export * from "../calibration/mod.ts";
export { waitForButton } from "./button.ts";
export { WaitForLight, waitForLight, type WaitForLightOptions } from "./light.ts";
export { calibrateWaitForLight, waitForLightLegacy } from "./light_legacy.ts";
export { waitForStartSignal } from "./start_gate.ts";
