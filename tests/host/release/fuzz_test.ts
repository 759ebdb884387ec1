import * as fc from "fast-check";
import { Buffer } from "node:buffer";
import assert from "node:assert/strict";
import { UserError } from "../../../host/base/errors.ts";
import { encodeFooter, findRelease, FOOTER_BYTES } from "../../../host/release/footer.ts";
import { openReleased } from "../../../host/release/released.ts";
import { mutationsOf } from "../../support/mutations.ts";
import { BUNDLING, shopProject } from "./support.ts";

const SEEDED = { seed: 1, numRuns: 250 };

async function entriesOf(program) {
  const file = findRelease(program);
  if (!file) return [];
  using released = await openReleased(file);
  const { archive } = released;
  return await Promise.all(archive.namesIn("").map(async (name) => (await archive.read(name)).toBase64()));
}

Deno.test("a damaged app gives its own entries or a plain refusal, and nothing else", BUNDLING, async () => {
  using project = shopProject();
  const { app } = await project.release();
  const [whole, entries, { footer }] = [Deno.readFileSync(app), await entriesOf(app), findRelease(app)];
  const indexEnd = footer.archiveStart + 12 + new DataView(whole.buffer).getUint32(footer.archiveStart + 8);
  const odd = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.nat(whole.length + 9), fc.constant(2 ** 53 - 1));
  const withFooter = fc.tuple(fc.constantFrom(...Object.keys(footer)), odd).map(([key, value]) =>
    Uint8Array.from([...whole.subarray(0, -FOOTER_BYTES), ...encodeFooter({ ...footer, [key]: value })])
  );
  const damaged = fc.oneof(
    mutationsOf(whole, { from: footer.archiveStart - FOOTER_BYTES, to: indexEnd }),
    mutationsOf(whole, { from: whole.length - FOOTER_BYTES }),
    mutationsOf(whole),
    withFooter,
  );
  const nameless = whole.with(Buffer.from(whole).indexOf('"name"') + 1, 0x20);
  let refusals = 0;
  await fc.assert(
    fc.asyncProperty(damaged, async (bytes) => {
      Deno.writeFileSync(app, bytes);
      try {
        for (const entry of await entriesOf(app)) assert.ok(entries.includes(entry));
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        refusals++;
      }
    }),
    { ...SEEDED, endOnFailure: true, examples: [[nameless]] },
  );
  assert.ok(refusals > SEEDED.numRuns / 2);
});
