import assert from "node:assert/strict";
import { ACCURACY_TARGETS, over100Seeds } from "../../support/accuracy.ts";
import { HAS_SAMPLES } from "../../support/files.ts";

for (const { name, robots, measure, limits } of ACCURACY_TARGETS) {
  Deno.test(`${name} meets its target for 95 of 100 seeds`, { ignore: !HAS_SAMPLES }, async () => {
    for (const robot of robots) {
      const figures = await over100Seeds((options) => measure({ robot, ...options }));
      for (const [unit, limit] of Object.entries(limits)) {
        assert.ok(figures[unit] <= limit, `${robot}: ${figures[unit]} ${unit}, where ${limit} is allowed`);
      }
    }
  });
}
