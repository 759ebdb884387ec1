import assert from "node:assert/strict";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { REPO } from "./files.ts";

/** The executable of an earlier commit, built from git and kept under .cache. */
export async function releasedExecutable(commit) {
  const folder = join(REPO, ".cache", `released-${commit}`);
  const executable = join(folder, "dist", "denkit");
  if (existsSync(executable)) return executable;
  mkdirSync(folder, { recursive: true });
  const archive = join(folder, "source.tar");
  for (
    const [program, args, cwd] of [
      ["git", ["archive", "-o", archive, commit], REPO],
      ["tar", ["xf", archive], folder],
      [Deno.execPath(), ["task", "build", "--offline"], folder],
    ]
  ) {
    const { success, stderr } = await new Deno.Command(program, { args, cwd }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
  }
  return executable;
}
