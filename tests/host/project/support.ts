import { addScreen } from "../../../host/project/add_screen.ts";
import { createProject } from "../../../host/project/create.ts";
import { filesBelow } from "../../../host/project/project_files.ts";
import { tempDir } from "../../support/files.ts";

/** A new project named Shop, with these screens and then these files. */
export function shop(screens = ["Home"], files = {}) {
  const dir = tempDir();
  createProject(dir.path, { title: "Shop", company: "Example Works" });
  for (const name of screens) addScreen(dir.path, name);
  for (const [name, content] of Object.entries(files)) dir.write(name, content);
  return Object.assign(dir, { json: () => JSON.parse(dir.read(".VIS/project.json")).Shop });
}

/** The text of every file, by its path. */
export function snapshot(dir) {
  return Object.fromEntries(filesBelow(dir.path).map((path) => [path, dir.read(path)]));
}
