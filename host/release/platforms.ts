// `vis release --target`: which platform a word means, and where its Denkit file is.
import { dirname, join } from "node:path";
import { executablePath } from "../base/assets.ts";
import { UsageError, UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { suggestName } from "../base/suggest.ts";
import { cacheFolder } from "../base/user_folders.ts";
import { DENKIT_VERSION } from "../base/version.ts";
import { lastFooterOf } from "./footer.ts";

const TARGETS = new Map([
  ["windows", "x86_64-pc-windows-msvc"],
  ["macos", "aarch64-apple-darwin"],
  ["macos-intel", "x86_64-apple-darwin"],
  ["linux", "x86_64-unknown-linux-gnu"],
  ["linux-arm64", "aarch64-unknown-linux-gnu"],
]);

/** The Denkit file of a platform, by default this one. A checkout builds it. */
export async function findRuntimeFile(platform?: string): Promise<string> {
  const target = platform === undefined ? Deno.build.target : targetOf(platform);
  const own = executablePath();
  if (own === undefined) {
    const tool = new URL("../../tools/build/cached.ts", import.meta.url).href;
    return await (await import(tool)).cachedExecutable(target);
  }
  if (target === Deno.build.target) return own;
  const name = `denkit-${target}${target.includes("windows") ? ".exe" : ""}`;
  const folders = [dirname(own), cacheFolder()];
  const found = folders.map((folder) => join(folder, name)).filter((path) => statOrNull(path)?.isFile);
  // One of another version is refused later, by name.
  if (found.length > 0) return found.find(isThisVersion) ?? found[0];
  throw new UserError(`A release for ${platform} needs the file ${name} of Denkit ${DENKIT_VERSION}`, {
    why: `It is neither in ${folders.join(" nor in ")}.`,
    fix: "Download it from where you got Denkit, and put it in one of those folders. From Denkit's source, " +
      `\`deno task build --offline --target ${target}\` makes it.`,
  });
}

function targetOf(platform: string): string {
  const target = TARGETS.get(platform.toLowerCase()) ?? TARGETS.values().find((name) => name === platform);
  if (target) return target;
  throw new UsageError(`There is no target "${platform}"`, {
    fix: suggestName(platform, [...TARGETS.keys()]),
  });
}

function isThisVersion(path: string): boolean {
  const footer = lastFooterOf(path);
  return footer?.kind === "denkit" && footer.version === DENKIT_VERSION;
}
