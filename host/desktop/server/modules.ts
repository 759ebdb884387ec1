import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { workerUrl } from "../../base/assets.ts";
import { writeFileAtomic } from "../../base/atomic_write.ts";
import type { SourceLocation } from "../../base/errors.ts";
import { type CodeUnit, FILE_FUNCTION, serverFileName, unitWithImports } from "../../bundle/units.ts";
import type { App } from "../app.ts";

export type ServerSource = Pick<App, "units" | "folder" | "serverFile">;

const REQUIRE_MODULE = "require.mjs";
const FILE_FRAME = /(file:\/\/.+?):(\d+):(\d+)\)?$/gm;
const PREACT_MODULES = ["preact", "preact/hooks", "preact/jsx-runtime", "@preact/signals"];

const literal = JSON.stringify;

/** Writes server units into a folder, as modules that a process can import. */
export class ServerModules {
  #hashes = new Map<string, string>();
  #provided = new Set<string>();

  /** Without `dataFolder`, the code gets that of the project around the working directory. */
  constructor(private app: ServerSource, private folder: string, private dataFolder?: string) {}

  /** Writes a unit and all that it imports, and gives its address. */
  async write(id: string, units?: Map<string, CodeUnit>): Promise<string> {
    for (const unit of (units ?? await unitWithImports(this.app.units, "server", id)).values()) {
      if (this.#hashes.get(unit.id) === unit.hash) continue;
      await this.#provideFor(unit);
      this.#save(serverFileName(unit.id), unit.code + await this.#appendixOf(unit));
      this.#hashes.set(unit.id, unit.hash);
    }
    return this.#urlOf(id);
  }

  /** The places of a stack trace in the author's own files, innermost first. A release knows of none. */
  placesIn(stack: string): SourceLocation[] {
    const root = pathToFileURL(this.app.folder + sep);
    const ids = new Map(Array.from(this.#hashes.keys(), (id) => [new URL(encodePath(id), root).href, id]));
    return [...stack.matchAll(FILE_FRAME)].flatMap(([, url, line, column]) => {
      const file = ids.get(URL.parse(url)?.href ?? "");
      return file ? [{ file, line: Number(line), column: Number(column) }] : [];
    });
  }

  /** A message of the runtime's, with the author's names for modules in place of ours. */
  withOwnNames(text: string): string {
    return text.replace(/\.\/([0-9a-f]{20}\.mjs)/g, (whole, name) => {
      return [...this.#hashes.keys(), ...this.#provided].find((id) => serverFileName(id) === name) ?? whole;
    });
  }

  /** Declarations are hoisted, so they can follow the code and leave its source map true. */
  async #appendixOf({ code, files = [], sourceMap }: CodeUnit): Promise<string> {
    const lines = [""];
    if (/\brequire\b/.test(code)) lines.push(`import { require } from "./${REQUIRE_MODULE}";`);
    const places: Record<string, { path: string; url: string }> = {};
    for (const name of files) {
      const path = await this.app.serverFile?.(name) ?? join(this.app.folder, name);
      const { url } = places[name] = { path, url: pathToFileURL(path).href };
      const from = `from ${literal(url)};`;
      this.#save(
        serverFileName(`file:${name}`),
        `export * ${from} import * as all ${from} export default all.default;`,
      );
    }
    if (files.length > 0) lines.push(`function ${FILE_FUNCTION}(name) { return ${literal(places)}[name]; }`);
    if (sourceMap) lines.push(this.#mapComment(sourceMap));
    return lines.join("\n");
  }

  /** The runtime then names the author's files in every stack trace, and a debugger shows them. */
  #mapComment(sourceMap: string): string {
    const map = JSON.parse(sourceMap);
    const root = pathToFileURL(this.app.folder + sep);
    map.sources = map.sources.map((source: string) => URL.parse(source, root)?.href ?? source);
    return `//# sourceMappingURL=data:application/json;base64,${
      new TextEncoder().encode(literal(map)).toBase64()
    }`;
  }

  async #provideFor({ code }: CodeUnit): Promise<void> {
    if (this.#provided.size === 0) {
      this.#provided.add(REQUIRE_MODULE);
      const create = `import { createRequire } from "node:module";`;
      this.#save(REQUIRE_MODULE, `${create} export const require = createRequire(import.meta.url);`);
    }
    for (const name of ["vis", "node:test", ...PREACT_MODULES]) {
      if (this.#provided.has(name) || !code.includes(serverFileName(name))) continue;
      this.#save(serverFileName(name), await this.#providedModule(name));
      this.#provided.add(name);
    }
  }

  async #providedModule(name: string): Promise<string> {
    if (name === "vis") {
      const from = `from ${literal(workerUrl("host/api/vis.worker.ts"))};`;
      return `import { $joinApp } ${from} export * ${from} $joinApp(${literal(this.dataFolder) ?? ""});`;
    }
    if (name === "node:test") {
      const from = `from ${literal(workerUrl("host/api/testing/node_test.worker.ts"))};`;
      return `export * ${from} export { default } ${from}`;
    }
    const url = workerUrl("host/api/preact.worker.ts");
    const names = Object.keys((await import(url)).default[name]).join(", ");
    return `import all from ${literal(url)}; export const { ${names} } = all[${literal(name)}];`;
  }

  #urlOf(id: string): string {
    return pathToFileURL(join(this.folder, serverFileName(id))).href;
  }

  #save(name: string, code: string): void {
    writeFileAtomic(join(this.folder, name), code, { durable: false, mode: 0o600 });
  }
}

function encodePath(id: string): string {
  return `./${id.replace(/[%#?]/g, encodeURIComponent)}`;
}
