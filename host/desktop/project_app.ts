import { join } from "node:path";
import { selfCommand } from "../base/assets.ts";
import { messageOf, printWarning } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { ProjectLayout } from "../bundle/project_layout.ts";
import { UnitCache } from "../bundle/unit_cache.ts";
import { START_FILE } from "../bundle/units.ts";
import { readRegistry } from "../project/registry.ts";
import type { App } from "./app.ts";
import { projectInstance } from "./app_folders.ts";

/** An editor's save is several events, which come within this time. */
const SETTLE_MS = 25;
const UNWATCHED_FOLDER = /^(node_modules|dist|build|\.(?!VIS$).*)$/;

/** An app that runs from its project's folder, and follows changes to its files. */
export function projectApp(root: string): App {
  let registry = readRegistry(root);
  const cache = new UnitCache(new ProjectLayout(root, registry.screens));
  const folder = cache.layout.root;
  let stopWatching = () => {};
  return {
    folder,
    instance: projectInstance(registry.title),
    units: cache.get,
    command: [...selfCommand(), "vis", registry.title],
    get registry() {
      return registry;
    },
    get hasHostScript() {
      return statOrNull(join(folder, registry.hostScript)) !== null;
    },
    get hasStartFile() {
      return statOrNull(join(folder, START_FILE)) !== null;
    },
    watch(onChange) {
      stopWatching = watchProject(folder, () => {
        try {
          // The title names the lock and the data folder, so it holds until the next start.
          registry = { ...readRegistry(folder), title: registry.title };
          cache.layout = new ProjectLayout(folder, registry.screens);
        } catch (error) {
          return onChange(error);
        }
        onChange();
      });
    },
    async close() {
      stopWatching();
      await cache.rest();
    },
  };
}

/** Watches each top folder by itself, since one watch of the root would walk all of `node_modules`. */
function watchProject(root: string, onChange: () => void): () => void {
  const watchers = new Map<string, Deno.FsWatcher>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function follow(path: string, recursive: boolean): Promise<void> {
    try {
      const watcher = Deno.watchFs(path, { recursive });
      watchers.set(path, watcher);
      for await (const { kind } of watcher) {
        if (kind !== "access") timer ??= setTimeout(settle, SETTLE_MS);
      }
    } catch (error) {
      printWarning({
        message: `Changes in ${path} will not be seen: ${messageOf(error)}`,
        fix: "Refresh with F5.",
      });
    }
  }

  function followFolders(): void {
    const paths = (statOrNull(root) ? [...Deno.readDirSync(root)] : [])
      .filter(({ name, isFile }) => !isFile && !UNWATCHED_FOLDER.test(name)).map(({ name }) =>
        join(root, name)
      );
    for (const [path, watcher] of watchers) {
      if (path === root || paths.includes(path)) continue;
      watcher.close();
      watchers.delete(path);
    }
    for (const path of paths) if (!watchers.has(path) && statOrNull(path)?.isDirectory) follow(path, true);
  }

  function settle(): void {
    timer = undefined;
    followFolders();
    onChange();
  }

  follow(root, false);
  followFolders();
  return () => {
    clearTimeout(timer);
    for (const watcher of watchers.values()) watcher.close();
    watchers.clear();
  };
}
