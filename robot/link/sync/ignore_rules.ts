import { join } from "node:path";
import { UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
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

/** The Python tool's rules, and not git's: a pattern matches at any depth, and ! negates nothing. */
export function ignoreRule(patterns: string[]): IsIgnored {
  const expressions = [NEVER_SYNCED, ...patterns.map(expressionOf)];
  return (path) => expressions.some((expression) => expression.test(path));
}

function expressionOf(pattern: string): RegExp {
  const glob = pattern.replaceAll("\\", "/");
  const start = /^\.?\//.test(glob) ? "^" : "(?:^|/)";
  const body = glob.replace(/^\.?\/+|\/+$/g, "").replace(/\*{2,}\/|\*+|\[[!^]?[^/][^\]/]*\]|./gsu, translate);
  return new RegExp(`${start}${body}(?:/|$)`, "su");
}

function translate(token: string): string {
  if (token === "?") return "[^/]";
  if (token === "*") return "[^/]*";
  if (token.startsWith("**")) return token.endsWith("/") ? "(?:.*/)?" : ".*";
  if (token.length < 3) return RegExp.escape(token);
  const [, negation, members] = /^\[([!^]?)(.+)\]$/su.exec(token)!;
  const ranges = Array.from(members.matchAll(/(.)(?:-(.))?/gsu), ([, first, last = first]) => {
    return first <= last ? `${RegExp.escape(first)}-${RegExp.escape(last)}` : "";
  });
  return `[${negation ? "^/" : ""}${ranges.join("")}]`;
}
