// The payload that both packagers wrap:
//   code/    our JavaScript, split so that a command loads only what it needs; main.mjs starts it
//   assets/  templates/, generated/<name>/ esbuild.cjs and bin/
//   id       a digest of the two
import { basename, join } from "node:path";
import { entryName } from "../../host/base/assets.ts";
import { loadEsbuild } from "../../host/bundle/esbuild.ts";
import { assetNames, cachedAsset } from "../asset_cache.ts";
import { packageFolder } from "../declarations.ts";
import { contentId, copyFile, copyFolder, listFiles, REPO } from "../files.ts";
import { esbuildBinary, type Target } from "./targets.ts";

const V8_FLAGS = [
  // With 8 MB for young objects from the start, a short command seldom stops to collect garbage.
  "--min-semi-space-size=8",
  // V8's last compiler costs more than it saves in one match of 12,000 ticks, so it waits for a sweep.
  "--invocation-count-for-turbofan=30000",
  "--invocation-count-for-osr=10000",
];

/** How both packagers set up Deno for the payload. */
export const DENO_FLAGS = [
  "-A",
  // Denkit ignores the deno.json and package.json of the folder it runs in, and downloads nothing.
  "--no-config",
  "--no-lock",
  "--no-remote",
  // A package that a script loads from its project's node_modules finds the others there.
  "--node-modules-dir=manual",
  `--v8-flags=${V8_FLAGS.join(",")}`,
];

/** Starts esbuild where Denkit itself runs under an emulator. */
const EMULATED_ESBUILD = '#!/bin/sh\nexec "$DENKIT_EMULATOR" "${0%/*}/esbuild" "$@"\n';

export interface Payload {
  folder: string;
  id: string;
}

export async function buildPayload(target: Target, folder: string): Promise<Payload> {
  const workerSources = ["host", "robot"]
    .flatMap((layer) => listFiles(join(REPO, layer)).map((file) => `${layer}/${file}`))
    .filter((file) => file.endsWith(".worker.ts"));
  await addAssets(target, join(folder, "assets"));
  await bundleCode(["main.ts", ...workerSources], join(folder, "code"));
  const id = contentId(folder);
  Deno.writeTextFileSync(join(folder, "id"), id);
  return { folder, id };
}

/** The files that a launcher checks at every start. */
export function codeFilesOf({ folder }: Payload): string[] {
  return listFiles(folder).filter((file) => /^(code\/|assets\/bin\/|assets\/[^/]+\.cjs$)/.test(file));
}

async function addAssets(target: Target, assets: string): Promise<void> {
  copyFolder(join(REPO, "templates"), join(assets, "templates"));
  // One at a time: a builder may stop esbuild when it is done.
  for (const name of assetNames()) copyFolder(await cachedAsset(name), join(assets, "generated", name));
  const esbuild = await esbuildBinary(target);
  const embedded = join(assets, "bin", basename(esbuild));
  copyFile(esbuild, embedded);
  if (Deno.build.os !== "windows") Deno.chmodSync(embedded, 0o755);
  copyFile(join(packageFolder("esbuild"), "lib", "main.js"), join(assets, "esbuild.cjs"));
  if (target.os === "linux") {
    Deno.writeTextFileSync(join(assets, "bin", "emulated"), EMULATED_ESBUILD, { mode: 0o755 });
  }
}

async function bundleCode(entries: string[], outdir: string): Promise<void> {
  const esbuild = await loadEsbuild();
  const { outputFiles } = await esbuild.build({
    write: false,
    absWorkingDir: REPO,
    entryPoints: entries.map((source) => ({ in: source, out: entryName(source) })),
    outdir,
    // With .js, a stray package.json above the cache could make Deno read the code as CommonJS.
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    // A library's portable build spares us the Node modules that its Node build loads.
    platform: "neutral",
    mainFields: ["module", "main"],
    external: ["node:*", "esbuild"],
    alias: { raccoon: "./robot/mod.ts", vis: "./ui/mod.ts" },
    define: { DENKIT_PACKAGED: "true" },
    jsx: "automatic",
    jsxImportSource: "preact",
    tsconfigRaw: {},
    legalComments: "none",
    // Every start reads and hashes its code. Names stay, since steps and errors are called by them.
    minifyWhitespace: true,
    logLevel: "silent",
  });
  await esbuild.stop();
  Deno.mkdirSync(outdir);
  for (const { path, text } of outputFiles) Deno.writeTextFileSync(path, hideDynamicImports(text));
}

// At every start, Deno reads all the modules that `import("…")` names, whether or not the call is reached.
function hideDynamicImports(code: string): string {
  return code.replace(/\bimport\(("\.\/[^"]+\.mjs")\)/g, "import(String($1))");
}
