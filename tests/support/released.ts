import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { runTool } from "../../tools/files.ts";
import { REPO } from "./files.ts";

/** The executable of an earlier commit, built from git and kept under .cache. */
export async function releasedExecutable(commit) {
  const folder = join(REPO, ".cache", `released-${commit}`);
  const executable = join(folder, "dist", "denkit");
  if (existsSync(executable)) return executable;
  mkdirSync(folder, { recursive: true });
  const archive = join(folder, "source.tar");
  await runTool("git", ["archive", "-o", archive, commit], { cwd: REPO });
  await runTool("tar", ["xf", archive], { cwd: folder });
  await runTool(Deno.execPath(), ["task", "build", "--offline"], { cwd: folder });
  return executable;
}
