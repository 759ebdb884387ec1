import { join } from "node:path";
import { createFromBuffer, type Formatter } from "@dprint/formatter";
import { generatedAsset } from "../../../host/base/assets.ts";

/** The formatter inside `deno fmt`, with the line width of the templates. */
export async function loadFormatter(): Promise<Formatter> {
  const formatter = createFromBuffer(
    Deno.readFileSync(join(await generatedAsset("formatter"), "typescript.wasm")),
  );
  formatter.setConfig({}, { deno: true, lineWidth: 110 });
  return formatter;
}
