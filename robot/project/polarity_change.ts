// The first release passed KIPR's polarity on as it is. A team that drove with it has the opposite `inverted` values.
import type { Problem } from "../../host/base/errors.ts";
import type { RobotConfig } from "../config/types.ts";
import { readReport, RunStore } from "../record/run_store.ts";
import type { RunReport } from "../runtime/report.ts";

/** A warning for a project that does not state its polarity, and last drove with the other one. */
export function polarityWarning(root: string, { board, locations }: RobotConfig): Problem | undefined {
  if (board?.motorPolarity) return undefined;
  const last = lastRealReport(root);
  if (!last || last.motorPolarity === "raccoon") return undefined;
  return {
    message: "Every motor will now turn the other way than in this project's last run on the robot",
    at: locations["robot.shutdown_in"],
    why: "Denkit now reads `inverted` as the Python library does.",
    fix: "If the robot drove the right way then, add the line `motor_polarity: kipr` next to shutdown_in. " +
      "If it drove backwards, add `motor_polarity: raccoon`.",
  };
}

function lastRealReport(root: string): Partial<RunReport> | undefined {
  for (const { folder, kind } of new RunStore(root).list()) {
    const report = kind === "robot" ? readReport(folder) : undefined;
    if (report) return report;
  }
}
