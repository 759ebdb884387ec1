import { join } from "node:path";
import { settingsFolder, tempFolder } from "../base/user_folders.ts";

/** Where an app keeps things for one user. They go by its title, so a project and its release share them. */
export function appFolders(title: string) {
  const root = join(settingsFolder(), "apps", title);
  return {
    root,
    data: join(root, "data"),
    browserProfile: join(root, "browser"),
    serverCode: join(root, "server-code"),
    layoutFile: join(root, "layout.json"),
    lockFile: join(root, "host.lock"),
    addressFile: join(root, "host.json"),
    installedFile: join(root, "installed.json"),
    logFile: join(root, "host.log"),
  };
}

export function portFile(title: string): string {
  return join(tempFolder(), `${title}_vis_host.port`);
}
