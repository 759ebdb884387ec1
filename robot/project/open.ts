// Reading YAML is half of a short command's time, so an unchanged project comes from a cache.
import { join } from "node:path";
import { assetPath, DENKIT_VERSION, isPackaged } from "../../host/base/assets.ts";
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { statOrNull } from "../../host/base/files.ts";
import { readTextFile } from "../../host/base/text_file.ts";
import { statePath } from "../config/project_paths.ts";
import { CALIBRATION_FILE, findProjectRoot } from "../config/project_root.ts";
import type { CalibrationData, Project } from "../config/types.ts";

interface Cached {
  key: string;
  /** The text of each of `project.files`. */
  texts: string[];
  project: Project;
}

/** The project around the working directory. */
export async function openProject(root: string = findProjectRoot()): Promise<Project> {
  const path = statePath(root, "cache", "project.json");
  const key = JSON.stringify([DENKIT_VERSION, assetPath(""), root]);
  const textsOf = (project: Project): string[] => project.files.map((file) => readTextFile(file).text);
  try {
    const cached: Cached = JSON.parse(Deno.readTextFileSync(path));
    if (cached.key === key && textsOf(cached.project).every((text, index) => text === cached.texts[index])) {
      return cached.project;
    }
  } catch {
    // No cache, a damaged one, or a file that is gone: load the project.
  }
  const startMs = Date.now();
  const project = (await import("../config/load.ts")).loadProject(root);
  try {
    const texts = textsOf(project);
    // A file saved while we were loading would put new text beside old values. A checkout's code may change.
    const isSettled = project.files.every((file) => Deno.statSync(file).mtime!.getTime() < startMs);
    if (isSettled && isPackaged()) {
      writeFileAtomic(path, JSON.stringify({ key, texts, project }), { durable: false });
    }
  } catch {
    // A read-only folder only costs time.
  }
  return project;
}

/** What the project's calibration file holds, if it has one. */
export async function openCalibration(root: string): Promise<CalibrationData> {
  if (!statOrNull(join(root, CALIBRATION_FILE))) return {};
  return (await import("../config/calibration_file.ts")).readCalibration(root);
}
