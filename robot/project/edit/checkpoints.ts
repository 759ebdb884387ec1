// Snapshots of the work tree, kept as commits that no branch reaches. HEAD, the index and the stash are
// never touched: git works on a copy of the index.
import { join, resolve } from "node:path";
import { messageOf, printWarning, UserError } from "../../../host/base/errors.ts";
import { discard, lstatOrNull, statOrNull } from "../../../host/base/files.ts";
import { changeFiles, lockProject } from "../../../host/base/transaction.ts";
import { projectArea } from "../../config/project_paths.ts";
import { PROJECT_FILE } from "../../config/project_root.ts";
import { git, GitMissingError, gitOrNull, isInRepository, STAND_IN_AUTHOR } from "./git.ts";

export interface Checkpoint {
  ref: string;
  hash: string;
  tree: string;
  label: string;
  /** Also the counter that orders them: each is above the last, whatever the clock says. */
  unixTimeS: number;
  /** The project's folder in the repository. An earlier Denkit did not note it. */
  project?: string;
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
  const project = folderInRepository(root);
  const tree = treeOfFiles(root);
  if (!always && older[0]?.tree === tree) return older[0];
  const head = gitOrNull(root, ["rev-parse", "--quiet", "--verify", "HEAD"]);
  const parent = head ? ["-p", head] : [];
  const hash = git(
    root,
    [
      "commit-tree",
      "--no-gpg-sign",
      ...parent,
      "-m",
      `Checkpoint: ${label}`,
      "-m",
      `Project: ${project}`,
      tree,
    ],
    STAND_IN_AUTHOR,
  );
  const refLabel = label.replace(/[^\p{L}\d_]+/gu, "-").slice(0, 60);
  let unixTimeS = Math.max(Math.floor(Date.now() / 1000), (older[0]?.unixTimeS ?? 0) + 1);
  const ref = () => `${REFS}${unixTimeS}_${refLabel}`;
  // The empty old value keeps git from replacing one that another project or command took in this second.
  for (;; unixTimeS++) {
    try {
      git(root, ["update-ref", ref(), hash, ""]);
      break;
    } catch (error) {
      if (gitOrNull(root, ["rev-parse", "--quiet", "--verify", ref()]) === null) throw error;
    }
  }
  deleteCheckpoints(root, ownOnes(root, older.slice(MAX_KEPT - 1)));
  return { ref: ref(), hash, tree, label: refLabel, unixTimeS, project };
}

/** The newest first. */
export function listCheckpoints(root: string): Checkpoint[] {
  if (!isInRepository(root)) {
    throw new UserError("This project has no checkpoints, because it is not in a git repository", {
      fix: "Run `git init` in the project's folder.",
    });
  }
  const format = "%(refname) %(objectname) %(tree) %(trailers:key=Project,valueonly,separator=%x20)";
  const folder = folderInRepository(root);
  return git(root, ["for-each-ref", `--format=${format}`, REFS]).split("\n").filter(Boolean).map((line) => {
    const [ref, hash, tree, project] = line.split(" ");
    const [time, ...label] = ref.slice(REFS.length).split("_");
    return {
      ref,
      hash,
      tree,
      label: label.join("_"),
      unixTimeS: Number(time) || 0,
      project: project || undefined,
    };
  }).filter(({ project = folder }) => project === folder).sort((a, b) => b.unixTimeS - a.unixTimeS);
}

/** Leaves out those that may be another project's: they name no project, and the repository holds several. */
export function ownOnes(root: string, checkpoints: Checkpoint[]): Checkpoint[] {
  const named = checkpoints.filter(({ project }) => project);
  if (named.length === checkpoints.length) return named;
  const projectFiles = git(root, ["ls-files", "--cached", "--others", "--", `:(top,glob)**/${PROJECT_FILE}`]);
  return projectFiles.includes("\n") ? named : checkpoints;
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
  const options = ["--relative", "--no-ext-diff", "--no-renames", "--diff-filter=d", "--patch-with-stat"];
  return git(root, ["diff", ...options, treeOfFiles(root), hash]);
}

/** Writes a checkpoint's files over the project's, and keeps newer files. It returns the way back. */
export function restoreCheckpoint(root: string, { hash }: Checkpoint): Checkpoint {
  const area = projectArea(root);
  const scratch = join(area.folder, "restoring");
  using _lock = lockProject(area);
  const wayBack = saveCheckpoint(root, "before-restore");
  discard(scratch);
  withIndexCopy(root, (env) => {
    git(root, ["read-tree", hash], env);
    git(root, ["checkout-index", "--all", `--prefix=${scratch}/`], env);
  });
  const restored = join(scratch, git(root, ["rev-parse", "--show-prefix"]));
  const differing = git(root, [
    "diff",
    "--name-only",
    "-z",
    "--relative",
    "--no-renames",
    "--diff-filter=d",
    wayBack.tree,
    hash,
  ]);
  changeFiles(area, (files) => {
    for (const path of differing.split("\0")) {
      if (lstatOrNull(join(restored, path))?.isDirectory === false) {
        files.adopt(join(root, path), join(restored, path));
      }
    }
  });
  discard(scratch);
  return wayBack;
}

export function deleteCheckpoints(root: string, checkpoints: Checkpoint[]): void {
  for (const { ref } of checkpoints) git(root, ["update-ref", "-d", ref]);
}

/** Stores the project's files as they are now, and gives git's name for them. */
function treeOfFiles(root: string): string {
  return withIndexCopy(root, (env) => {
    git(root, ["add", "--all", "--", ...PROJECT_FILES], env);
    return git(root, ["write-tree"], env);
  });
}

function folderInRepository(root: string): string {
  return encodeURI(`/${git(root, ["rev-parse", "--show-prefix"])}`);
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
    discard(copy);
  }
}
