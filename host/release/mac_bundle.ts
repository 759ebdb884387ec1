// The `.app` folder that macOS shows as one program. The app's own folder lies in it, unchanged.
import type { Problem } from "../base/errors.ts";
import { plistText } from "../desktop/start_at_login.ts";
import type { Registry } from "../project/registry.ts";
import { drawIcon, findIcon } from "../desktop/icon_drawing.ts";
import { type PlannedFile, plannedFile } from "./program_files.ts";

/** The name that the icns format has for a PNG of each size. */
const ICNS_TYPES = new Map([[32, "ic11"], [64, "ic12"], [128, "ic07"], [256, "ic08"], [512, "ic09"]]);

/** `appFiles` are those of the release's folder `name`. */
export async function macBundle(
  root: string,
  registry: Registry,
  { name, appFiles, warnings }: { name: string; appFiles: PlannedFile[]; warnings: Problem[] },
): Promise<PlannedFile[]> {
  const contents = `${name}.app/Contents`;
  const icon = findIcon(root, registry.icon, [".icns", ".svg", ".png"]);
  const icns = icon?.endsWith(".icns")
    ? [Deno.readFileSync(icon)]
    : icnsOf(await drawIcon(icon, [...ICNS_TYPES.keys()], warnings));
  return [
    plannedFile(`${contents}/Info.plist`, [new TextEncoder().encode(infoText(registry))]),
    plannedFile(`${contents}/Resources/app.icns`, icns),
    ...appFiles.map((file) => ({ ...file, path: `${contents}/MacOS${file.path.slice(name.length)}` })),
  ];
}

function infoText({ title, version, company, copyright }: Registry): string {
  const idPart = (text: string) => encodeURIComponent(text).replace(/[^a-z\d]+/gi, "-");
  return plistText({
    CFBundlePackageType: "APPL",
    CFBundleIdentifier: ["denkit", ...company ? [company] : [], title].map(idPart).join("."),
    CFBundleName: title,
    CFBundleExecutable: title,
    CFBundleIconFile: "app",
    CFBundleShortVersionString: version,
    CFBundleVersion: version,
    NSHumanReadableCopyright: copyright ?? "",
    // The windows are the browser's. An icon of the host's own would bounce in the Dock for ever.
    LSUIElement: true,
  });
}

function icnsOf(pictures: Uint8Array[]): Uint8Array[] {
  const chunk = (type: string, pieces: Uint8Array[]) => {
    const head = new TextEncoder().encode(type.padEnd(8));
    new DataView(head.buffer).setUint32(4, pieces.reduce((sum, { length }) => sum + length, 8));
    return [head, ...pieces];
  };
  return chunk("icns", [...ICNS_TYPES.values()].flatMap((type, index) => chunk(type, [pictures[index]])));
}
