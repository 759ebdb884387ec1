// The SVG renderer's WebAssembly, which draws an app's icon for Windows and macOS.
import { join } from "node:path";
import { packageFolder } from "../declarations.ts";

export const inputs = ["deno.json"];

export function build(outFolder: string): Promise<void> {
  return Deno.copyFile(
    join(packageFolder("@resvg/resvg-wasm"), "index_bg.wasm"),
    join(outFolder, "resvg.wasm"),
  );
}
