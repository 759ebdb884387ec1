import { join } from "node:path";
import { describeError, formatProblem, messageOf, UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { captureProgramSync } from "../../host/base/programs.ts";
import { cacheFolder } from "../../host/base/user_folders.ts";
import { DENKIT_VERSION } from "../../host/base/version.ts";
import { findBrowser } from "../../host/window/find_browser.ts";
import { readCalibration } from "../config/calibration_file.ts";
import { loadProject } from "../config/load.ts";
import { statePath } from "../config/project_paths.ts";
import { isInRepository } from "../project/edit/git.ts";
import { surveyMissions } from "../project/edit/missions.ts";

export interface Finding {
  status: "ok" | "warning" | "failed";
  detail: string;
  fix?: string;
}

export interface Check {
  name: string;
  /** `root` is null outside a project. It returns nothing where the check does not apply, and may throw. */
  run(root: string | null): Finding | undefined | Promise<Finding | undefined>;
}

export const ok = (detail: string): Finding => ({ status: "ok", detail });
export const warning = (detail: string, fix?: string): Finding => ({ status: "warning", detail, fix });
export const failed = (detail: string, fix?: string): Finding => ({ status: "failed", detail, fix });

/** What `raccoon doctor` checks, in order. */
export const CHECKS: Check[] = [
  { name: "Denkit", run: () => ok(`${DENKIT_VERSION} for ${Deno.build.target}`) },
  { name: "Cache", run: checkCache },
  { name: "git", run: () => checkProgram("git", "--version", "history and checkpoints are off") },
  { name: "ssh", run: checkSsh },
  { name: "Browser", run: checkBrowser },
  { name: "Project", run: (root) => root === null ? ok("none in this folder") : checkConfiguration(root) },
  projectCheck("Missions", checkMissions),
  projectCheck("Calibration", checkCalibration),
  projectCheck("Editor", checkEditor),
  projectCheck("History", (root) => {
    return isInRepository(root)
      ? ok("in git")
      : warning("not in git, so runs take no checkpoints", "Run `git init`.");
  }),
];

/** The findings one by one. A check that throws has failed, and the others still run. */
export async function* runChecks(
  checks: Check[],
  root: string | null,
): AsyncGenerator<Finding & { name: string }> {
  for (const { name, run } of checks) {
    try {
      const finding = await run(root);
      if (finding) yield { name, ...finding };
    } catch (error) {
      yield {
        name,
        status: "failed",
        detail: error instanceof UserError ? describeError(error) : messageOf(error),
      };
    }
  }
}

function projectCheck(name: string, run: (root: string) => ReturnType<Check["run"]>): Check {
  return { name, run: (root) => root === null ? undefined : run(root) };
}

function checkCache(): Finding {
  try {
    Deno.mkdirSync(cacheFolder(), { recursive: true });
    Deno.removeSync(Deno.makeTempFileSync({ dir: cacheFolder() }));
    return ok(cacheFolder());
  } catch (error) {
    return failed(messageOf(error), "Set DENKIT_HOME to a folder that you can write to.");
  }
}

function checkProgram(program: string, versionFlag: string, consequence: string): Finding {
  try {
    const { stdout, stderr, success } = captureProgramSync([program, versionFlag]);
    const [firstLine] = (stdout || stderr).split(/\r?\n/);
    return success
      ? ok(firstLine)
      : warning(`it fails, so ${consequence}: ${firstLine}`, `Install ${program} again.`);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    return warning(`not installed, so ${consequence}`, `Install ${program}.`);
  }
}

function checkSsh(): Finding {
  const replacement = Deno.env.get("DENKIT_SSH");
  return replacement
    ? ok(`DENKIT_SSH is ${replacement}`)
    : checkProgram("ssh", "-V", "no robot can be reached");
}

function checkBrowser(): Finding {
  const named = Deno.env.get("DENKIT_BROWSER");
  if (named === "none") return ok("DENKIT_BROWSER is none, so addresses are printed");
  const browser = findBrowser(named);
  return browser
    ? ok(browser)
    : warning("no Chrome, Chromium, Edge or Brave, so pages open in the default browser");
}

function checkConfiguration(root: string): Finding {
  const { config, warnings } = loadProject(root);
  const summary = `${config.name}, a ${config.drive.type} robot`;
  return warnings.length === 0 ? ok(summary) : warning([summary, ...warnings.map(formatProblem)].join("\n"));
}

function checkMissions(root: string): Finding {
  const { listed } = surveyMissions(root);
  const missing = listed.filter(({ file }) => !file).map(({ name }) => name);
  if (missing.length === 0) return ok(`${listed.length} listed, each with its file`);
  const fix = "Run `raccoon create mission --missing`, or `raccoon remove mission NAME`.";
  return failed(`no TypeScript file for ${missing.join(", ")}`, fix);
}

function checkCalibration(root: string): Finding {
  const sections = Object.keys(readCalibration(root));
  return ok(sections.length > 0 ? sections.join(", ") : "none stored on this computer");
}

function checkEditor(root: string): Finding {
  const isReady = statOrNull(join(root, "tsconfig.json")) && statOrNull(statePath(root, "types"));
  return isReady
    ? ok("types are in place")
    : warning('it cannot complete "raccoon" yet', "Run `raccoon codegen`.");
}
