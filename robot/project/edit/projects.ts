import { basename, join, relative, resolve } from "node:path";
import { assetPath } from "../../../host/base/assets.ts";
import { writeFileAtomic } from "../../../host/base/atomic_write.ts";
import { UserError } from "../../../host/base/errors.ts";
import { discard, exists, move, statOrNull } from "../../../host/base/files.ts";
import { requireFileName } from "../../../host/base/names.ts";
import { suggestName } from "../../../host/base/suggest.ts";
import { settingsFolder } from "../../../host/base/user_folders.ts";
import { CALIBRATION_FILE } from "../../config/calibration_file.ts";
import { editProject } from "../../config/edit.ts";
import { REQUIRED } from "../../config/field.ts";
import { loadProject, loadSection } from "../../config/load.ts";
import { STATE_FOLDER } from "../../config/project_paths.ts";
import { isProjectRoot } from "../../config/project_root.ts";
import { listFiles } from "./mission_files.ts";
import { applyRobotSettings, type RobotSettings } from "./robot_settings.ts";

export type TemplateName = "default" | "demo";

const IGNORE_FILES = {
  ".gitignore":
    `# Run logs, caches and editor types\n.raccoon/\n\n# Belongs to one robot on one table\n${CALIBRATION_FILE}\n`,
  ".raccoonignore": "# Files that are not copied to the robot: one pattern a line, such as *.mp4\n",
};

/** Writes a new project into a folder of its name under `parent`, and returns that folder. */
export function createProject(
  parent: string,
  name: string,
  template: TemplateName = "default",
  settings: Partial<RobotSettings> = {},
): string {
  const root = resolve(parent, requireFileName(name, "project"));
  if (statOrNull(root)) {
    throw new UserError("This already exists", { at: { file: root }, fix: "Choose another name or --path." });
  }
  // It gets its name only when it is whole.
  const stagingPrefix = `.${basename(root)}.creating-`;
  const staging = resolve(parent, stagingPrefix + crypto.randomUUID().slice(0, 8));
  try {
    for (const [path, source] of templateFiles(template)) {
      writeFileAtomic(join(staging, path), Deno.readFileSync(source));
    }
    for (const [path, text] of Object.entries(IGNORE_FILES)) writeFileAtomic(join(staging, path), text);
    editProject(staging, (edit) => {
      edit.set(["name"], name);
      edit.set(["uuid"], crypto.randomUUID());
      applyRobotSettings(staging, edit, settings);
    });
    discard(join(staging, STATE_FOLDER));
    Deno.renameSync(staging, root);
  } finally {
    discard(staging);
  }
  for (const entry of Deno.readDirSync(parent)) {
    if (entry.name.startsWith(stagingPrefix)) discard(join(parent, entry.name));
  }
  return root;
}

/** Moves a project to the user's removed ones, and returns its folder there. */
export function removeProject(root: string): string {
  const removed = join(settingsFolder(), "removed projects");
  Deno.mkdirSync(removed, { recursive: true });
  for (let number = 1;; number++) {
    const target = join(removed, `${basename(root)}-${number}`);
    if (exists(target)) continue;
    move(root, target);
    return target;
  }
}

/** Writes what an editor needs to complete `"raccoon"` and `Defs`. */
export async function prepareForEditor(root: string): Promise<void> {
  (await import("../codegen.ts")).generateCode(loadProject(root));
  await (await import("../editor_types.ts")).installEditorTypes(root);
}

/** The source of each file by its path in the project. The default is the demo's robot with other missions. */
function templateFiles(template: TemplateName): Map<string, string> {
  const filesOf = (name: string) => {
    const folder = assetPath(`templates/raccoon/${name}`);
    return listFiles(folder).map((path): [string, string] => [relative(folder, path), path]);
  };
  if (template === "demo") return new Map(filesOf("demo"));
  const robot = filesOf("demo").filter(([path]) =>
    path.startsWith("src") ? path.endsWith("setup_mission.ts") : !path.endsWith("simulation.yml")
  );
  return new Map([...robot, ...filesOf("starter")]);
}

export interface ProjectSummary {
  root: string;
  /** Null where the project file cannot be read. */
  name: string | null;
}

/** The projects in a folder and in its direct children. */
export function listProjects(folder: string): ProjectSummary[] {
  if (!statOrNull(folder)?.isDirectory) throw new UserError(`There is no folder ${folder}`);
  const children = [...Deno.readDirSync(folder)].map(({ name }) => resolve(folder, name)).sort();
  return [resolve(folder), ...children].filter(isReadableProject).map((root) => ({
    root,
    name: nameOf(root),
  }));
}

/** The folder of the project called `name` under `parent`. Any other folder is refused. */
export function findProjectToRemove(parent: string, name: string): string {
  const root = resolve(parent, requireFileName(name.replace(/[\\/]+$/, ""), "project"));
  if (isProjectRoot(root)) return root;
  if (isProjectRoot(resolve(parent)) && basename(resolve(parent)) === basename(root)) {
    throw new UserError(`You are inside ${basename(root)}`, {
      fix: "Go up one folder with `cd ..`, and try again.",
    });
  }
  const names = listProjects(parent).map((project) => relative(parent, project.root)).filter(Boolean);
  throw new UserError(`${root} is not a raccoon project`, { fix: suggestName(name, names) });
}

function isReadableProject(folder: string): boolean {
  try {
    return isProjectRoot(folder);
  } catch (error) {
    if (error instanceof Deno.errors.PermissionDenied) return false;
    throw error;
  }
}

function nameOf(root: string): string | null {
  try {
    return loadSection(root, "name", (field) => field.text(REQUIRED));
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}
