import { printWarning } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { statePath } from "../../../robot/config/project_paths.ts";
import { findProjectRoot } from "../../../robot/config/project_root.ts";
import { refreshEditorTypes } from "../../../robot/project/editor_types.ts";
import { openProject } from "../../../robot/project/open.ts";
import { keepStdoutForReport } from "./output.ts";
import { resolveRequest, type RunOptions, type RunRequest } from "./request.ts";

/** Carries out `raccoon run`, and exits with its status. */
export async function runProject(
  configuration: string | undefined,
  args: string[],
  options: RunOptions,
): Promise<never> {
  const root = findProjectRoot();
  await completeInterruptedSync(root);
  const request = resolveRequest(await openProject(root), configuration, args, options);
  if (request.target !== "simulated") {
    request.project = await (await import("../hardware/ask_polarity.ts")).settlePolarity(request.project);
  }
  if (request.options.codegen) await refreshEditorTypes(root);
  request.project.warnings.forEach(printWarning);
  for (const [name, value] of Object.entries(request.flags.env ?? {})) Deno.env.set(name, value);
  if (options.json) keepStdoutForReport();
  // An exit, because timers that a mission left behind would keep the process alive.
  Deno.exit(await runOnTarget(request));
}

async function runOnTarget(request: RunRequest): Promise<number> {
  if (request.target === "simulated") return await (await import("./simulated.ts")).runSimulated(request);
  if (request.target === "remote") return await (await import("./remote.ts")).runRemote(request);
  const { root, autoCheckpoints } = request.project;
  if (autoCheckpoints) {
    (await import("../../../robot/project/edit/checkpoints.ts")).takeCheckpoint(root, "before-run");
  }
  return await (await import("./local.ts")).runLocal(request);
}

/** On a robot that lost power in the last moment of a sync by the first release. */
async function completeInterruptedSync(root: string): Promise<void> {
  if (!statOrNull(statePath(root, "sync", "journal.json"))) return;
  using _lock = (await import("../../../robot/link/agent/synced_state.ts")).lockForSync(root);
}
