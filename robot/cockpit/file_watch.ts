import { dirname } from "node:path";

/** An editor's save is several events, which come within this time. */
const SETTLE_MS = 20;

/** Says when one of some files is saved. It watches their folders, since many editors save by renaming. */
export class FileWatch {
  private files = new Set<string>();
  private readonly watchers = new Map<string, Deno.FsWatcher>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Which other files of those folders count too. */
  private alsoWanted: (path: string) => boolean = () => false;

  constructor(private readonly onSave: () => void) {}

  /** Replaces the files that are watched. */
  follow(files: Iterable<string>, alsoWanted: (path: string) => boolean = () => false): void {
    this.files = new Set(files);
    this.alsoWanted = alsoWanted;
    const folders = new Set([...this.files].map((file) => dirname(file)));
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

  private async watch(folder: string): Promise<void> {
    try {
      const watcher = Deno.watchFs(folder, { recursive: false });
      this.watchers.set(folder, watcher);
      for await (const { kind, paths } of watcher) {
        if (kind === "access") continue;
        // A folder that comes back, as when git switches branches, needs a new watcher.
        const isGone = kind === "remove" && paths.includes(folder);
        if (isGone || paths.some((path) => this.files.has(path) || this.alsoWanted(path))) {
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
