import { printWarning } from "../../../host/base/errors.ts";
import { openProject } from "../../../robot/project/open.ts";
import { keepStdoutForReport } from "./output.ts";
import { resolveRequest, type RunOptions, type RunRequest } from "./request.ts";

/** Carries out `raccoon run`, and exits with its status. */
export async function runProject(
  configuration: string | undefined,
  args: string[],
  options: RunOptions,
): Promise<never> {
  const request = resolveRequest(await openProject(), configuration, args, options);
  request.project.warnings.forEach(printWarning);
  for (const [name, value] of Object.entries(request.flags.env ?? {})) Deno.env.set(name, value);
  if (options.json) keepStdoutForReport();
  // An exit, because timers that a mission left behind would keep the process alive.
  Deno.exit(await runOnTarget(request));
}

async function runOnTarget(request: RunRequest): Promise<number> {
  if (request.target === "simulated") return await (await import("./simulated.ts")).runSimulated(request);
  const { root, autoCheckpoints } = request.project;
  if (autoCheckpoints) {
    (await import("../../../robot/workspace/checkpoints.ts")).takeCheckpoint(root, "before-run");
  }
  request.flags.stepTimings = (await import("../../../robot/log/step_timings.ts")).readStepTimings(root);
  if (request.target === "local") return await (await import("./local.ts")).runLocal(request);
  return await (await import("./remote.ts")).runRemote(request);
}
