import { UsageError } from "../../../host/base/errors.ts";
import { findRunConfiguration } from "../../../robot/config/run_configurations.ts";
import type { StartOption } from "../../../robot/config/table_options.ts";
import type { Project } from "../../../robot/config/types.ts";
import { chooseTarget, completeFlags, type RunTarget } from "../../../robot/run/target.ts";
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
  start?: StartOption;
  from?: string;
  with?: string;
  runs?: number;
  workers?: number;
  minSuccess?: number;
  plot?: string;
}

/** A run that the user asked for, with the run configuration folded into the flags. */
export interface RunRequest {
  project: Project;
  target: RunTarget;
  options: RunOptions;
  flags: RunFlags;
}

const SIMULATOR_OPTIONS = [
  "noise",
  "map",
  "start",
  "from",
  "with",
  "runs",
  "workers",
  "minSuccess",
  "plot",
] as const;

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
  const flags = completeFlags({
    noWait: !given.wait,
    dev: given.dev,
    noCalibrate: !given.calibrate,
    noCheckpoints: !given.checkpoints,
    debug: given.debug,
    skipMissions: given.skipMission,
    args,
  }, configuration);
  const mainCount = project.config.missions.filter(({ role }) => role === "main").length;
  const beyond = flags.skipMissions!.find((position) => !(position < mainCount));
  if (beyond !== undefined) {
    throw new UsageError(`There is no main mission at position ${beyond} to skip`, {
      why: `Positions count from 0 in the list, whatever the missions' numbers, and there are ${mainCount}.`,
    });
  }
  return { project, target, options, flags };
}
