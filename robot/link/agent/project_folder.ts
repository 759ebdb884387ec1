// Finds a project's folder on the robot.
import { basename, dirname, join, resolve } from "node:path";
import { sha256Of } from "../../../host/base/checksum.ts";
import { UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { homeFolder } from "../../../host/base/user_folders.ts";
import { isProjectRoot, PROJECT_FILE } from "../../config/project_root.ts";
import type { ProjectFolder, ProjectPlace } from "../protocol.ts";
import { isPlainPath } from "../sync/paths.ts";
import { readSyncedState, type SyncedState } from "./synced_state.ts";

export async function findProjectFolder(place: ProjectPlace, home = homeFolder()): Promise<ProjectFolder> {
  const { uuid, name, remotePath, takesOver } = place;
  if (!isPlainPath(uuid) || uuid.includes("/")) {
    throw new UserError("The uuid cannot name a folder", { fix: "Use letters, digits and hyphens." });
  }
  // The default is where the Python tool keeps a project, so its calibration is found.
  const root = realPath(resolve(home, remotePath?.replace(/^~(\/|$)/, "./") ?? join("programs", uuid)));
  if (`${realPath(home)}/`.startsWith(join(root, "/")) || statOrNull(root)?.isDirectory === false) {
    throw new UserError(`${root} cannot be the project's folder on the robot`, {
      fix: "Set remote_path to a folder for this project alone, such as ~/programs/cone-bot.",
    });
  }
  const owner = await ownerOf(root);
  if (!owner || takesOver || (owner.uuid === uuid && owner.name === name)) return folderAt(root, null);
  if (remotePath === null) return folderAt(`${root}-${(await sha256Of(name)).slice(0, 8)}`, owner.name);
  throw new UserError(`${root} on the robot holds another project, "${owner.name}"`, {
    why: owner.uuid === uuid ? `It has the same uuid as "${name}".` : `Its uuid is ${owner.uuid}.`,
    fix:
      "Give this one a remote_path of its own. If it is the same project renamed, run `raccoon sync --take-over`.",
  });
}

function folderAt(root: string, twin: string | null): ProjectFolder {
  return { root, exists: isProjectRoot(root), twin };
}

/** With links followed, as far as the path exists. */
function realPath(path: string): string {
  return statOrNull(path) ? Deno.realPathSync(path) : join(realPath(dirname(path)), basename(path));
}

async function ownerOf(root: string): Promise<SyncedState["project"]> {
  const { project } = readSyncedState(root);
  if (project || !isProjectRoot(root)) return project;
  const { loadTree } = await import("../../config/yaml_tree.ts");
  const [uuid, name] = ["uuid", "name"].map((section) => {
    const { value } = loadTree(join(root, PROJECT_FILE), { section }).root;
    return value instanceof Map ? value.get(section)?.spelling : undefined;
  });
  return uuid && name ? { uuid, name } : null;
}
