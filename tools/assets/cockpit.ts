// The cockpit's screens, built as any VIS app's are for a release.
import { join } from "node:path";
import { Marked } from "marked";
import { buildAppCode } from "../../host/bundle/app_code.ts";
import { cockpitRegistry } from "../../robot/cockpit/registry.ts";
import { copyFolder, REPO } from "../files.ts";

const MANUAL = "docs/cockpit.md";

export const inputs = ["ui/cockpit", "ui/touchscreen", "robot", "host/base", "host/bundle", MANUAL];

export async function build(outFolder: string): Promise<void> {
  const root = join(REPO, "ui/cockpit");
  const code = await buildAppCode(root, cockpitRegistry("Cockpit"), { withServer: false });
  Deno.writeTextFileSync(join(outFolder, "code.json"), JSON.stringify(code));
  Deno.writeTextFileSync(join(outFolder, "manual.html"), manualHtml());
  copyFolder(join(root, "Icons"), join(outFolder, "Icons"));
}

/** Without its links and its picture, which lead to files that the executable does not carry. */
function manualHtml(): string {
  return new Marked({
    renderer: {
      heading: ({ text, depth }) =>
        `<h${depth} id="${text.toLowerCase().replace(/\W+/g, "-")}">${text}</h${depth}>`,
      link: ({ text }) => text,
      image: () => "",
    },
  }).parse(Deno.readTextFileSync(join(REPO, MANUAL)), { async: false });
}
