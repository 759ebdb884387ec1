import { type Problem, UserErrors } from "../../host/base/errors.ts";
import type { Findings } from "./field.ts";

export function throwProblems({ problems }: Findings): void {
  if (problems.length > 0) throw new UserErrors(distinct(problems));
}

// A file that is included twice, or a map that two keys name, would report its mistakes twice.
export function distinct(problems: Problem[]): Problem[] {
  return [
    ...new Map(problems.map((problem) => [JSON.stringify([problem.at, problem.message]), problem])).values(),
  ];
}
