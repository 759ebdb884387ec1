// Deno sets up each Node module on first import, at 5 to 25 ms apiece, and starts in under 20 ms without.
// commander and esbuild import a dozen and use a few calls of them, so the payload gives them just those.
import { join } from "node:path";
import type { Plugin } from "esbuild";
import { packageFolder } from "../declarations.ts";

const SHIMS = join(import.meta.dirname!, "shims");
const ESBUILD_CALLS = "analyzeMetafile, build, context, formatMessages, initialize, stop, transform, version";

export function lightImports(): Plugin {
  const commander = packageFolder("commander");
  const esbuildApi = join(packageFolder("esbuild"), "lib", "main.js");
  const shim = (file: string) => JSON.stringify(join(SHIMS, file));
  return {
    name: "light-imports",
    setup(build) {
      build.onResolve({ filter: /^node:/ }, ({ path, importer }) => {
        if (importer.startsWith(commander)) return { path, namespace: "commander-node" };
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
