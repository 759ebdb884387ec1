// Where a run takes place, and with which switches.
import { UsageError } from "../../host/base/errors.ts";
import type { RunConfiguration } from "../config/types.ts";
import type { RunFlags } from "../runtime/robot.ts";
import { isWombat } from "../wombat/device.ts";

export type RunTarget = "simulated" | "local" | "remote";

/** The Python library's variable for each flag. Either one switches the other on. */
const FLAG_VARIABLES = {
  dev: "LIBSTP_DEV_MODE",
  noCalibrate: "LIBSTP_NO_CALIBRATE",
  noCheckpoints: "LIBSTP_NO_CHECKPOINTS",
  debug: "LIBSTP_DEBUG",
} as const;

export function chooseTarget(
  { sim, local }: { sim?: boolean; local?: boolean },
  { target }: RunConfiguration,
): RunTarget {
  if (local && target === "simulated") {
    throw new UsageError("This run configuration is simulated, but --local would move the real robot", {
      fix: "Leave one of them out.",
    });
  }
  if (sim) return "simulated";
  if (local) return "local";
  if (target !== "auto") return target;
  return isWombat() ? "local" : "remote";
}

/** The flags that were asked for, with those of the run configuration and of the environment. */
export function completeFlags(given: RunFlags, configuration: RunConfiguration): RunFlags {
  const variable = (name: string): string | undefined => Deno.env.get(name) ?? configuration.env[name];
  // A variable that is set already wins over the configuration's.
  const env = Object.fromEntries(Object.keys(configuration.env).map((name) => [name, variable(name)!]));
  const skippedByVariable = (variable("LIBSTP_SKIP_MISSIONS") ?? "").split(",").filter((part) => part.trim())
    .map(Number);
  const flags: RunFlags = {
    ...given,
    skipMissions: [...given.skipMissions ?? [], ...skippedByVariable],
    args: [...configuration.args, ...given.args ?? []],
    env,
  };
  for (const [flag, name] of Object.entries(FLAG_VARIABLES) as [keyof typeof FLAG_VARIABLES, string][]) {
    flags[flag] = flags[flag] || configuration[flag] || variable(name) === "1";
    if (flags[flag]) env[name] = "1";
  }
  return flags;
}
