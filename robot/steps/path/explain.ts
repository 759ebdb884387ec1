import { toDegrees, toRadians } from "../../control/angles.ts";
import type { Piece } from "../../control/curve.ts";
import type { Item } from "./items.ts";
import { isLine, isTurn, type Leg } from "./legs.ts";
import { type PathSettings, planStretch } from "./planner.ts";

const cm = (lengthM: number): string => `${Number((100 * lengthM).toFixed(1))} cm`;
const angle = (rad: number): string =>
  `${Number(Math.abs(toDegrees(rad)).toFixed(1))}° ${rad < 0 ? "right" : "left"}`;

function describePiece(piece: Piece): string {
  if (isTurn(piece)) return `turn ${angle(piece.turnRad)}`;
  if (!isLine(piece)) {
    return `arc ${angle(piece.bendRad)}, radius ${cm(piece.lengthM / Math.abs(piece.bendRad))}`;
  }
  return `line ${cm(piece.lengthM)}${piece.directionRad === 0 ? "" : ` at ${angle(piece.directionRad)}`}`;
}

function describeLegs(legs: readonly Leg[], isSpline: boolean): string[] {
  const isCurve = isSpline && legs.some((leg, index) => leg.firstItem === legs[index - 1]?.firstItem);
  return isCurve
    ? [`spline ${cm(legs.reduce((sum, { piece }) => sum + piece.lengthM, 0))}`]
    : legs.map(({ piece }) => describePiece(piece));
}

/** A path's plan, one line for each stretch or step, for a robot that starts facing the heading reference. */
export function explainPath(allItems: readonly Item[], settings: PathSettings): string {
  const items = [...allItems];
  const situation = { headingRad: 0, toOdometryRad: toRadians, trimOf: () => 1 };
  const lines: string[] = [];
  while (items.length > 0) {
    const stretch = items[0].kind === "known" ? planStretch(items, situation, settings) : undefined;
    if (stretch) {
      const legs = describeLegs(stretch.legs, settings.isSpline ?? false);
      lines.push([...legs, stretch.onward ? "on at speed" : "stop"].join(" → "));
      situation.headingRad = stretch.legs.reduce((sum, { piece }) => sum + piece.turnRad, stretch.startRad);
    }
    for (const { kind, step } of items.splice(0, stretch?.legs.at(-1)?.nextItem ?? 1)) {
      if (kind === "beside") lines.push(`beside: ${step.describe()}`);
      else if (!stretch) lines.push(step.describe());
    }
  }
  return lines.join("\n");
}
