// What a checkup saves, for a team to send to us.
import { join } from "node:path";
import { writeFileAtomic } from "../../../host/base/atomic_write.ts";
import { exists } from "../../../host/base/files.ts";
import { DENKIT_VERSION } from "../../../host/base/version.ts";
import type { Project } from "../../config/types.ts";
import type { Result } from "./steps.ts";
import type { WiringChange } from "./wiring.ts";

const REPORT_VERSION = 1;
/** In the project, so that a sync brings it to the laptop. */
const REPORT_FOLDER = "checkups";

export interface CheckupReport {
  /** False if it was stopped, or an error ended it. */
  isComplete: boolean;
  results: Result[];
  changes: WiringChange[];
  areChangesWritten: boolean;
}

export function failuresOf({ results }: CheckupReport): string[] {
  return results.filter(({ status }) => status === "failed").map(({ name }) => name);
}

export function verdictOf(report: CheckupReport): string {
  const failures = failuresOf(report);
  if (failures.length > 0) return `The checkup has failed: ${failures.join(", ")}.`;
  return report.isComplete ? "The checkup has passed." : "The checkup was stopped.";
}

/** Returns the new file's path from the project's root. */
export function saveReport({ root, config }: Project, report: CheckupReport): string {
  const pathOf = (number: number): string => `${REPORT_FOLDER}/checkup-${number}.json`;
  let number = 1;
  while (exists(join(root, pathOf(number)))) number++;
  const { board, drive, definitions } = config;
  const content = {
    version: REPORT_VERSION,
    denkit: DENKIT_VERSION,
    target: Deno.build.target,
    ...report,
    robot: { board, drive, definitions },
  };
  writeFileAtomic(join(root, pathOf(number)), `${JSON.stringify(content, null, 2)}\n`);
  return pathOf(number);
}
