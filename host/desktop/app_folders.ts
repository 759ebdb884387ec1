import { join, resolve } from "node:path";
import { settingsFolder, tempFolder } from "../base/user_folders.ts";

/** The name under which an app has its lock and its folders. */
export function instanceOf(app: { instance?: string; registry: { title: string } }): string {
  return app.instance ?? app.registry.title;
}

/** A released app goes by its title, and its project by this. */
export function projectInstance(title: string): string {
  return `${title}/project`;
}

/** Where an instance keeps things for one user. An absolute path stands for that very folder. */
export function appFolders(instance: string) {
  const root = resolve(settingsFolder(), "apps", instance);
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
    olderLogFile: join(root, "host.old.log"),
    unpacked: join(root, "unpacked"),
  };
}

export function portFile(title: string): string {
  return join(tempFolder(), `${title}_vis_host.port`);
}
