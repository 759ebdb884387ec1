import { dirname, join } from "node:path";
import { UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { captureProgramSync, type ProgramResult } from "../../../host/base/programs.ts";

/** For commits where git does not know who the user is. */
export const STAND_IN_AUTHOR = {
  GIT_AUTHOR_NAME: "raccoon",
  GIT_AUTHOR_EMAIL: "raccoon@localhost",
  GIT_COMMITTER_NAME: "raccoon",
  GIT_COMMITTER_EMAIL: "raccoon@localhost",
};

export class GitMissingError extends UserError {
  constructor() {
    super("git is not installed", { fix: "Install git. Only the history and checkpoints need it." });
  }
}

/** Runs git in a folder and returns what it prints. */
export function git(folder: string, args: string[], env: Record<string, string> = {}): string {
  let output: ProgramResult;
  try {
    output = captureProgramSync(["git", ...args], { cwd: folder, env });
  } catch (error) {
    throw error instanceof Deno.errors.NotFound ? new GitMissingError() : error;
  }
  if (output.success) return output.stdout;
  throw new UserError(`git ${args[0]} failed`, { why: output.stderr });
}

/** The same for a question to which failing is an answer. */
export function gitOrNull(folder: string, args: string[]): string | null {
  try {
    return git(folder, args);
  } catch (error) {
    if (error instanceof UserError && !(error instanceof GitMissingError)) return null;
    throw error;
  }
}

/** Answers without starting git. */
export function isInRepository(folder: string): boolean {
  return statOrNull(join(folder, ".git")) !== null ||
    (folder !== dirname(folder) && isInRepository(dirname(folder)));
}

/** Makes a folder a repository, with one commit of all that it holds. */
export function startHistory(folder: string, message: string): void {
  git(folder, ["init", "--quiet"]);
  git(folder, ["add", "--all"]);
  const author = gitOrNull(folder, ["var", "GIT_AUTHOR_IDENT"]) ? {} : STAND_IN_AUTHOR;
  git(folder, ["commit", "--quiet", "--no-verify", "--no-gpg-sign", "--message", message], author);
}
