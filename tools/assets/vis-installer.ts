// The page of a released app's installer and uninstaller.
import { loadEsbuild } from "../../host/bundle/esbuild.ts";
import { inputs as hostPageInputs, PAGE_OPTIONS } from "./vis-browser.ts";

export const inputs = [...hostPageInputs, "ui/installer", "host/release/items.ts"];

export async function build(outFolder: string): Promise<void> {
  await (await loadEsbuild()).build({
    entryPoints: ["main.tsx", "installer.css"].map((file) => ({
      in: `ui/installer/${file}`,
      out: "installer",
    })),
    outdir: outFolder,
    ...PAGE_OPTIONS,
  });
}
