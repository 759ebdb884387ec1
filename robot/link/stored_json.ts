import { writeFileAtomic, type WriteOptions } from "../../host/base/atomic_write.ts";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";

const STORED_VERSION = 1;

/** One of the link's own files. A missing or damaged one gives null, and a newer one is refused. */
export function readStored<Content>(path: string): Content | null {
  if (!statOrNull(path)) return null;
  let stored;
  try {
    stored = JSON.parse(Deno.readTextFileSync(path));
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
  if (stored?.version > STORED_VERSION) {
    throw new UserError("A newer Denkit wrote this file", { at: { file: path }, fix: "Update Denkit." });
  }
  return stored?.version === STORED_VERSION ? stored : null;
}

export function writeStored(path: string, content: object, options?: WriteOptions): void {
  writeFileAtomic(path, storedText(content), options);
}

export function storedText(content: object): string {
  return `${JSON.stringify({ version: STORED_VERSION, ...content })}\n`;
}
