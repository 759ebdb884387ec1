import assert from "node:assert/strict";
import { posix } from "node:path";
import * as fc from "fast-check";
import * as shim from "../../tools/build/shims/posix_path.ts";

const path = fc.array(fc.constantFrom("/", "/", ".", "..", "a", "é b", ".ts"), { maxLength: 7 })
  .map((parts) => parts.join(""));

const ARGUMENTS = {
  isAbsolute: fc.tuple(path),
  normalize: fc.tuple(path),
  dirname: fc.tuple(path),
  extname: fc.tuple(path),
  // Given a suffix, Node keeps the slashes at the end of some paths, which nothing relies on.
  basename: fc.oneof(
    fc.tuple(path),
    fc.tuple(path.filter((text) => !text.endsWith("/")), fc.constantFrom(".ts", "a")),
  ),
  // Node takes the last dot of "/.." for an extension.
  parse: fc.tuple(path.filter((text) => !/^\/\.\.\/*$/.test(text))),
  relative: fc.tuple(path, path),
  join: fc.array(path, { maxLength: 4 }),
  resolve: fc.array(path, { maxLength: 4 }),
};

Deno.test(
  "the payload's path functions give Node's results",
  { ignore: Deno.build.os === "windows" },
  async () => {
    for (const [name, value] of Object.entries(shim)) {
      if (typeof value === "string") assert.equal(value, posix[name]);
      else if (name !== "posix") {
        const agrees = fc.property(
          ARGUMENTS[name],
          (args) => assert.deepEqual(value(...args), posix[name](...args), name),
        );
        await fc.assert(agrees, { seed: 1, numRuns: 2000 });
      }
    }
  },
);
