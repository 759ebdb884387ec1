import type { TablePose } from "../config/types.ts";
import type { SourceLine } from "./recording/format.ts";
import type { ExpectedPose } from "../steps/expect/expect_pose.ts";

/** A step as a report names it. */
export interface StepPlace {
  step: string;
  mission: string | null;
  at: SourceLine | null;
}

export interface PieceFinding {
  name: string;
  /** What was wrong besides its place. */
  fault: string | null;
}

/** How one `expectPose` or `expectPiece` turned out. */
export interface Expectation extends StepPlace {
  expected: ExpectedPose;
  withinCm: number;
  isMet: boolean;
  /** From the start signal. Null, like the pose, if the run never got there. */
  timeS: number | null;
  pose: TablePose | null;
  /** How far the pose lay outside what is accepted. */
  missCm: number;
  missDeg: number;
  /** Of an `expectPiece` that was reached. The pose is then that of the piece. */
  piece?: PieceFinding;
}

/** What was wrong with an expectation that was not met. */
export function describeMiss({ step, pose, missCm, missDeg, piece }: Expectation): string {
  if (!pose) return piece ? `${step} was missed: ${piece.fault}` : `${step} was never reached`;
  const misses = [missCm > 0 && `${missCm.toFixed(1)} cm`, missDeg > 0 && `${missDeg.toFixed(1)}°`];
  const [x, y, heading] = [pose.xCm, pose.yCm, pose.headingDeg].map((value) => value.toFixed(1));
  const place = `${
    piece ? `${piece.name} lay` : "the robot stood"
  } at x ${x} cm, y ${y} cm, heading ${heading}°`;
  if (piece?.fault) return `${step} was missed: ${place}, and ${piece.fault}`;
  return `${step} was missed by ${misses.filter(Boolean).join(" and ") || "a hair"}: ${place}`;
}
