import type { TablePose } from "../config/types.ts";
import { toDegrees, toRadians, wrapRadians } from "../control/angles.ts";
import { checkOptions, show } from "../runtime/arguments.ts";
import { MissionError } from "../runtime/errors.ts";

/**
 * Fails the test unless the condition holds.
 *
 * @example
 * ```ts
 * test("it is quick", async () => assert((await simulate(driveForward(20))).matchSeconds < 3, "too slow"));
 * ```
 */
export function assert(
  condition: unknown,
  message: string = "The assertion does not hold",
): asserts condition {
  if (!condition) throw new MissionError(message);
}

/**
 * Fails the test unless a number is within some distance of the expected one.
 *
 * @example
 * ```ts
 * test("it waits", async () => assertNear((await simulate(waitForSeconds(2))).matchSeconds, 2, 0.05));
 * ```
 */
export function assertNear(actual: number, expected: number, within: number): void {
  assert(
    Math.abs(actual - expected) <= within,
    `Expected ${show(expected)} ± ${show(within)}, but got ${show(actual)}`,
  );
}

/**
 * Fails the test unless a pose is within `withinCm` (default 2) and `withinDeg` (default 3) of the expected
 * one. What `expected` leaves out is not compared.
 *
 * @example
 * ```ts
 * test("it turns", async () => {
 *   const { pose } = await simulate(turnLeft(90), { map: null, start: { xCm: 0, yCm: 0, headingDeg: 0 } });
 *   assertPose(pose, { headingDeg: 90 });
 * });
 * ```
 */
export function assertPose(
  actual: TablePose,
  expected: Partial<TablePose>,
  options?: { withinCm?: number; withinDeg?: number },
): void {
  const { withinCm = 2, withinDeg = 3 } = checkOptions("assertPose", options, ["withinCm", "withinDeg"]);
  const { xCm, yCm, headingDeg } = {
    ...actual,
    ...checkOptions("assertPose", expected, ["xCm", "yCm", "headingDeg"]),
  };
  const offCm = Math.hypot(actual.xCm - xCm, actual.yCm - yCm);
  const offDeg = Math.abs(toDegrees(wrapRadians(toRadians(actual.headingDeg - headingDeg))));
  const where = `x ${actual.xCm.toFixed(1)} cm, y ${actual.yCm.toFixed(1)} cm, heading ${
    actual.headingDeg.toFixed(1)
  }°`;
  assert(
    offCm <= withinCm && offDeg <= withinDeg,
    `The robot is at ${where}, which is ${offCm.toFixed(1)} cm and ${offDeg.toFixed(1)}° off`,
  );
}
