import { join } from "node:path";
import ignore from "ignore";
import { statOrNull } from "../../../host/base/atomic_write.ts";
import { UserError } from "../../../host/base/errors.ts";
import { readTextFile } from "../../../host/base/text_file.ts";

const MOST_PATTERNS = 1000;
const MOST_STARS = 6;

// In any case of letters, since `.GIT` is `.git` on Windows and macOS. The last are our own temporary files.
const NEVER_SYNCED =
  /(^|\/)(\.(git|raccoon|idea|vscode|venv|pytest_cache|mypy_cache|DS_Store)|venv|__pycache__|[^/]*\.(py[co]|log|egg-info)|\.[^/]*\.[\da-f]{8}\.(tmp|old))(\/|$)/i;

export type IsIgnored = (path: string) => boolean;

export function readIgnorePatterns(root: string): string[] {
  const file = join(root, ".raccoonignore");
  if (!statOrNull(file)) return [];
  const lines = readTextFile(file, { maxBytes: 2 ** 16 }).text.split(/\r\n?|\n/).map((line) => line.trim());
  const isPattern = (line: string): boolean => line !== "" && !line.startsWith("#");
  const greedy = lines.findIndex((line) => isPattern(line) && line.split(/\*+/).length > MOST_STARS + 1);
  if (greedy >= 0) {
    throw new UserError(`A pattern may hold up to ${MOST_STARS} wildcards`, {
      at: { file, line: greedy + 1 },
    });
  }
  const patterns = lines.filter(isPattern);
  if (patterns.length <= MOST_PATTERNS) return patterns;
  throw new UserError(`This file may hold up to ${MOST_PATTERNS} patterns`, { at: { file } });
}

/** Unlike git's, a pattern matches at any depth unless it starts with / or ./, and ! negates nothing. */
export function ignoreRule(patterns: string[]): IsIgnored {
  if (patterns.length === 0) return (path) => NEVER_SYNCED.test(path);
  const asGits = patterns.map((pattern) =>
    pattern.replaceAll("\\", "/").replace(/^\.\//, "/").replace(/\/+$/, "")
  )
    .filter(Boolean).map((pattern) => pattern.startsWith("/") ? pattern : `**/${pattern}`);
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(asGits);
  return (path) => NEVER_SYNCED.test(path) || rules.ignores(path);
}
