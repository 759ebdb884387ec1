import { type Problem, problemsOf, UserError, UserErrors } from "../../host/base/errors.ts";
import type { Project } from "../config/types.ts";
import type { MatchPlan } from "../runtime/mission.ts";
import type { RunFlags } from "../runtime/robot.ts";
import { listMissionClasses, type MissionClass } from "./edit/mission_files.ts";
import {
  bundleMissions,
  type BundleRequest,
  matchEntry,
  type MissionBundle,
  UNKNOWN_IMPORT,
} from "./bundle.ts";
import { cachedBundle } from "./bundle_cache.ts";
import { generateCode } from "./codegen.ts";
import { LIBRARY_NAMES, Program, type ProgramData } from "./program.ts";
import { adviceOnMissingMission } from "./slips/missing_mission.ts";
import { missingNames } from "./slips/report.ts";

export interface Prepared {
  program: Program;
  /** Checked, and not yet run. */
  plan: MatchPlan;
  /** Mission classes that the project's list leaves out. */
  unlisted: MissionClass[];
}

/** Generates, bundles and builds a project's missions. It throws every problem that it finds, all at once. */
export async function prepareProgram(
  project: Project,
  flags: RunFlags,
  { codegen = true } = {},
): Promise<Prepared> {
  const problems: Problem[] = [];
  try {
    const { data, classes } = await assembleProgram(project, flags, codegen, problems);
    const program = new Program(data);
    const plan = await program.plan(flags);
    const unlisted = classes.filter(({ name }) =>
      name.endsWith("Mission") && !project.config.missions.some((entry) => entry.name === name)
    );
    if (problems.length === 0) return { program, plan, unlisted };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    problems.push(...problemsOf(error));
  }
  throw new UserErrors(problems);
}

/** Generates and bundles, for a process that must not run any of the user's code. */
export async function bundleProgram(
  project: Project,
  flags: RunFlags,
  { codegen = true } = {},
): Promise<ProgramData> {
  const problems: Problem[] = [];
  const { data } = await assembleProgram(project, flags, codegen, problems);
  if (problems.length > 0) throw new UserErrors(problems);
  return data;
}

/** Adds to `problems` what is wrong with single missions, and leaves those missions out. */
async function assembleProgram(
  project: Project,
  flags: RunFlags,
  codegen: boolean,
  problems: Problem[],
): Promise<{ data: ProgramData; classes: MissionClass[] }> {
  const { root, config } = project;
  const classes = listMissionClasses(root);
  const listed = findListed(project, classes, flags, problems);
  if (codegen) generateCode(project, { classes });
  const request: BundleRequest = { root, entry: matchEntry(root), libraryNames: LIBRARY_NAMES };
  const { bundle, leftOut } = await bundleWhatWorks(request, listed, problems);
  addNamedVariables(bundle, flags);
  const usable = listed.filter(({ file }) => !leftOut.includes(file));
  const declaredAt = Object.fromEntries(usable.map(({ name, file, line }) => [name, { file, line }]));
  return { data: { root, config, bundle, declaredAt, services: Object.keys(project.services) }, classes };
}

/** For `runIfEnv`, `getEnv` and `flags.env`: the flags carry the variables that the sources name to the robot, and into the run's record. */
function addNamedVariables({ sources }: MissionBundle, flags: RunFlags): void {
  const code = Object.values(sources).join("\n");
  if (!/runIfEnv|getEnv|flags\.env/.test(code)) return;
  for (const [, name] of code.matchAll(/((?<=["'`])\w+(?=["'`])|(?<=\benv[?!]?\.)\w+)/g)) {
    const value = Deno.env.get(name);
    if (value !== undefined) (flags.env ??= {})[name] ??= value;
  }
}

function findListed(
  project: Project,
  classes: MissionClass[],
  flags: RunFlags,
  problems: Problem[],
): MissionClass[] {
  const { config } = project;
  const skipped = config.missions.filter(({ role }) => role === "main").filter((_, index) =>
    flags.skipMissions?.includes(index)
  );
  return config.missions.filter((entry) => !skipped.includes(entry)).flatMap(({ name, at }) => {
    const [found, twin] = classes.filter((each) => each.name === name);
    if (twin) {
      problems.push({
        message: `${name} is exported by two files`,
        at: twin,
        why: `The other is ${found.file}.`,
        fix: "Rename or delete one.",
      });
    }
    if (found) return [found];
    const fix = adviceOnMissingMission(name, project, classes);
    problems.push({ message: `No file under src/missions exports a class ${name}`, at, fix });
    return [];
  });
}

/** Where only mission files have errors, the other missions are still bundled, so that theirs show too. */
async function bundleWhatWorks(
  request: BundleRequest,
  listed: MissionClass[],
  problems: Problem[],
): Promise<{ bundle: MissionBundle; leftOut: string[] }> {
  try {
    return { bundle: await cachedBundle(request), leftOut: [] };
  } catch (error) {
    if (!(error instanceof UserErrors)) throw error;
    const leftOut = error.problems.map(({ at }) => at?.file ?? "");
    const missing = await missingBehind(error.problems, request);
    if (!leftOut.every((file) => listed.some((mission) => mission.file === file))) {
      throw new UserErrors([...error.problems, ...missing]);
    }
    problems.push(...error.problems, ...missing.filter(({ at }) => leftOut.includes(at!.file)));
    return { bundle: await bundleMissions({ ...request, leftOut }), leftOut };
  }
}

/** The imports that are missing from code which does not bundle because other imports are misspelt. */
async function missingBehind(problems: readonly Problem[], request: BundleRequest): Promise<Problem[]> {
  if (!problems.every(({ message }) => message.startsWith(UNKNOWN_IMPORT))) return [];
  const misspelt = new Set(problems.map(({ message }) => message.slice(UNKNOWN_IMPORT.length)));
  const libraryNames = [...request.libraryNames, ...misspelt];
  const bundle = await bundleMissions({ ...request, libraryNames }).catch(() => undefined);
  return bundle ? missingNames(bundle.findings!, request.libraryNames, request.root) : [];
}
