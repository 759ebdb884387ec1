import type { Project, RobotConfig } from "../../config/types.ts";
import { generateCode } from "../../project/codegen.ts";
import { prepareProgram } from "../../project/prepare.ts";
import { replay, type ReplayReport, type ReplaySetup, withRecordedMeasurements } from "./replay.ts";
import type { LoadedRecording } from "../../record/run_files.ts";

export interface ProjectReplayOptions extends Pick<ReplaySetup, "onLog"> {
  /** Use the whole configuration of the recorded run, and not only its measured values. */
  recordedConfig?: boolean;
}

export interface ProjectReplayReport extends ReplayReport {
  /** The code files and the settings that are not as they were in the run. */
  changed: { files: string[]; settings: string[] };
}

/** Replays a recording through a project's code as it is now. */
export async function replayProject(
  project: Project,
  recording: LoadedRecording,
  { recordedConfig, onLog }: ProjectReplayOptions = {},
): Promise<ProjectReplayReport> {
  const { header } = recording;
  const config = recordedConfig
    ? { ...header.config, missions: project.config.missions, locations: project.config.locations }
    : withRecordedMeasurements(project.config, header.config);
  const settings = changedSettings(header.config, config);
  setRecordedVariables(project, header.flags.env ?? {});
  // The generated files must stay those of today's configuration.
  generateCode(project);
  const { program, plan } = await prepareProgram({ ...project, config }, header.flags, { codegen: false });
  const { sources } = program.data.bundle;
  const files = Object.keys(header.sources).filter((file) => sources[file] !== header.sources[file]);
  return { ...await replay(recording, { program, plan, onLog }), changed: { files, settings } };
}

// A recording may come from anyone, so it sets no variable that the project would not set itself.
function setRecordedVariables({ runConfigurations }: Project, env: Record<string, string>): void {
  const known = Object.values(runConfigurations).flatMap((configuration) => Object.keys(configuration.env));
  for (const [name, value] of Object.entries(env)) {
    if (known.includes(name) || name.startsWith("LIBSTP_")) Deno.env.set(name, value);
  }
}

function changedSettings(then: RobotConfig, now: RobotConfig): string[] {
  const comparable = ({ missions, ...rest }: RobotConfig) => ({
    ...rest,
    missions: missions.map(({ name, role }) => `${name} ${role}`),
    locations: null,
  });
  return differingPaths(comparable(then), comparable(now), []);
}

function differingPaths(a: unknown, b: unknown, path: string[]): string[] {
  if (JSON.stringify(a) === JSON.stringify(b)) return [];
  if (!isMapping(a) || !isMapping(b)) return [path.join(".")];
  return Object.keys({ ...a, ...b }).flatMap((key) => differingPaths(a[key], b[key], [...path, key]));
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return value instanceof Object && !Array.isArray(value);
}
