// Deno sets up each Node module on first import, at 5 to 25 ms apiece, and starts in under 20 ms without.
// commander, esbuild and our own code use a few calls of a dozen, so the payload gives them just those.
import { join } from "node:path";
import type { Plugin } from "esbuild";
import { packageFolder } from "../declarations.ts";
import * as posixPath from "./shims/posix_path.ts";
import type { Target } from "./targets.ts";

const SHIMS = join(import.meta.dirname!, "shims");
const ESBUILD_CALLS = "analyzeMetafile, build, context, formatMessages, initialize, stop, transform, version";

export function lightImports(target: Target): Plugin {
  const commander = packageFolder("commander");
  const esbuildApi = join(packageFolder("esbuild"), "lib", "main.js");
  const shim = (file: string) => JSON.stringify(join(SHIMS, file));
  return {
    name: "light-imports",
    setup(build) {
      build.onResolve({ filter: /^node:/ }, ({ path, importer }) => {
        if (importer.startsWith(commander)) return { path, namespace: "commander-node" };
        if (path === "node:path" && target.os !== "win32" && importsOnly(posixPath, path, importer)) {
          return { path: join(SHIMS, "posix_path.ts") };
        }
      });
      build.onLoad({ filter: /./, namespace: "commander-node" }, ({ path }) => ({
        contents: `export * from ${shim("commander_node.ts")};
          export { ${path.slice("node:".length)} as default } from ${shim("commander_node.ts")};`,
        resolveDir: SHIMS,
      }));

      // The API is CommonJS, and becomes a module whose `require` and `process` are ours.
      build.onLoad({ filter: /esbuild[\\/]lib[\\/]main\.js$/ }, () => ({
        contents: `import { process, require } from ${shim("esbuild_node.ts")};
          const api = {};
          ((module) => {${Deno.readTextFileSync(esbuildApi)}})(api);
          export const { ${ESBUILD_CALLS} } = api.exports;`,
        resolveDir: SHIMS,
      }));
    },
  };
}

/** Whether a shim has all that a file imports from a module. A file that needs more gets the real one. */
function importsOnly(shim: object, module: string, importer: string): boolean {
  const source = Deno.readTextFileSync(importer);
  const lists = [...source.matchAll(new RegExp(`import \\{([^}]*)\\} from "${module}"`, "g"))];
  const names = lists.flatMap(([, list]) => list.split(",")).map((item) => item.trim().split(" ")[0]);
  const mentions = source.split(module).length - 1;
  return lists.length === mentions && names.every((name) => name === "" || name in shim);
}
