import { join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { readJson, statOrNull } from "../base/files.ts";
import { cacheFolder } from "../base/user_folders.ts";
import type { ProjectLayout } from "./project_layout.ts";
import { type CodeUnit, hashOf, type Side } from "./units.ts";

interface CacheEntry {
  /** All that a unit depends on apart from its files. */
  recipe: string;
  stamps: Record<string, string>;
  unit: CodeUnit;
}

/** Raise it when the same files would build to other code. */
const FORMAT_VERSION = 2;
/** esbuild's process holds memory, and starts again quickly. */
const ESBUILD_IDLE_MS = 60_000;
/** File times lag the clock by up to a tick of the kernel. */
const FILE_TIME_SLACK_MS = 20;

/** Builds a project's units on demand, and keeps them on disk, so that an unchanged app starts without esbuild. */
export class UnitCache {
  #entries = new Map<string, CacheEntry>();
  #builds = new Set<Promise<unknown>>();
  #idleTimer?: ReturnType<typeof setTimeout>;
  #hasUsedEsbuild = false;

  constructor(
    public layout: ProjectLayout,
    private folder = join(cacheFolder(), "units", hashOf(layout.root)),
  ) {}

  get = async (side: Side, id: string): Promise<CodeUnit> => {
    const file = join(this.folder, `${hashOf(`${side}:${id}`)}.json`);
    const entrySource = id.startsWith("screen:") ? this.layout.screenEntry(id.slice("screen:".length)) : "";
    const recipe = hashOf([FORMAT_VERSION, this.layout.fingerprint, entrySource].join("\n"));
    let entry = this.#entries.get(file) ?? readJson<CacheEntry>(file);
    if (entry?.recipe !== recipe || !isFresh(entry)) {
      entry = { recipe, ...await this.#build(side, id) };
      keepEntry(file, entry);
    }
    this.#entries.set(file, entry);
    return entry.unit;
  };

  /** Ends esbuild's process. It starts again when it is needed. */
  async rest(): Promise<void> {
    clearTimeout(this.#idleTimer);
    while (this.#builds.size > 0) await Promise.allSettled(this.#builds);
    clearTimeout(this.#idleTimer);
    if (!this.#hasUsedEsbuild) return;
    this.#hasUsedEsbuild = false;
    await (await (await import("./esbuild.ts")).loadEsbuild()).stop();
  }

  async #build(side: Side, id: string): Promise<Omit<CacheEntry, "recipe">> {
    clearTimeout(this.#idleTimer);
    this.#hasUsedEsbuild = true;
    const startMs = Date.now() - FILE_TIME_SLACK_MS;
    const build = import("./build_units.ts").then(({ buildUnits }) => buildUnits(this.layout, side, [id]));
    this.#builds.add(build);
    try {
      const [{ unit, inputs }] = await build;
      // A file saved during the build may be newer than what esbuild read, so it must not count as built.
      const settled = (path: string) => (statOrNull(path)?.mtime?.getTime() ?? 0) < startMs;
      return {
        unit,
        stamps: Object.fromEntries(inputs.map((path) => [path, settled(path) ? stampOf(path) : ""])),
      };
    } finally {
      this.#builds.delete(build);
      clearTimeout(this.#idleTimer);
      Deno.unrefTimer(this.#idleTimer = setTimeout(() => this.rest(), ESBUILD_IDLE_MS));
    }
  }
}

function isFresh({ stamps }: CacheEntry): boolean {
  return Object.entries(stamps).every(([path, stamp]) => stampOf(path) === stamp);
}

function stampOf(path: string): string {
  const info = statOrNull(path);
  if (!info?.isFile) return "missing";
  // Packages have many files, which nobody edits.
  return path.includes("node_modules")
    ? `${info.size}:${info.ctime?.getTime()}`
    : hashOf(Deno.readFileSync(path).toBase64());
}

function keepEntry(file: string, entry: CacheEntry): void {
  try {
    writeFileAtomic(file, JSON.stringify(entry), { durable: false, mode: 0o600 });
  } catch {
    // A full or read-only cache only makes the next start slower.
  }
}
