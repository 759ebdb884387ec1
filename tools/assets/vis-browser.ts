// The VIS host's page: the shell, and the modules that screens import.
import type { BuildOptions, Plugin } from "esbuild";
import { join, resolve } from "node:path";
import { loadEsbuild } from "../../host/bundle/esbuild.ts";
import { hashOf } from "../../host/bundle/units.ts";

const ROOT = resolve(import.meta.dirname!, "../..");

export const inputs = [
  "ui/desktop",
  "ui/widgets",
  "ui/mod.ts",
  "ui/live.ts",
  "ui/theme.css",
  "host/base/user_error.ts",
  "host/base/suggest.ts",
  "host/bundle/units.ts",
  "host/project/version.ts",
  "host/project/vinfo.ts",
  "host/server/peer.ts",
  "host/server/wire.ts",
  "host/server/live_values.ts",
];

export const PAGE_OPTIONS: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2023",
  jsx: "automatic",
  jsxImportSource: "preact",
  logLevel: "error",
};

/** Most of dockview's style sheet is themes that the page never uses, and would parse at each launch. */
const withoutUnusedThemes: Plugin = {
  name: "without-unused-themes",
  setup(build) {
    build.onLoad({ filter: /dockview\.css$/ }, ({ path }) => {
      const contents = Deno.readTextFileSync(path).replace(
        /^\.dockview-theme-(?!light[ ,.])[^{}]*\{[^{}]*\}/gm,
        "",
      );
      return { contents, loader: "css" };
    });
  },
};

export async function build(outFolder: string): Promise<void> {
  const esbuild = await loadEsbuild();
  const source = (file: string) => join(ROOT, "ui/desktop", file);
  await esbuild.build({
    // Unsplit, though both scripts hold dockview: one request starts the first window sooner than a chain.
    entryPoints: [
      { in: source("main.ts"), out: "desktop" },
      { in: source("further_window.ts"), out: "window" },
      { in: source("desktop.css"), out: "desktop" },
    ],
    outdir: outFolder,
    ...PAGE_OPTIONS,
    format: "iife",
    banner: { js: '"use strict";' },
    plugins: [withoutUnusedThemes],
  });
  // Apart, so that an app without a DataGrid never loads its library.
  const grid = { in: join(ROOT, "ui/widgets/grid/model.ts"), out: "grid" };
  await esbuild.build({ entryPoints: [grid], outdir: outFolder, ...PAGE_OPTIONS });
  const texts = ["desktop.js", "grid.js", "window.js", "desktop.css"].map((name) =>
    Deno.readTextFileSync(join(outFolder, name))
  );
  Deno.writeTextFileSync(join(outFolder, "version.txt"), hashOf(texts.join()));
}
