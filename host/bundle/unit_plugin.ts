import type { OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { isBuiltin } from "node:module";
import { resolve } from "node:path";
import { statOrNull } from "../base/files.ts";
import { loadWithReferences } from "./file_references.ts";
import { isEsModule, unbundledEntry } from "./packages.ts";
import type { ProjectLayout } from "./project_layout.ts";
import { CODE_FILE, FILE_FUNCTION, SERVER_FILE, serverFileName, type Side, WORKER_PREFIX } from "./units.ts";

/** What the page provides to screens. */
export const BUILT_IN = ["vis", "preact", "preact/hooks", "preact/jsx-runtime", "@preact/signals"];

// Each question from esbuild costs a round trip, so it settles the commonest imports by itself.
const SETTLED_BY_ESBUILD = ["vis", "preact/hooks", "preact/jsx-runtime"];
const NAMES_TO_ASK = /^(\.|\/|screen:|node:|unit:|preact$|@preact\/signals$)/;
const IN_PACKAGE = /(^|[\\/])node_modules[\\/]/;
const RELATIVE = /^(\.\.?(\/|$)|\/)/;
const RESOLVING = Symbol("resolving");

/** Whether a file is one of the author's modules, and so the subject of units. */
export function isOwnCode(id: string): boolean {
  return CODE_FILE.test(id) && !IN_PACKAGE.test(id);
}

export interface PluginHooks {
  /** The name by which a unit is imported. The default is its id. */
  nameOf?(id: string): string;
  /** Where esbuild stops, in place of asking about each import. The caller checks the result. */
  external?: string[];
  /** Hears that work on a screen begins. */
  onScreen?(name: string): void;
  /** Reads each of the author's files for workers, which costs a round trip. */
  followsReferences?: boolean;
}

/** What a server file needs besides the code that is bundled with it. */
export type ServerNeed = { importer: string; kind: "unit" | "file"; name: string };

/** Makes esbuild stop at the borders between units. */
export class UnitPlugin {
  readonly needs: ServerNeed[] = [];
  #realFiles = new Map<string, string | undefined>();
  #entries: Map<string, string>;
  /** A browser's worker is one script, with all that it imports. */
  #isWorker: boolean;

  constructor(private layout: ProjectLayout, private side: Side, ids: string[], private hooks: PluginHooks) {
    // Made now, to say plainly that a script is missing. esbuild would report that as a fault of the plugin.
    const names = ids.filter((id) => id.startsWith("screen:")).map((id) => id.slice("screen:".length));
    this.#entries = new Map(names.map((name) => [name, layout.screenEntry(name)]));
    this.#isWorker = ids[0]?.startsWith(WORKER_PREFIX);
  }

  get plugin(): Plugin {
    return { name: "units", setup: (build) => this.#setUp(build) };
  }

  #setUp(build: PluginBuild): void {
    const { side, layout, hooks: { external, onScreen, followsReferences } } = this;
    const isPage = side === "browser" && !this.#isWorker;
    build.initialOptions.external = external ?? (isPage ? SETTLED_BY_ESBUILD : []);
    const filter = external ? /^screen:/ : isPage ? NAMES_TO_ASK : /^/;
    build.onResolve({ filter }, (args) => this.#resolve(build, args));
    build.onLoad({ filter: /^/, namespace: "screen" }, ({ path }) => {
      onScreen?.(path);
      return { contents: this.#entries.get(path), resolveDir: layout.root };
    });
    build.onLoad({ filter: /^/, namespace: "unbundled" }, ({ path }) => {
      return { contents: `module.exports = require(${FILE_FUNCTION}(${JSON.stringify(path)}).path);` };
    });
    if (side === "browser") {
      // The last defence: whatever way an import took, server code is never read into a browser unit.
      build.onLoad({ filter: SERVER_FILE }, ({ path }) => {
        if (IN_PACKAGE.test(layout.idOf(path))) return;
        return refusal("A server file can only be imported by a relative path, from a screen's code");
      });
    }
    if (!followsReferences) return;
    build.onLoad({ filter: CODE_FILE, namespace: "file" }, ({ path }) => {
      if (!isOwnCode(layout.idOf(path))) return;
      return loadWithReferences(build, path, (target) => this.#codeFor(path, target));
    });
  }

  async #resolve(build: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path, kind, importer, resolveDir, namespace } = args;
    const { layout, side } = this;
    if (kind === "entry-point") {
      if (!path.startsWith("screen:")) return;
      return { path: path.slice("screen:".length), namespace: "screen" };
    }
    if (args.pluginData === RESOLVING) return;
    if (path.startsWith("unit:")) return { path, external: true };
    if (kind === "url-token" && /^\/(Icons|Images)\//.test(path)) return { path, external: true };
    if (!RELATIVE.test(path)) {
      return side === "server" ? this.#serverPackage(build, args) : this.#package(path);
    }
    if (namespace === "screen" || this.#isWorker || IN_PACKAGE.test(layout.idOf(importer))) return;

    const file = this.#realFile(resolve(resolveDir, path)) ?? await found(build, args);
    const id = layout.idOf(file);
    if (side === "server" && file.endsWith(".node")) return this.#unbundled(args, file);
    if (!isOwnCode(id)) return;
    if (side === "server") return { path: this.#serverUnit(importer, id), external: true };
    if (SERVER_FILE.test(id)) return { path: `server:${this.#nameOf(id)}`, external: true };
    const owner = layout.ownerOf(id);
    if (owner !== undefined && owner === layout.ownerOf(layout.idOf(importer))) return;
    return { path: `unit:${this.#nameOf(id)}`, external: true };
  }

  #package(name: string): OnResolveResult | undefined {
    if (name.startsWith("node:")) {
      const fix = "Use it in a *.server.ts file, and import that file's functions here.";
      return refusal(`A screen runs in the browser, which has no ${name}`, fix);
    }
    if (!BUILT_IN.includes(name)) return;
    if (!this.#isWorker) return { path: name, external: true };
    return refusal(
      `A screen's worker cannot import "${name}"`,
      "Post a message, and let the screen act on it.",
    );
  }

  async #serverPackage(build: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path: name, importer, kind, resolveDir } = args;
    const isProvided = name === "vis" || name === "node:test" ||
      (BUILT_IN.includes(name) && !await found(build, args));
    if (isProvided) return { path: `./${serverFileName(name)}`, external: true };
    if (isBuiltin(name)) return { path: name.replace(/^(node:)?/, "node:"), external: true };
    if (IN_PACKAGE.test(this.layout.idOf(importer))) return;
    const entry = await unbundledEntry(name, { kind, resolveDir });
    return entry === undefined ? undefined : this.#unbundled(args, entry);
  }

  #unbundled({ importer, kind }: OnResolveArgs, file: string): OnResolveResult {
    const name = this.#need(importer, "file", this.layout.idOf(file));
    // By way of `require`, a CommonJS module gives every name, and not only those that a scan can find.
    if (kind === "require-call" || !isEsModule(file)) return { path: name, namespace: "unbundled" };
    return { path: `./${serverFileName(`file:${name}`)}`, external: true };
  }

  /** The arguments of the `new URL` that leads to a file. */
  #codeFor(importer: string, target: string): string | undefined {
    const id = this.layout.idOf(target);
    const text = JSON.stringify;
    if (this.side === "server") {
      if (isOwnCode(id)) return `${text(this.#serverUnit(importer, id))}, import.meta.url`;
      return `${FILE_FUNCTION}(${text(this.#need(importer, "file", id))}).url`;
    }
    if (!CODE_FILE.test(id)) return `require(${text(target)})`;
    return this.#isWorker ? undefined : `require(${text(`unit:${this.#nameOf(WORKER_PREFIX + id)}`)})`;
  }

  #serverUnit(importer: string, id: string): string {
    return `./${serverFileName(this.#need(importer, "unit", id))}`;
  }

  #need(importer: string, kind: ServerNeed["kind"], id: string): string {
    const name = this.#nameOf(id);
    this.needs.push({ importer, kind, name });
    return name;
  }

  #nameOf(id: string): string {
    return this.hooks.nameOf?.(id) ?? id;
  }

  #realFile(path: string): string | undefined {
    if (!this.#realFiles.has(path)) {
      this.#realFiles.set(path, statOrNull(path)?.isFile ? Deno.realPathSync(path) : undefined);
    }
    return this.#realFiles.get(path);
  }
}

/** The file that esbuild finds for an import, or "". */
async function found(
  build: PluginBuild,
  { path, kind, importer, resolveDir }: OnResolveArgs,
): Promise<string> {
  return (await build.resolve(path, { kind, importer, resolveDir, pluginData: RESOLVING })).path;
}

function refusal(text: string, fix?: string) {
  return { errors: [{ text, detail: { fix } }] };
}
