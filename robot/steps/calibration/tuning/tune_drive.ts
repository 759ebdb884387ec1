import { checkNumber, checkOptions } from "../../../runtime/arguments.ts";
import { DRIVE } from "../../../runtime/resources.ts";
import { defineStep, type Step } from "../../../runtime/step.ts";
import { list } from "../../../runtime/screens/widgets/fields.ts";
import { tryMoves } from "./motion.ts";

/**
 * Drives each distance at each speed, there and back, and logs the time and the error by the wheels' count. It
 * is for comparing gains by hand, and changes nothing.
 *
 * @example
 * ```ts
 * tuneDrive({ distancesCm: [10, 25], speeds: [0.5, 1] });
 * ```
 */
export function tuneDrive(options?: { distancesCm?: readonly number[]; speeds?: readonly number[] }): Step {
  const { distancesCm = [10, 25, 50], speeds = [0.3, 0.6, 1] } = checkOptions("tuneDrive", options, [
    "distancesCm",
    "speeds",
  ]);
  for (const cm of list(distancesCm, "tuneDrive: distancesCm")) {
    checkNumber("tuneDrive: a distance", cm, { above: 0 });
  }
  for (const speed of list(speeds, "tuneDrive: speeds")) {
    checkNumber("tuneDrive: a speed", speed, { above: 0, max: 1 });
  }
  return defineStep("tuneDrive()", function* (robot) {
    for (const cm of distancesCm) {
      for (const speed of speeds) {
        const results = yield* tryMoves(robot, "linear", cm, speed);
        const texts = results?.map(({ seconds, error }) =>
          `${seconds.toFixed(2)} s, ${(error * 1000).toFixed(1)} mm off`
        );
        robot.log.info(`${cm} cm at speed ${speed}: ${texts?.join("; back: ") ?? "did not arrive"}`);
      }
    }
  }, { uses: [DRIVE] });
}
