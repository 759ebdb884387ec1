import { join } from "node:path";
import { loadEsbuild } from "../../host/bundle/esbuild.ts";
import { REPO, runTool } from "../files.ts";
import { Surface } from "./surface.ts";

/** Runs reader.ts under Node, because TypeScript's client needs raw pipes that Deno does not offer. */
export async function declaredSurface(knownNames?: string[]): Promise<Surface> {
  const esbuild = await loadEsbuild();
  const outfile = join(REPO, ".cache", `api-reader-${Deno.pid}.mjs`);
  const contents = `import { readSurface } from "./reader.ts";
    process.stdout.write(String(readSurface(${JSON.stringify(REPO)}, ${JSON.stringify(knownNames)})));`;
  await esbuild.build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    outfile,
  });
  await esbuild.stop();
  try {
    return Surface.parse(new TextDecoder().decode(await runTool("node", [outfile])));
  } finally {
    Deno.removeSync(outfile);
  }
}
