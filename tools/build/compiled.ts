// The shipped packager: `deno compile` around the payload.
import { join } from "node:path";
import { EMBEDDED_SUFFIX } from "../../host/base/embedded_assets.ts";
import { listFiles, runTool } from "../files.ts";
import { DENO_FLAGS, type Payload } from "./payload.ts";
import type { Target } from "./targets.ts";

export async function packCompiled(payload: Payload, target: Target, outFile: string): Promise<void> {
  const assets = join(payload.folder, "assets");
  for (const file of listFiles(assets)) {
    Deno.renameSync(join(assets, file), join(assets, file + EMBEDDED_SUFFIX));
  }
  await runTool(Deno.execPath(), [
    ...["compile", "--no-check", ...DENO_FLAGS],
    ...["--target", target.name, "--output", outFile],
    ...["id", "assets", "code"].flatMap((path) => ["--include", path]),
    "code/main.mjs",
  ], { cwd: payload.folder });
}
