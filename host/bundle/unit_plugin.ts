import type { OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { isBuiltin } from "node:module";
import { resolve } from "node:path";
import { statOrNull } from "../base/files.ts";
import type { ProjectLayout } from "./project_layout.ts";
import { SERVER_FILE, type Side } from "./units.ts";

/** What the page provides to screens. */
export const BUILT_IN = ["vis", "preact", "preact/hooks", "preact/jsx-runtime", "@preact/signals"];

// Each question from esbuild costs a round trip, so it settles the commonest imports by itself.
const SETTLED_BY_ESBUILD = ["vis", "preact/hooks", "preact/jsx-runtime"];
const NAMES_TO_ASK = /^(\.|\/|screen:|node:|preact$|@preact\/signals$)/;
const CODE_FILE = /\.[cm]?[jt]sx?$/i;
const IN_PACKAGE = /(^|[\\/])node_modules[\\/]/;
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
}

/** Makes esbuild stop at the borders between units. */
export function unitPlugin(
  layout: ProjectLayout,
  side: Side,
  ids: string[],
  hooks: PluginHooks = {},
): Plugin {
  const { nameOf = (id) => id, onScreen, external } = hooks;
  // Made now, to say plainly that a script is missing. esbuild would report that as a fault of the plugin.
  const entries = new Map(
    ids.filter((id) => id.startsWith("screen:")).map((id) => id.slice("screen:".length))
      .map((name) => [name, layout.screenEntry(name)]),
  );

  const realFiles = new Map<string, string | undefined>();
  function realFile(path: string): string | undefined {
    if (!realFiles.has(path)) {
      realFiles.set(path, statOrNull(path)?.isFile ? Deno.realPathSync(path) : undefined);
    }
    return realFiles.get(path);
  }

  async function resolveImport(
    build: PluginBuild,
    args: OnResolveArgs,
  ): Promise<OnResolveResult | undefined> {
    const { path, kind, importer, resolveDir, namespace } = args;
    if (kind === "entry-point") {
      return path.startsWith("screen:")
        ? { path: path.slice("screen:".length), namespace: "screen" }
        : undefined;
    }
    if (args.pluginData === RESOLVING) return;
    if (kind === "url-token" && /^\/(Icons|Images)\//.test(path)) return { path, external: true };
    if (!/^(\.\.?(\/|$)|\/)/.test(path)) return resolvePackage(path, side);
    if (namespace === "screen" || IN_PACKAGE.test(layout.idOf(importer))) return;

    const file = realFile(resolve(resolveDir, path)) ??
      (await build.resolve(path, { kind, importer, resolveDir, pluginData: RESOLVING })).path;
    const id = layout.idOf(file);
    if (!isOwnCode(id)) return;
    if (side === "browser" && SERVER_FILE.test(id)) return { path: `server:${nameOf(id)}`, external: true };
    const owner = side === "browser" ? layout.ownerOf(id) : undefined;
    if (owner !== undefined && owner === layout.ownerOf(layout.idOf(importer))) return;
    return { path: `unit:${nameOf(id)}`, external: true };
  }

  return {
    name: "units",
    setup(build) {
      build.initialOptions.external = external ?? (side === "browser" ? SETTLED_BY_ESBUILD : []);
      const filter = external ? /^screen:/ : side === "browser" ? NAMES_TO_ASK : /^/;
      build.onResolve({ filter }, (args) => resolveImport(build, args));
      build.onLoad({ filter: /^/, namespace: "screen" }, ({ path }) => {
        onScreen?.(path);
        return { contents: entries.get(path), resolveDir: layout.root };
      });
      if (side === "server") return;
      // The last defence: whatever way an import took, server code is never read into a browser unit.
      build.onLoad({ filter: SERVER_FILE }, ({ path }) => {
        if (IN_PACKAGE.test(layout.idOf(path))) return;
        return {
          errors: [{ text: "A server file can only be imported by a relative path, from a screen's code" }],
        };
      });
    },
  };
}

function resolvePackage(name: string, side: Side): OnResolveResult | undefined {
  if (side === "server") {
    if (name === "vis") return { path: "builtin:vis", external: true };
    return isBuiltin(name) ? { path: name.replace(/^(node:)?/, "node:"), external: true } : undefined;
  }
  if (BUILT_IN.includes(name)) return { path: name, external: true };
  if (!name.startsWith("node:")) return;
  const fix = "Use it in a *.server.ts file, and import that file's functions here.";
  return { errors: [{ text: `A screen runs in the browser, which has no ${name}`, detail: { fix } }] };
}
