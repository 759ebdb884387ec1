import { signal } from "@preact/signals";
import type { TablePose } from "../../../robot/config/types.ts";
import { toDegrees } from "../../../robot/control/angles.ts";

export interface Point {
  xCm: number;
  yCm: number;
}

const SNAP_CM = 0.5;
const COARSE_SNAP_DEG = 15;

/** Where the robot is being set down, from the first move of a drag until the simulator has taken it. */
export const draggedStart = signal<TablePose | undefined>(undefined);

/** The start pose, for a robot that was grabbed at `grip` while it stood at `from`, and now is at `to`. */
export function carried(start: TablePose, from: Point, grip: Point, to: Point): TablePose {
  const snapped = (cm: number): number => Math.round(cm / SNAP_CM) * SNAP_CM + 0;
  return { ...start, xCm: snapped(from.xCm + to.xCm - grip.xCm), yCm: snapped(from.yCm + to.yCm - grip.yCm) };
}

/** The start pose, turned to face a point. */
export function turned(start: TablePose, to: Point, isCoarse: boolean): TablePose {
  const stepDeg = isCoarse ? COARSE_SNAP_DEG : 1;
  const degrees = Math.round(toDegrees(Math.atan2(to.yCm - start.yCm, to.xCm - start.xCm)) / stepDeg) *
    stepDeg;
  return { ...start, headingDeg: degrees === -180 ? 180 : degrees + 0 };
}
