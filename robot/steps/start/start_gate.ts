import type { RobotConfig } from "../../config/types.ts";
import type { AnalogSensor } from "../../runtime/devices.ts";
import type { SetupMission } from "../../runtime/mission.ts";
import type { ProjectDefs, Robot, RunFlags } from "../../runtime/robot.ts";
import { checkStep, defineStep, Step } from "../../runtime/step.ts";
import { defer } from "../flow/user_code.ts";
import { seq } from "../flow/sequence.ts";
import { waitForButton } from "./button.ts";
import { waitForLight } from "./light.ts";
import { waitForLightLegacy } from "./light_legacy.ts";
import { PutBack } from "./put_back.ts";

const AsyncFunction = (async () => {}).constructor;

/** The step between set-up and match, which ends at the start signal. */
export function chooseStartGate(
  setup: SetupMission | undefined,
  flags: RunFlags,
  config: RobotConfig,
  defs: ProjectDefs,
): Step {
  return flags.noWait ? new PutBack() : seq([new PutBack(), signalGate(setup, flags, config, defs)]);
}

function signalGate(
  setup: SetupMission | undefined,
  flags: RunFlags,
  config: RobotConfig,
  defs: ProjectDefs,
): Step {
  if (setup?.preStartGate instanceof AsyncFunction) {
    return defineStep("preStartGate()", async (robot) => {
      const rest = await setup.preStartGate(robot);
      if (rest instanceof Step) await rest.runStep(robot);
    }, { preflight: (context) => context.mayMarkHeading() });
  }
  const gateOf = (robot?: Robot): Step => {
    const own = setup?.preStartGate(robot!);
    return own === undefined
      ? usualGate({ flags, config, defs })
      : checkStep("What preStartGate() returns", own);
  };
  // A gate that takes the robot can only be built once there is one.
  return setup?.preStartGate.length ? defer(gateOf) : gateOf();
}

function usualGate({ flags, config: { startLight }, defs }: Pick<Robot, "flags" | "config" | "defs">): Step {
  const button = waitForButton("Press the button to start the match");
  if (flags.dev) return button;
  if (!startLight) return seq([warnOfButtonStart(), button]);
  const sensor = (defs as ProjectDefs & { wait_for_light_sensor: AnalogSensor }).wait_for_light_sensor;
  const { mode, dropFraction } = startLight;
  return mode === "legacy" ? waitForLightLegacy(sensor) : waitForLight(sensor, { dropFraction });
}

function warnOfButtonStart(): Step {
  return defer(({ log }) => {
    log.warn("The project defines no wait_for_light_sensor, so the button starts the match");
    return seq([]);
  });
}

/**
 * Waits for the start in the usual way, for a `preStartGate` that only adds something before that. It waits for
 * the start light, or for the button under `--dev` and in a project without a `wait_for_light_sensor`.
 *
 * @example
 * ```ts
 * seq([calibrationGate(), waitForStartSignal()]);
 * ```
 */
export function waitForStartSignal(): Step {
  return defer((robot) => seq([new PutBack(), ...robot.flags.noWait ? [] : [usualGate(robot)]]));
}
