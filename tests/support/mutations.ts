import * as fc from "fast-check";

const SPLINTERS = ["", "\0", "-1", "1e99", "99999999999", "null", "[]", "{}", '"', "../", "\xff"];

/** Copies of some bytes with up to three places cut, overwritten or filled with something awkward. */
export function mutationsOf(bytes, { from = 0, to = bytes.length } = {}) {
  const insert = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom(...SPLINTERS).map((text) => new TextEncoder().encode(text)),
  );
  const edit = fc.record({
    at: fc.noBias(fc.integer({ min: from, max: to })),
    insert,
    drop: fc.option(fc.nat(12), { freq: 2 }),
  });
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((old, { at, insert, drop }) => {
      return Uint8Array.from([
        ...old.subarray(0, at),
        ...insert,
        ...old.subarray(at + (drop ?? insert.length)),
      ]);
    }, bytes)
  );
}
