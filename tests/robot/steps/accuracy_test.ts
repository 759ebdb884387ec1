import assert from "node:assert/strict";
import { ACCURACY_TARGETS, measureMetre, over100Seeds } from "../../support/accuracy.ts";

for (const { name, robots, measure, limits } of ACCURACY_TARGETS) {
  Deno.test(`${name} meets its target for 95 of 100 seeds`, async () => {
    for (const robot of robots) {
      const figures = await over100Seeds((options) => measure({ robot, ...options }));
      for (const [unit, limit] of Object.entries(limits)) {
        assert.ok(figures[unit] <= limit, `${robot}: ${figures[unit]} ${unit}, where ${limit} is allowed`);
      }
    }
  });
}

Deno.test("the straight metre sees wheels that are 4 % too large", async () => {
  const configure = ({ simulation }) =>
    simulation.settings.wheel_scale = { left_motor: 1.04, right_motor: 1.04 };
  assert.ok((await measureMetre({ robot: "courier", configure })).cm > 3.5);
});
