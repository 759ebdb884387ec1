// Helpers for tests that need a project on disk.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { problemsOf, UserError } from "../../../host/base/errors.ts";
import { REPO, tempCopy } from "../../support/files.ts";

export const DEMO = join(REPO, "templates/raccoon/demo");

/** A copy of the demo project. A change is a file's new text, or `[old, new]` within it. */
export function demoProject(changes = {}) {
  const dir = tempCopy(DEMO);
  for (const [name, change] of Object.entries(changes)) {
    if (Array.isArray(change)) assert.ok(dir.read(name).includes(change[0]), `${name} holds ${change[0]}`);
    dir.write(name, Array.isArray(change) ? dir.read(name).replace(change[0], change[1]) : change);
  }
  return dir;
}

/** Each problem as `file:line message fix`, with the file counted from the project. */
export function describe(dir, problems) {
  return problems.map(({ at, message, why = "", fix = "" }) => {
    return `${at ? `${relative(dir.path, at.file)}:${at.line}` : ""} ${message} ${why} ${fix}`;
  });
}

export function problemsIn(dir, action) {
  try {
    action();
  } catch (error) {
    if (error instanceof UserError) return describe(dir, problemsOf(error));
    throw error;
  }
  assert.fail("it should have been refused");
}

export function assertAllMatch(texts, patterns) {
  assert.equal(texts.length, patterns.length, texts.join("\n"));
  patterns.forEach((pattern, index) => assert.match(texts[index], pattern));
}

/** The text of every file outside .git and .raccoon. */
export function snapshot(dir) {
  const names = readdirSync(dir.path, { recursive: true }).filter((name) =>
    !/(^|\/)\.(git|raccoon)\//.test(name)
  );
  return Object.fromEntries(
    names.filter((name) => Deno.statSync(dir.file(name)).isFile).map((n) => [n, dir.read(n)]),
  );
}
