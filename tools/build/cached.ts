// The self-extracting file of a checkout, for the tests and for `vis release` run from source.
// It does not carry the robot's file, which would double the time of a build.
import { join } from "node:path";
import { makeFolderOnce, pruneCache, REPO, runTool, stampOf } from "../files.ts";
import { findTarget, programName } from "./targets.ts";

const SOURCES = ["main.ts", "deno.json", "deno.lock", "cli", "host", "robot", "ui", "templates", "tools"];

/** Builds it unless the source is unchanged. Processes that ask at the same time share one build. */
export async function cachedExecutable(target: string): Promise<string> {
  const name = programName("denkit", findTarget(target));
  const cache = join(REPO, ".cache", "executables");
  Deno.mkdirSync(cache, { recursive: true });
  using lock = Deno.openSync(join(cache, `lock-${target}`), { create: true, write: true });
  await lock.lock(true);
  const folder = await makeFolderOnce(join(cache, `${target}.${stampOf(SOURCES)}`), async (staging) => {
    pruneCache(cache, `${target}.`);
    const options = ["--offline", "--no-robot", "--target", target, "--out", join(staging, name)];
    await runTool(Deno.execPath(), ["run", "-A", join(REPO, "tools/build/main.ts"), ...options]);
  });
  return join(folder, name);
}
