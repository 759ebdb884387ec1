import { join, resolve } from "node:path";
import { makeFolderOnce, pruneCache, runTool, stampOf } from "../../tools/files.ts";
import { REPO } from "./files.ts";

const SOURCES = ["main.ts", "deno.json", "deno.lock", "cli", "host", "robot", "ui", "templates", "tools"];
const builds = new Map();

/** The path of the executable under test: DENKIT_BIN, or else an offline build of the source as it is now. */
export async function builtExecutable() {
  const given = Deno.env.get("DENKIT_BIN");
  return given ? resolve(given) : await offlineBuild(Deno.build.target);
}

/** The self-extracting file for a target. Test files that ask at the same time share one build. */
export function offlineBuild(target) {
  if (!builds.has(target)) builds.set(target, buildUnderLock(target));
  return builds.get(target);
}

async function buildUnderLock(target) {
  const cache = join(REPO, ".cache", "executables");
  Deno.mkdirSync(cache, { recursive: true });
  using lock = Deno.openSync(join(cache, `lock-${target}`), { create: true, write: true });
  await lock.lock(true);
  const folder = await makeFolderOnce(join(cache, `${target}.${stampOf(SOURCES)}`), async (staging) => {
    pruneCache(cache, `${target}.`);
    const options = ["--offline", "--target", target, "--out", join(staging, "denkit")];
    await runTool(Deno.execPath(), ["run", "-A", join(REPO, "tools/build/main.ts"), ...options]);
  });
  return join(folder, "denkit");
}
