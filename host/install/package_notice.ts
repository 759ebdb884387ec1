import { join } from "node:path";
import { statOrNull } from "../base/files.ts";
import type { Notice } from "./notices.ts";

const LICENSE_FILE = /^(licen[cs]e|notice|copying|copyright)/i;

/** The licence of the npm package in a folder. */
export function packageNotice(folder: string): Notice {
  const file = join(folder, "package.json");
  const manifest = statOrNull(file) ? JSON.parse(Deno.readTextFileSync(file).trim()) : {};
  const { name = folder.split(/[\\/]/).at(-1), version = "" } = manifest;
  // Old packages give an object, or a list of them.
  const license = [manifest.license ?? manifest.licenses ?? "unknown"].flat().map((each) =>
    each?.type ?? each
  ).join(" OR ");
  const texts = [...Deno.readDirSync(folder)].map(({ name }) => name).sort()
    .filter((name) => LICENSE_FILE.test(name) && statOrNull(join(folder, name))?.isFile)
    .map((name) => Deno.readTextFileSync(join(folder, name)).trim());
  const text = texts.join("\n\n") || `The package declares the ${license} licence, and has no licence file.`;
  return { name, version, license, text };
}
