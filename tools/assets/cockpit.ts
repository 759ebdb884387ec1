// The cockpit's screens, built as any VIS app's are for a release.
import { join } from "node:path";
import { buildAppCode } from "../../host/bundle/app_code.ts";
import { cockpitRegistry } from "../../robot/cockpit/registry.ts";
import { copyFolder, REPO } from "../files.ts";

export const inputs = ["ui/cockpit", "ui/touchscreen", "robot", "host/base", "host/bundle"];

export async function build(outFolder: string): Promise<void> {
  const root = join(REPO, "ui/cockpit");
  const code = await buildAppCode(root, cockpitRegistry("Cockpit"), { withServer: false });
  Deno.writeTextFileSync(join(outFolder, "code.json"), JSON.stringify(code));
  copyFolder(join(root, "Icons"), join(outFolder, "Icons"));
}
