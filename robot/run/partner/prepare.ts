import { resolve } from "node:path";
import { type Problem, UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { isProjectRoot, PROJECT_FILE } from "../../config/project_root.ts";
import { findRunConfiguration } from "../../config/run_configurations.ts";
import type { CalibrationData, Project, RobotConfig } from "../../config/types.ts";
import { openCalibration, openProject } from "../../project/open.ts";
import { type Prepared, prepareProgram } from "../../project/prepare.ts";
import type { RunFlags } from "../../runtime/robot.ts";
import { completeFlags } from "../target.ts";
import { outlineOf } from "../../sim/geometry.ts";

export interface PreparedPartner extends Prepared {
  project: Project;
  flags: RunFlags;
  calibration: CalibrationData;
}

/** The keys of `simulation` that describe the table, and not a robot. */
const TABLE_KEYS = ["tape", "walls", "platforms", "kinds", "pieces", "zones", "photo"];

/** Builds the project in `folder` for a run on the table of `host`, with those of its flags that suit both robots. */
export async function preparePartner(
  folder: string,
  host: { config: RobotConfig },
  { noWait, dev, noCalibrate, noCheckpoints }: RunFlags,
): Promise<PreparedPartner> {
  const root = resolve(folder);
  if (!isProjectRoot(root)) {
    throw new UserError(
      statOrNull(root)
        ? `The partner's folder has no ${PROJECT_FILE}`
        : "The partner's folder does not exist",
      {
        at: { file: root },
        fix: "Name the folder of the other robot's project, as in --with ../other-bot.",
      },
    );
  }
  const own = await openProject(Deno.realPathSync(root));
  const config = onTableOf(host.config, own.config);
  const project = { ...own, config, warnings: [...own.warnings, ...overlapWarning(host.config, config)] };
  const flags = completeFlags({ noWait, dev, noCalibrate, noCheckpoints }, findRunConfiguration(project));
  return {
    ...await prepareProgram(project, flags),
    project,
    flags,
    calibration: await openCalibration(project.root),
  };
}

function overlapWarning(host: RobotConfig, partner: RobotConfig): Problem[] {
  const [a, b] = [host, partner].map((config) => {
    const { frontM, rearM, leftM, rightM } = outlineOf(config);
    const { startPose, settings } = config.simulation;
    return {
      ...startPose,
      layer: settings.start_layer,
      innerRadiusCm: 100 * Math.min(frontM, -rearM, leftM, -rightM),
    };
  });
  if (a.layer !== b.layer || Math.hypot(a.xCm - b.xCm, a.yCm - b.yCm) >= a.innerRadiusCm + b.innerRadiusCm) {
    return [];
  }
  return [{
    message: "At their start poses, the two robots stand inside each other",
    at: partner.locations["simulation.start_pose"] ?? partner.locations["robot.physical.start_pose"],
    fix: "Give each project its own start_pose under `simulation`.",
  }];
}

function onTableOf({ simulation: { map, settings } }: RobotConfig, config: RobotConfig): RobotConfig {
  const entries = [
    ...Object.entries(config.simulation.settings).filter(([key]) => !TABLE_KEYS.includes(key)),
    ...Object.entries(settings).filter(([key]) => TABLE_KEYS.includes(key)),
  ];
  return { ...config, simulation: { ...config.simulation, map, settings: Object.fromEntries(entries) } };
}
