// The steps' accuracy, as the worst but five of 100 seeds at default noise. Needs the sample robots.
import { ACCURACY_TARGETS, over100Seeds } from "../support/accuracy.ts";
import { HAS_SAMPLES } from "../support/files.ts";
import { report } from "./report.ts";

if (!HAS_SAMPLES) console.log("  skipped: the sample robots are not beside the repository");
for (const { name, robots, measure, limits } of HAS_SAMPLES ? ACCURACY_TARGETS : []) {
  for (const robot of robots) {
    const figures = await over100Seeds((options) => measure({ robot, ...options }));
    for (const [unit, atMost] of Object.entries(limits)) {
      report(`${robot}: ${name}`, figures[unit], { unit, atMost });
    }
  }
}
