// What a team's *.test.ts files use. `raccoon test` supplies the simulator behind it.
export { assert, assertNear, assertPose } from "./assertions.ts";
export { simulate, type SimulateOptions, type SimulationResult, test } from "./api.ts";
