import { type Problem, problemsOf, UserError, UserErrors } from "../../host/base/errors.ts";
import type { RobotConfig } from "../config/types.ts";
import { rampWarnings } from "../sim/ramp_check.ts";
import { SimIo } from "../sim/sim_io.ts";
import { installEditorTypes } from "./editor_types.ts";
import { allGapWarnings, isGapInHelper } from "./gaps.ts";
import { lateMovementWarning } from "./match_end.ts";
import { openCalibration, openProject } from "./open.ts";
import { polarityWarning } from "./polarity_change.ts";
import { prepareProgram } from "./prepare.ts";

/** Checks the project around the working directory, and throws all its problems at once. */
export async function validateProject(warn: (problem: Problem) => void): Promise<RobotConfig> {
  const project = await openProject();
  const { root, config } = project;
  project.warnings.forEach(warn);
  await installEditorTypes(root);
  const gaps = allGapWarnings(root);
  gaps.forEach(warn);

  const problems: Problem[] = [];
  const checks = [
    async () => {
      const { plan, unlisted } = await prepareProgram(project, {});
      plan.slips?.filter(({ message }) => !gaps.some((gap) => gap.message === message)).forEach(warn);
      for (const problem of [lateMovementWarning(config, plan), polarityWarning(root, config)]) {
        if (problem) warn(problem);
      }
      for (const { name, file, line } of unlisted) {
        warn({ message: `${name} is not in the missions list, so it will not run`, at: { file, line } });
      }
    },
    async () => {
      const { warnings } = new SimIo({ config, calibration: await openCalibration(root), seed: 1, noise: 0 });
      [...warnings, ...rampWarnings(config)].forEach(warn);
    },
  ];
  for (const check of checks) {
    try {
      await check();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      for (const problem of problemsOf(error)) {
        if (!isGapInHelper(problem)) problems.push(problem);
        else warn({ ...problem, message: `No run can begin, because ${problem.message}` });
      }
    }
  }
  if (problems.length > 0) throw new UserErrors(problems);
  return config;
}
