import { join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import type { SourceLocation } from "../base/errors.ts";
import { locateInStack } from "../bundle/locate.ts";
import { type CodeUnit, literalText, type UnitSource, unitWithImports, versionOf } from "../bundle/units.ts";

type Exports = Record<string, unknown>;

/** Gives what server files import as "vis". That module builds on this one, so the caller names it. */
export type ApiLoader = () => Promise<object>;

const VIS_FILE = "vis.mjs";
const VIS_GLOBAL = "denkit.vis";
/** Packages written as CommonJS ask for Node's modules through `require`. It adds no line. */
const REQUIRE =
  `import{createRequire as __visRequire}from"node:module";const require=__visRequire(import.meta.url);`;

/**
 * Loads server units into this process. Each is written to a file named by its version, so after a change
 * only the changed modules and those that import them start afresh.
 */
export class ServerModules {
  #loaded = new Map<string, Promise<{ version: string; exports: Exports }>>();
  #written = new Map<string, CodeUnit>();
  #visWritten?: Promise<void>;

  constructor(private source: UnitSource, private folder: string, private loadApi?: ApiLoader) {}

  async load(id: string): Promise<Exports> {
    if (!this.#loaded.has(id)) this.#loaded.set(id, this.#import(id));
    return (await this.#loaded.get(id)!).exports;
  }

  /** Forgets the modules whose files have changed, and gives their ids. */
  async dropChanged(): Promise<string[]> {
    const changed = [];
    for (const [id, loading] of [...this.#loaded]) {
      // A module may take long to load, or never finish, and must not hold up the others.
      const before = await Promise.race([loading, "loading" as const]).catch(() => undefined);
      if (before === "loading") continue;
      const units = await unitWithImports(this.source, "server", id).catch(() => undefined);
      if (before && units && before.version === versionOf(id, units)) continue;
      this.#loaded.delete(id);
      changed.push(id);
    }
    return changed;
  }

  locate(error: unknown): Promise<SourceLocation | undefined> {
    return locateInStack(
      String((error as Error | undefined)?.stack),
      (version) => this.#written.get(version),
    );
  }

  async #import(id: string): Promise<{ version: string; exports: Exports }> {
    const units = await unitWithImports(this.source, "server", id);
    for (const unit of units.values()) await this.#write(unit, units);
    const version = versionOf(id, units);
    const { pathToFileURL } = await import("node:url");
    return { version, exports: await import(pathToFileURL(join(this.folder, `${version}.mjs`)).href) };
  }

  async #write(unit: CodeUnit, units: Map<string, CodeUnit>): Promise<void> {
    if (unit.code.includes('"builtin:vis"')) await (this.#visWritten ??= this.#writeVis());
    const version = versionOf(unit.id, units);
    if (this.#written.has(version)) return;
    const code = unit.code.replace(/"(unit:(?:[^"\\]|\\.)+|builtin:vis)"/g, (literal) => {
      if (literal === '"builtin:vis"') return `"./${VIS_FILE}"`;
      const imported = unit.imports.find((id) => `unit:${id}` === literalText(literal));
      return imported === undefined ? literal : `"./${versionOf(imported, units)}.mjs"`;
    });
    this.#save(`${version}.mjs`, code.includes("Dynamic require of") ? REQUIRE + code : code);
    this.#written.set(version, unit);
  }

  async #writeVis(): Promise<void> {
    const vis = await this.loadApi?.() ?? {};
    Reflect.set(globalThis, Symbol.for(VIS_GLOBAL), vis);
    this.#save(
      VIS_FILE,
      `export const { ${Object.keys(vis).join(", ")} } = globalThis[Symbol.for("${VIS_GLOBAL}")];`,
    );
  }

  #save(name: string, code: string): void {
    writeFileAtomic(join(this.folder, name), code, { durable: false, mode: 0o600 });
  }
}
