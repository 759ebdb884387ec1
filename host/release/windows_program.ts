// Makes a Windows Denkit look like the app: its icon, name and version, and no console.
import { Data, NtExecutable, NtExecutableResource, Resource } from "resedit";
import { messageOf, type Problem, UserError } from "../base/errors.ts";
import type { Registry } from "../project/registry.ts";
import { drawIcon, findIcon } from "../desktop/icon_drawing.ts";

export type Identity = Pick<Registry, "title" | "version" | "company" | "copyright">;
type Icon = Data.IconItem | Data.RawIconItem;

const ICON_SIZES_PX = [16, 24, 32, 48, 64, 256];
const ENGLISH = { lang: 1033, codepage: 1200 };
/** "MZ" */
const PROGRAM_MAGIC = 0x4d5a;
const VERSION_RESOURCE = 16;
const WINDOWED_SUBSYSTEM = 2;
const LARGEST_VERSION_PART = 65535;

export async function windowsIcons(root: string, name: string, warnings: Problem[]): Promise<Icon[]> {
  const file = findIcon(root, name, [".ico", ".svg", ".png"]);
  if (!file || !/\.ico$/i.test(file)) {
    const pictures = await drawIcon(file, ICON_SIZES_PX, warnings);
    return ICON_SIZES_PX.map((sizePx, index) => Data.RawIconItem.from(pictures[index], sizePx, sizePx, 32));
  }
  try {
    const { icons } = Data.IconFile.from(Deno.readFileSync(file));
    if (icons.length > 0) return icons.map(({ data }) => data);
    throw new Error("It holds no picture.");
  } catch (error) {
    throw new UserError("This is not a Windows icon", {
      at: { file },
      why: messageOf(error),
      fix: "Save it again, or use an SVG or a PNG file.",
    });
  }
}

/** Without `icons`, those that it has stay. What follows the program in its file is kept as it is. */
export function stampWindowsProgram(bytes: Uint8Array, identity: Identity, icons?: Icon[]): Uint8Array {
  const end = endOfProgram(bytes);
  const program = NtExecutable.from(bytes.subarray(0, end), { ignoreCert: true });
  const resources = NtExecutableResource.from(program);
  if (icons) {
    const id = Resource.IconGroupEntry.fromEntries(resources.entries)[0]?.id ?? 1;
    Resource.IconGroupEntry.replaceIconsForResource(resources.entries, id, ENGLISH.lang, icons);
  }
  resources.entries = resources.entries.filter(({ type }) => type !== VERSION_RESOURCE);
  versionInfo(identity).outputToResourceEntries(resources.entries);
  resources.outputResource(program);
  program.newHeader.optionalHeader.subsystem = WINDOWED_SUBSYSTEM;

  const generated = new Uint8Array(program.generate());
  const head = generated.subarray(0, endOfProgram(generated));
  const stamped = new Uint8Array(head.length + bytes.length - end);
  stamped.set(head);
  stamped.set(bytes.subarray(end), head.length);
  return stamped;
}

function versionInfo({ title, version, company, copyright }: Identity): Resource.VersionInfo {
  const info = Resource.VersionInfo.createEmpty();
  info.lang = ENGLISH.lang;
  const [major, minor, patch] = version.split(".").map((part) =>
    Math.min(parseInt(part) || 0, LARGEST_VERSION_PART)
  );
  info.setFileVersion(major, minor, patch, 0, ENGLISH.lang);
  info.setProductVersion(major, minor, patch, 0, ENGLISH.lang);
  info.setStringValues(ENGLISH, {
    ProductName: title,
    FileDescription: title,
    ProductVersion: version,
    FileVersion: version,
    CompanyName: company ?? "",
    LegalCopyright: copyright ?? "",
  });
  return info;
}

/** Where the last section ends, as the launcher works it out too. */
function endOfProgram(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  if (view.getUint16(0) !== PROGRAM_MAGIC) {
    throw new UserError("The Denkit file for Windows is damaged", { fix: "Download it again." });
  }
  const header = view.getUint32(0x3c, true);
  const firstSection = header + 24 + view.getUint16(header + 20, true);
  return Math.max(...Array.from({ length: view.getUint16(header + 6, true) }, (_, index) => {
    const section = firstSection + 40 * index;
    return view.getUint32(section + 16, true) + view.getUint32(section + 20, true);
  }));
}
