import assert from "node:assert/strict";
import { join, resolve } from "node:path";
import { cachedExecutable } from "../../tools/build/cached.ts";
import { pruneCache } from "../../tools/files.ts";
import { REPO, tempDir } from "./files.ts";
import { outputOf } from "./processes.ts";

export const SHARED_CACHE = join(REPO, ".cache", "test-user-cache");
const builds = new Map();

pruneCache(join(SHARED_CACHE, "denkit"), "payload-");

/** The path of the executable under test: DENKIT_BIN, or else an offline build of the source as it is now. */
export async function builtExecutable() {
  const given = Deno.env.get("DENKIT_BIN");
  return given ? resolve(given) : await offlineBuild(Deno.build.target);
}

/** The self-extracting file for a target. Test files that ask at the same time share one build. */
export function offlineBuild(target) {
  if (!builds.has(target)) builds.set(target, cachedExecutable(target));
  return builds.get(target);
}

/**
 * A computer with nothing installed: an empty home, and nothing on the path.
 * With `sharedCache`, the executable need not unpack itself again.
 */
export function bareComputer({ sharedCache = true } = {}) {
  const disk = tempDir({ "home/.keep": "", "work/.keep": "", "tools/.keep": "" });
  const home = disk.file("home");
  const env = { HOME: home, PATH: disk.file("tools"), NO_COLOR: "1", DENKIT_SSH: "false" };
  if (sharedCache) env.XDG_CACHE_HOME = SHARED_CACHE;
  if (Deno.build.os === "windows") {
    const SystemRoot = Deno.env.get("SystemRoot");
    Object.assign(env, { SystemRoot, USERPROFILE: home, LOCALAPPDATA: home, APPDATA: home, TEMP: home });
  }
  const start = (program, args, options = {}) =>
    new Deno.Command(program, {
      args,
      cwd: disk.file("work"),
      stdout: "piped",
      stderr: "piped",
      stdin: "null",
      ...options,
      clearEnv: true,
      env: { ...env, ...options.env },
    }).spawn();

  const run = async (program, args, options) => await outputOf(start(program, args, options));

  /** The output of a command that must succeed. */
  async function succeed(program, args, options) {
    const { code, stdout, stderr } = await run(program, args, options);
    assert.equal(code, 0, `${program} ${args.join(" ")}\n${stdout}${stderr}`);
    return stdout;
  }

  /** Creates a project, simulates it, and returns the run report. */
  async function simulateNewProject(program, { createFlags = [], env = {} } = {}) {
    await succeed(program, ["raccoon", "create", "project", "Bot", "--yes", ...createFlags], { env });
    const cwd = disk.file("work/Bot");
    return JSON.parse(await succeed(program, ["raccoon", "run", "--sim", "--json"], { cwd, env }));
  }

  return { ...disk, home, start, run, succeed, simulateNewProject };
}
