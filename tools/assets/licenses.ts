// The notices of all third-party code that the executable carries, for `denkit licenses`.
import { join } from "node:path";
import type { Notice } from "../../host/install/notices.ts";
import { packageNotice } from "../../host/install/package_notice.ts";
import { DENO_VERSION } from "../build/targets.ts";
import { packageFolder } from "../declarations.ts";
import { REPO } from "../files.ts";

export const inputs = ["deno.json", "tools/build/notices", "tools/build/targets.ts"];

/** Every other dependency in deno.json counts as shipped, so a new one cannot be forgotten. */
const DEVELOPMENT_ONLY = ["fast-check", "playwright-core", "typescript"];

export function build(outFolder: string): Promise<void> {
  const { imports } = JSON.parse(Deno.readTextFileSync(join(REPO, "deno.json")));
  const folders = new Set(
    Object.keys(imports)
      .filter((name) => imports[name].startsWith("npm:") && !DEVELOPMENT_ONLY.includes(name))
      .map((name) => packageFolder(name)),
  );
  const notices = [runtimeNotice()];
  for (const folder of folders) {
    const manifest = JSON.parse(Deno.readTextFileSync(join(folder, "package.json")));
    const { dependencies = {} } = manifest;
    for (const dependency of Object.keys(dependencies)) folders.add(packageFolder(dependency, folder));
    notices.push(packageNotice(folder));
  }
  notices.sort((a, b) => a.name.localeCompare(b.name, "en"));
  return Deno.writeTextFile(join(outFolder, "notices.json"), JSON.stringify(notices));
}

function runtimeNotice(): Notice {
  const text = Deno.readTextFileSync(join(REPO, "tools/build/notices/deno.txt")).trim();
  return { name: "deno", version: DENO_VERSION, license: "MIT", text };
}
