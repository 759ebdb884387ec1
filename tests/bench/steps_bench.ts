// The steps' accuracy, as the worst but five of 100 seeds at default noise, and the worst of many awkward paths.
import * as fc from "fast-check";
import { ACCURACY_TARGETS, over100Seeds } from "../support/accuracy.ts";
import { robotsAtHand } from "../support/files.ts";
import { measureSquare } from "../support/moves.ts";
import { measurePath, PATH_KINDS } from "../support/paths.ts";
import { report } from "./report.ts";

const ROBOTS = robotsAtHand(["courier", "cone-bot", "sweeper", "packing-bot"]);
const square = {
  name: "A square of 50 cm",
  robots: ROBOTS,
  measure: ({ robot, ...options }) => measureSquare(robot, options),
  limits: { cm: 5 },
};

for (const { name, robots, measure, limits } of [square, ...ACCURACY_TARGETS]) {
  for (const robot of robots) {
    const figures = await over100Seeds((options) => measure({ robot, ...options }));
    for (const [unit, atMost] of Object.entries(limits)) {
      report(`${robot}: ${name}`, figures[unit], { unit, atMost });
    }
  }
}

for (const [kind, { cases }] of Object.entries(PATH_KINDS)) {
  const results = [];
  for (const [seed, robot] of ROBOTS.entries()) {
    for (const given of await fc.sample(cases, { seed, numRuns: 250 })) {
      results.push(await measurePath(kind, given, { robot }));
    }
  }
  for (const unit of ["cm", "timeShare"]) {
    report(`${kind}, worst of ${results.length}`, Math.max(...results.map((each) => each[unit])), {
      unit,
      atMost: 2,
    });
  }
}
