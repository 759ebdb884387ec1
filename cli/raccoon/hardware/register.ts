import { findRunConfiguration } from "../../../robot/config/run_configurations.ts";
import { UsageError } from "../../../host/base/errors.ts";
import { openProject } from "../../../robot/project/open.ts";
import { registerProject, unregisterProject } from "../../../robot/onboard/program_list.ts";

export interface RegisterOptions {
  name?: string;
  folder?: string;
  checkup?: boolean;
  remove?: boolean;
}

export async function register(configuration: string | undefined, options: RegisterOptions): Promise<void> {
  if (options.checkup && configuration) throw new UsageError("A checkup takes no run configuration");
  const project = await openProject();
  const name = options.name ??
    [project.config.name, options.checkup ? "checkup" : configuration].filter(Boolean).join(" ");
  const args = [
    options.checkup ? "checkup" : "run",
    "--local",
    ...configuration ? ["--", configuration] : [],
  ];
  const entry = { name, kissFolder: options.folder, args };
  if (options.remove) {
    const wasListed = unregisterProject(project, entry);
    return console.log(`${name} ${wasListed ? "is no longer" : "was not"} in the Wombat's program list.`);
  }
  if (!options.checkup && findRunConfiguration(project, configuration).target === "simulated") {
    throw new UsageError("This run configuration is simulated, and the program list starts the real robot");
  }
  console.log(`${name} is in the Wombat's program list: ${registerProject(project, entry)}`);
}
