import type { Project } from "../../../robot/config/types.ts";
import type { AttachOptions, RunHandle } from "../../../robot/supervisor/protocol.ts";
import { printReport } from "./output.ts";
import type { RunOptions } from "./request.ts";
import { RunPrinter } from "./run_printer.ts";

/**
 * The user's side of a run on a robot, near or far: its log and current step, the windows of `--screen` and
 * `--ui`, and its report. Returns the exit status, and throws what the handle's report is rejected with.
 */
export async function followRun(
  options: Pick<RunOptions, "json" | "screen" | "ui">,
  _project: Project | undefined,
  connect: (listener: AttachOptions) => RunHandle | Promise<RunHandle>,
): Promise<number> {
  const printer = new RunPrinter(options);
  const handle = await connect({ onEvent: (event) => printer.show(event), chunks: options.ui });
  return printReport(await handle.report.finally(() => printer.close()), options);
}
