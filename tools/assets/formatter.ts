// The formatter that `raccoon import` lays its TypeScript out with.
import { join } from "node:path";
import { packageFolder } from "../declarations.ts";

export const inputs = ["deno.json"];

export function build(outFolder: string): Promise<void> {
  return Deno.copyFile(
    join(packageFolder("@dprint/typescript"), "plugin.wasm"),
    join(outFolder, "typescript.wasm"),
  );
}
