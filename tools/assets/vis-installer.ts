// The page of a released app's installer and uninstaller.
import { loadEsbuild } from "../../host/bundle/esbuild.ts";
import { REPO } from "../files.ts";
import { inputs as hostPageInputs } from "./vis-browser.ts";

export const inputs = [...hostPageInputs, "ui/installer", "host/release/items.ts"];

export async function build(outFolder: string): Promise<void> {
  await (await loadEsbuild()).build({
    absWorkingDir: REPO,
    entryPoints: ["main.tsx", "installer.css"].map((file) => ({
      in: `ui/installer/${file}`,
      out: "installer",
    })),
    outdir: outFolder,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    jsx: "automatic",
    jsxImportSource: "preact",
    logLevel: "error",
  });
}
