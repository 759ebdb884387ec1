import { dirname, join, resolve } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { finishInterruptedChange } from "../../host/base/transaction.ts";
import { projectArea } from "./project_paths.ts";

export const PROJECT_FILE = "raccoon.project.yml";
/** With one "c", as the Python library spells it. */
export const CALIBRATION_FILE = "racoon.calibration.yml";

export function isProjectRoot(folder: string): boolean {
  return statOrNull(join(folder, PROJECT_FILE))?.isFile ?? false;
}

/** The nearest folder, from `from` upward, that holds a project file. A change that was cut off is finished. */
export function projectRootOrNull(from = Deno.cwd()): string | null {
  for (let folder = resolve(from);; folder = dirname(folder)) {
    finishInterruptedChange(projectArea(folder));
    if (isProjectRoot(folder)) return folder;
    if (folder === dirname(folder)) return null;
  }
}

/** The same, for a command that cannot work outside a project. */
export function findProjectRoot(from = Deno.cwd()): string {
  const root = projectRootOrNull(from);
  if (root !== null) return root;
  throw new UserError("This folder is not part of a raccoon project", {
    why: `There is no ${PROJECT_FILE} in ${resolve(from)} or above it.`,
    fix: "Change to your project's folder, or make one with `raccoon create project NAME`.",
  });
}
