import type { TablePose } from "../../config/types.ts";
import { checkNumber, checkOptions, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import { Step, type StepRun } from "../../runtime/step.ts";

/** One value, to be met within the tolerance, or a range from the first value to the second. */
export type Expected = number | readonly [from: number, to: number];

/** In the table's frame. What is left out may be anything. A range of headings runs counter-clockwise. */
export interface ExpectedPose {
  xCm?: Expected;
  yCm?: Expected;
  headingDeg?: Expected;
}

export interface ExpectPoseOptions {
  /** How far the robot may be from `xCm` and `yCm`, where those are single values. The default is 3. */
  withinCm?: number;
  /** The same for `headingDeg`. The default is 5. */
  withinDeg?: number;
  /** What reports call this expectation. */
  name?: string;
}

/** By how much a pose lies outside what is accepted. Both are 0 where it lies inside. */
export interface PoseMiss {
  cm: number;
  deg: number;
}

export const PARTS = ["xCm", "yCm", "headingDeg"] as const;

/** Marks where the robot should be. The simulator judges it from outside, so the mission learns nothing. */
export class ExpectPose extends Step {
  readonly expected: ExpectedPose;
  readonly withinCm: number;
  readonly withinDeg: number;
  readonly name: string | undefined;

  constructor(expected: ExpectedPose, options?: ExpectPoseOptions, caller = "expectPose") {
    super();
    const given = checkOptions(caller, options, ["withinCm", "withinDeg", "name"]);
    this.expected = checkExpected(caller, expected);
    this.withinCm = checkNumber(`${caller}: withinCm`, given.withinCm ?? 3, { above: 0 });
    this.withinDeg = checkNumber(`${caller}: withinDeg`, given.withinDeg ?? 5, { above: 0 });
    this.name = given.name;
  }

  override describe(): string {
    return `expectPose(${this.name ? show(this.name) : this.describeParts().join(", ")})`;
  }

  protected describeParts(): string[] {
    return PARTS.flatMap((part) => {
      const value = this.expected[part];
      if (value === undefined) return [];
      return `${part.replace(/Cm|Deg/, "")} ${[value].flat().map(show).join(" to ")}`;
    });
  }

  override preflight(): void {}

  *executeStep(): StepRun {}

  /** How much `pose` misses this expectation. */
  missOf(pose: TablePose): PoseMiss {
    const { xCm, yCm, headingDeg } = this.expected;
    const offPointCm = Math.hypot(offPoint(pose.xCm, xCm), offPoint(pose.yCm, yCm));
    const offZoneCm = Math.hypot(offRange(pose.xCm, xCm), offRange(pose.yCm, yCm));
    const cm = Math.hypot(Math.max(0, offPointCm - this.withinCm), offZoneCm);
    if (headingDeg === undefined) return { cm, deg: 0 };
    const [fromDeg, toDeg] = typeof headingDeg === "number"
      ? [headingDeg - this.withinDeg, headingDeg + this.withinDeg]
      : headingDeg;
    const spanDeg = toDeg >= fromDeg ? toDeg - fromDeg : withinTurn(toDeg - fromDeg);
    const pastDeg = withinTurn(pose.headingDeg - fromDeg);
    return { cm, deg: Math.max(0, Math.min(pastDeg - spanDeg, 360 - pastDeg)) };
  }
}

/**
 * Says where the robot's rotation centre should be on the table by now: near a point, or inside a zone.
 * It takes no time and never ends a mission. The simulator reports a miss, and `--runs` counts that run as
 * failed. On the robot it does nothing.
 *
 * @example
 * ```ts
 * seq([
 *   driveForward(40),
 *   expectPose({ xCm: 65, yCm: 25, headingDeg: 0 }, { withinCm: 2 }),
 *   driveBackward(40),
 *   expectPose({ xCm: [10, 40], yCm: [10, 40] }, { name: "in the start box" }),
 * ]);
 * ```
 */
export function expectPose(expected: ExpectedPose, options?: ExpectPoseOptions): ExpectPose {
  const step = new ExpectPose(expected, options);
  if (Object.keys(step.expected).length > 0) return step;
  throw new MissionError("expectPose expects nothing", { fix: "Give it xCm, yCm or headingDeg." });
}

function checkExpected(caller: string, expected: ExpectedPose): ExpectedPose {
  const given = checkOptions(caller, expected, PARTS);
  const checked: ExpectedPose = {};
  for (const part of PARTS) {
    const value = given[part];
    const what = `${caller}: ${part}`;
    if (value === undefined) continue;
    if (!Array.isArray(value)) {
      checked[part] = checkNumber(what, value);
      continue;
    }
    if (value.length !== 2) throw new MissionError(`${what} must be one number, or two as [from, to]`);
    const from = checkNumber(`${what}'s start`, value[0]);
    checked[part] = [
      from,
      checkNumber(`${what}'s end`, value[1], part === "headingDeg" ? {} : { min: from }),
    ];
  }
  return checked;
}

function offPoint(actual: number, expected: Expected | undefined): number {
  return typeof expected === "number" ? actual - expected : 0;
}

function offRange(actual: number, expected: Expected | undefined): number {
  return typeof expected === "object" ? Math.max(0, expected[0] - actual, actual - expected[1]) : 0;
}

function withinTurn(degrees: number): number {
  return (degrees % 360 + 360) % 360;
}
