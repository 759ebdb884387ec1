import { basename, dirname, join } from "node:path";
import { statOrNull } from "../../host/base/files.ts";

/** An editor's save is several events, which come within this time. */
const SETTLE_MS = 20;
const MOST_FOLDERS = 500;
const PASSED_OVER = /^\.|^node_modules$|^__pycache__$/;

/** Files that need not exist yet, and nor need their folders. */
interface AwaitedFiles {
  root: string;
  isWanted(path: string): boolean;
}

/** Says when one of some files is saved. It watches their folders, since many editors save by renaming. */
export class FileWatch {
  private files = new Set<string>();
  private readonly watchers = new Map<string, Deno.FsWatcher>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private awaited: AwaitedFiles | undefined;

  constructor(private readonly onSave: () => void) {}

  /** Replaces the files that are watched. */
  follow(files: Iterable<string>, awaited?: AwaitedFiles): void {
    this.files = new Set(files);
    this.awaited = awaited;
    const folders = new Set([
      ...[...this.files].map((file) => dirname(file)),
      ...awaited ? foldersIn(awaited.root) : [],
    ]);
    for (const [folder, watcher] of this.watchers) {
      if (folders.has(folder)) continue;
      this.watchers.delete(folder);
      watcher.close();
    }
    for (const folder of folders) if (!this.watchers.has(folder)) this.watch(folder);
  }

  close(): void {
    clearTimeout(this.timer);
    this.follow([]);
  }

  private isAwaited(path: string, kind: Deno.FsEvent["kind"]): boolean {
    if (!this.awaited || PASSED_OVER.test(basename(path))) return false;
    // A new folder may have got its files before it could be watched.
    return this.awaited.isWanted(path) || (kind !== "modify" && statOrNull(path)?.isDirectory === true);
  }

  private async watch(folder: string): Promise<void> {
    try {
      const watcher = Deno.watchFs(folder, { recursive: false });
      this.watchers.set(folder, watcher);
      for await (const { kind, paths } of watcher) {
        if (kind === "access") continue;
        // A folder that comes back, as when git switches branches, needs a new watcher.
        const isGone = kind === "remove" && paths.includes(folder);
        if (isGone || paths.some((path) => this.files.has(path) || this.isAwaited(path, kind))) {
          clearTimeout(this.timer);
          this.timer = setTimeout(this.onSave, SETTLE_MS);
        }
        if (isGone) return void this.watchers.delete(folder);
      }
    } catch {
      // The folder is not there. The next call of `follow` tries again.
      this.watchers.delete(folder);
    }
  }
}

/** A folder and those inside it, the nearest first. */
function foldersIn(root: string): string[] {
  const folders = [root];
  for (let index = 0; index < folders.length && folders.length < MOST_FOLDERS; index++) {
    try {
      for (const { name, isDirectory } of Deno.readDirSync(folders[index])) {
        if (isDirectory && !PASSED_OVER.test(name)) folders.push(join(folders[index], name));
      }
    } catch {
      // It has just gone, or cannot be read.
    }
  }
  return folders.slice(0, MOST_FOLDERS);
}
