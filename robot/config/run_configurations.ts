import { UsageError } from "../../host/base/errors.ts";
import { nearestName } from "../../host/base/suggest.ts";
import type { Project, RunConfiguration } from "./types.ts";

const DEFAULT_RUN_CONFIGURATION: RunConfiguration = {
  name: "default",
  description: "A match, started by the light",
  target: "auto",
  dev: false,
  noCalibrate: false,
  noCheckpoints: false,
  debug: false,
  noCodegen: false,
  noSync: false,
  recordLocalization: false,
  profile: true,
  recordHz: null,
  args: [],
  env: {},
};

export const BUILT_IN_RUN_CONFIGURATIONS: RunConfiguration[] = [
  DEFAULT_RUN_CONFIGURATION,
  {
    ...DEFAULT_RUN_CONFIGURATION,
    name: "dev",
    description: "Started by the button, with the stored calibration and no waits for checkpoints",
    dev: true,
    noCalibrate: true,
    noCheckpoints: true,
  },
  { ...DEFAULT_RUN_CONFIGURATION, name: "simulated", description: "In the simulator", target: "simulated" },
];

/** The configuration of that name, in any case. Without a name it is the project's `default`. */
export function findRunConfiguration(
  project: Pick<Project, "runConfigurations">,
  name?: string,
): RunConfiguration {
  const all = Object.values(project.runConfigurations);
  const found = all.find((entry) => entry.name.toLowerCase() === (name ?? "default").toLowerCase());
  if (found || name === undefined) return found ?? DEFAULT_RUN_CONFIGURATION;
  const names = all.map((entry) => entry.name);
  const nearest = nearestName(name, names);
  throw new UsageError(`There is no run configuration "${name}"`, {
    why: `The project has: ${names.join(", ") || "none"}.`,
    fix: nearest && `Did you mean "${nearest}"?`,
  });
}
