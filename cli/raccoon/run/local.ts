import { findLibrary } from "../../../robot/wombat/library.ts";
import { bundleProgram } from "../../../robot/project/prepare.ts";
import { SupervisedMatch } from "../../../robot/onboard/supervisor/supervised_match.ts";
import { Supervision } from "../../../robot/onboard/supervisor/supervision.ts";
import { followRun } from "./follow.ts";
import type { RunRequest } from "./request.ts";

/** Runs on this machine's Wombat, with this process as the supervisor. */
export async function runLocal({ project, flags, options }: RunRequest): Promise<number> {
  findLibrary();
  const program = await bundleProgram(project, flags, options);
  const order = { program, flags, record: options.record, seed: options.seed, services: project.services };
  let match: SupervisedMatch | undefined;
  try {
    return await followRun(options, project, (listener) => {
      match = new SupervisedMatch(new Supervision(), order);
      match.attach(listener);
      return match;
    });
  } finally {
    await match?.closed;
  }
}
