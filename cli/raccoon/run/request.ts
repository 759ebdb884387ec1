import { UsageError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { findRunConfiguration } from "../../../robot/config/run_configurations.ts";
import type { Project, RunConfiguration, TablePose } from "../../../robot/config/types.ts";
import type { RunFlags } from "../../../robot/runtime/robot.ts";

/** The flags of `raccoon run`, as parsed. Those that are spelt `--no-…` are true unless given. */
export interface RunOptions {
  sim?: boolean;
  local?: boolean;
  json?: boolean;
  wait: boolean;
  dev?: boolean;
  calibrate: boolean;
  checkpoints: boolean;
  debug?: boolean;
  skipMission?: number[];
  codegen: boolean;
  sync: boolean;
  record: boolean;
  screen?: boolean;
  ui?: boolean;
  seed?: number;
  noise?: number;
  map?: string;
  start?: TablePose;
  runs?: number;
  workers?: number;
  minSuccess?: number;
  plot?: string;
}

export type RunTarget = "simulated" | "local" | "remote";

/** A run that the user asked for, with the run configuration folded into the flags. */
export interface RunRequest {
  project: Project;
  target: RunTarget;
  options: RunOptions;
  flags: RunFlags;
}

const SIMULATOR_OPTIONS = ["noise", "map", "start", "runs", "workers", "minSuccess", "plot"] as const;
const WOMBAT_DEVICE = "/dev/spidev0.0";

/** The Python library's variable for each flag. Either one switches the other on. */
const FLAG_VARIABLES = {
  dev: "LIBSTP_DEV_MODE",
  noCalibrate: "LIBSTP_NO_CALIBRATE",
  noCheckpoints: "LIBSTP_NO_CHECKPOINTS",
  debug: "LIBSTP_DEBUG",
} as const;

export function resolveRequest(
  project: Project,
  name: string | undefined,
  args: string[],
  given: RunOptions,
): RunRequest {
  const configuration = findRunConfiguration(project, name);
  const target = chooseTarget(given, configuration);
  const misplaced = SIMULATOR_OPTIONS.find((option) => given[option] !== undefined);
  if (misplaced && target !== "simulated") {
    const flag = `--${misplaced.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new UsageError(`${flag} only applies to the simulator, and this run would move the real robot`, {
      fix: "Add --sim.",
    });
  }
  const options = {
    ...given,
    codegen: given.codegen && !configuration.noCodegen,
    sync: given.sync && !configuration.noSync,
  };
  const flags = collectFlags(given, configuration, args);
  const mainCount = project.config.missions.filter(({ role }) => role === "main").length;
  const beyond = flags.skipMissions!.find((position) => !(position < mainCount));
  if (beyond !== undefined) {
    throw new UsageError(`There is no main mission at position ${beyond} to skip`, {
      why: `Positions count from 0 in the list, whatever the missions' numbers, and there are ${mainCount}.`,
    });
  }
  return { project, target, options, flags };
}

function chooseTarget({ sim, local }: RunOptions, { target }: RunConfiguration): RunTarget {
  if (local && target === "simulated") {
    throw new UsageError("This run configuration is simulated, but --local would move the real robot", {
      fix: "Leave one of them out.",
    });
  }
  if (sim) return "simulated";
  if (local) return "local";
  if (target !== "auto") return target;
  return statOrNull(WOMBAT_DEVICE) ? "local" : "remote";
}

function collectFlags(options: RunOptions, configuration: RunConfiguration, args: string[]): RunFlags {
  const variable = (name: string): string | undefined => Deno.env.get(name) ?? configuration.env[name];
  // A variable that is set already wins over the configuration's.
  const env = Object.fromEntries(Object.keys(configuration.env).map((name) => [name, variable(name)!]));
  const skippedByVariable = (variable("LIBSTP_SKIP_MISSIONS") ?? "").split(",").filter((part) => part.trim())
    .map(Number);
  const flags: RunFlags = {
    noWait: !options.wait,
    dev: options.dev,
    noCalibrate: !options.calibrate,
    noCheckpoints: !options.checkpoints,
    debug: options.debug,
    skipMissions: [...options.skipMission ?? [], ...skippedByVariable],
    args: [...configuration.args, ...args],
    env,
  };
  for (const [flag, name] of Object.entries(FLAG_VARIABLES) as [keyof typeof FLAG_VARIABLES, string][]) {
    flags[flag] = flags[flag] || configuration[flag] || variable(name) === "1";
    if (flags[flag]) env[name] = "1";
  }
  return flags;
}
