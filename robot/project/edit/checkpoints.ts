// Snapshots of the work tree, kept as commits that no branch reaches. HEAD, the index and the stash are
// never touched: git works on a copy of the index.
import { resolve } from "node:path";
import { messageOf, printWarning, UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { git, GitMissingError, gitOrNull, isInRepository, STAND_IN_AUTHOR } from "./git.ts";

export interface Checkpoint {
  ref: string;
  hash: string;
  tree: string;
  label: string;
  unixTimeS: number;
}

const REFS = "refs/raccoon/checkpoints/";
const MAX_KEPT = 100;
const PROJECT_FILES = [".", ":(exclude,glob)**/.raccoon/**"];

/** Saves the project's files. Without git or a repository it does nothing, and a failure is only a warning. */
export function takeCheckpoint(root: string, label: string): Checkpoint | null {
  if (!isInRepository(root)) return null;
  try {
    return saveCheckpoint(root, label);
  } catch (error) {
    const why = error instanceof UserError && error.why ? error.why : messageOf(error);
    if (!(error instanceof GitMissingError)) printWarning({ message: "No checkpoint was saved", why });
    return null;
  }
}

/** Saves the project's files, new ones included. Unless `always`, the newest checkpoint does if it equals them. */
export function saveCheckpoint(root: string, label: string, { always = false } = {}): Checkpoint {
  const older = listCheckpoints(root);
  const tree = withIndexCopy(root, (env) => {
    git(root, ["add", "--all", "--", ...PROJECT_FILES], env);
    return git(root, ["write-tree"], env);
  });
  if (!always && older[0]?.tree === tree) return older[0];
  const head = gitOrNull(root, ["rev-parse", "--quiet", "--verify", "HEAD"]);
  const parent = head ? ["-p", head] : [];
  const hash = git(
    root,
    ["commit-tree", "--no-gpg-sign", ...parent, "-m", `Checkpoint: ${label}`, tree],
    STAND_IN_AUTHOR,
  );
  // Times must rise even within one second, since they give the order.
  const unixTimeS = Math.max(Math.floor(Date.now() / 1000), (older[0]?.unixTimeS ?? 0) + 1);
  const refLabel = label.replace(/[^\p{L}\d_]+/gu, "-").slice(0, 60);
  const ref = `${REFS}${unixTimeS}_${refLabel}`;
  git(root, ["update-ref", ref, hash]);
  deleteCheckpoints(root, older.slice(MAX_KEPT - 1));
  return { ref, hash, tree, label: refLabel, unixTimeS };
}

/** The newest first. */
export function listCheckpoints(root: string): Checkpoint[] {
  if (!isInRepository(root)) {
    throw new UserError("This project has no checkpoints, because it is not in a git repository", {
      fix: "Run `git init` in the project's folder.",
    });
  }
  const lines = git(root, ["for-each-ref", "--format=%(refname) %(objectname) %(tree)", REFS]).split("\n");
  return lines.filter(Boolean).map((line) => {
    const [ref, hash, tree] = line.split(" ");
    const [time, ...label] = ref.slice(REFS.length).split("_");
    return { ref, hash, tree, label: label.join("_"), unixTimeS: Number(time) || 0 };
  }).sort((a, b) => b.unixTimeS - a.unixTimeS);
}

/** By its place in the list, where 1 is the newest, or by the first four or more digits of its hash. */
export function findCheckpoint(root: string, id: string): Checkpoint {
  const all = listCheckpoints(root);
  const [found, rival] = id.length < 4
    ? [all[Number(id) - 1]]
    : all.filter(({ hash }) => hash.startsWith(id));
  if (found && !rival) return found;
  throw new UserError(rival ? `Several checkpoints start with ${id}` : `There is no checkpoint ${id}`, {
    fix: "Give a number or a hash from `raccoon checkpoint list`.",
  });
}

/** What restoring the checkpoint would change, as a diff. */
export function diffToCheckpoint(root: string, { hash }: Checkpoint): string {
  return withIndexCopy(root, (env) => {
    git(root, ["add", "--all", "--", ...PROJECT_FILES], env);
    const now = git(root, ["write-tree"], env);
    const options = ["--relative", "--no-ext-diff", "--no-renames", "--diff-filter=d", "--patch-with-stat"];
    return git(root, ["diff", ...options, now, hash]);
  });
}

/** Writes a checkpoint's files over the project's, and keeps newer files. It returns the way back. */
export function restoreCheckpoint(root: string, { hash }: Checkpoint): Checkpoint {
  const wayBack = saveCheckpoint(root, "before-restore");
  withIndexCopy(root, (env) => git(root, ["checkout", "--quiet", hash, "--", "."], env));
  return wayBack;
}

export function deleteCheckpoints(root: string, checkpoints: Checkpoint[]): void {
  for (const { ref } of checkpoints) git(root, ["update-ref", "-d", ref]);
}

function withIndexCopy<Result>(root: string, use: (env: Record<string, string>) => Result): Result {
  const index = resolve(root, git(root, ["rev-parse", "--git-path", "index"]));
  const copy = `${index}.raccoon-${crypto.randomUUID()}`;
  try {
    const modified = statOrNull(index)?.mtime;
    if (modified) {
      Deno.copyFileSync(index, copy);
      // Git trusts the entries that are older than the index. A newer copy would hide a quick edit.
      Deno.utimeSync(copy, modified, modified);
    }
    return use({ GIT_INDEX_FILE: copy });
  } finally {
    if (statOrNull(copy)) Deno.removeSync(copy);
  }
}
