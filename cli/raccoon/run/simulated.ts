import { resolve } from "node:path";
import { printWarning } from "../../../host/base/errors.ts";
import { readCalibration } from "../../../robot/config/calibration_file.ts";
import { loadTableMapData } from "../../../robot/config/ftmap.ts";
import type { Project } from "../../../robot/config/types.ts";
import type { LogRecord } from "../../../robot/log/report.ts";
import { saveRun } from "../../../robot/log/run_folder.ts";
import { prepareProgram } from "../../../robot/project/prepare.ts";
import { Simulation } from "../../../robot/run/simulation.ts";
import { printLogRecord, printReport } from "./output.ts";
import type { RunOptions, RunRequest } from "./request.ts";

/** A simulated match is over in a moment, so a longer log would only scroll the rest away. */
const MOST_LINES_SHOWN = 100;

export async function runSimulated(request: RunRequest): Promise<number> {
  const { options, flags } = request;
  const project = withTableOptions(request.project, options);
  const { program: { defs, locate }, plan } = await prepareProgram(project, flags, options);
  const { root, config } = project;
  const log: LogRecord[] = [];
  let shown = 0;
  const onLog = (record: LogRecord): void => {
    log.push(record);
    if (record.level === "debug") return;
    if (++shown <= MOST_LINES_SHOWN) printLogRecord(record);
  };
  const { seed, noise } = options;
  const simulation = new Simulation({
    config,
    defs,
    plan,
    locate,
    flags,
    calibration: readCalibration(root),
    seed,
    noise,
    onLog,
  });
  simulation.io.warnings.forEach(printWarning);
  const report = saveRun(root, await simulation.run(), log);
  if (shown > MOST_LINES_SHOWN) {
    console.error(`… and ${shown - MOST_LINES_SHOWN} more lines: see \`raccoon logs show\`.`);
    if (report.error) console.error(report.error);
  }
  return printReport(report, options);
}

/** The project with `--map` and `--start` in place of its own. */
export function withTableOptions(project: Project, { map, start }: RunOptions): Project {
  const simulation = { ...project.config.simulation };
  const locations = { ...project.config.locations };
  if (map !== undefined) simulation.map = map === "none" ? null : loadTableMapData(resolve(map));
  if (start) {
    simulation.startPose = start;
    delete locations["simulation.start_pose"];
    delete locations["robot.physical.start_pose"];
  }
  return { ...project, config: { ...project.config, simulation, locations } };
}
