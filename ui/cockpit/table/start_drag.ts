import { computed, signal } from "@preact/signals";
import type { RobotConfig, TablePose } from "../../../robot/config/types.ts";
import { toDegrees } from "../../../robot/control/angles.ts";
import { Pose } from "../../../robot/control/pose.ts";
import { outlineOf } from "../../../robot/sim/geometry.ts";
import { state, traceId } from "../run.ts";

export interface Point {
  xCm: number;
  yCm: number;
}

const SNAP_CM = 0.5;
/** A robot that stands against the border may seem to reach this far over it. */
const TOUCHING_CM = 0.5;
const COARSE_SNAP_DEG = 15;

/** Where the robot is being set down, for as long as the drag lasts. */
export const draggedStart = signal<TablePose | undefined>(undefined);

/** A start pose that the run on show does not have yet. */
export const comingStart = computed(() => {
  const { settings, isSimulating, problems = [], run } = state.value ?? {};
  const isBehind = isSimulating || problems.length > 0 || run?.id !== traceId.value;
  return draggedStart.value ?? (isBehind && settings?.start || undefined);
});

export function isOffTable(config: RobotConfig, start: TablePose): boolean {
  const { map } = config.simulation;
  const { frontM, rearM, leftM, rightM } = outlineOf(config);
  return map !== null && [frontM, rearM].some((xM) =>
    [leftM, rightM].some((yM) => {
      const { xCm, yCm } = Pose.fromTable(start).compose(new Pose(xM, yM, 0)).toTable();
      return Math.max(-xCm, -yCm, xCm - map.widthCm, yCm - map.heightCm) > TOUCHING_CM;
    })
  );
}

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
