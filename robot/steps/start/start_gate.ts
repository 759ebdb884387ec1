import type { RobotConfig } from "../../config/types.ts";
import type { SetupMission } from "../../runtime/mission.ts";
import type { ProjectDefs, RunFlags } from "../../runtime/robot.ts";
import { checkStep, type Step } from "../../runtime/step.ts";
import { waitForButton } from "./button.ts";

/** The step that ends at the start signal, or undefined if the match is to start at once. */
export function chooseStartGate(
  setup: SetupMission | undefined,
  flags: RunFlags,
  _config: RobotConfig,
  _defs: ProjectDefs,
): Step | undefined {
  if (flags.noWait) return undefined;
  const own = setup?.preStartGate();
  if (own !== undefined) return checkStep("What preStartGate() returns", own);
  return waitForButton("Press the button to start the match");
}
