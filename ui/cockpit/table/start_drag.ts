import { computed, signal } from "@preact/signals";
import type { RobotConfig, TablePose } from "../../../robot/config/types.ts";
import { toDegrees } from "../../../robot/control/angles.ts";
import { Pose } from "../../../robot/control/pose.ts";
import { outlineOf } from "../../../robot/sim/geometry.ts";
import { poseAt } from "../../../robot/record/trace/trace.ts";
import { stayAtStart, tick } from "../playback.ts";
import { isRobotRunning, simulate, state, trace, traceId } from "../run.ts";
import type { Drag, Point, TablePointer } from "./viewport.tsx";

const SNAP_CM = 0.5;
/** A robot that stands against the border may seem to reach this far over it. */
const TOUCHING_CM = 0.5;
const OVERHANG_CM = 4;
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
  // A deck may reach over the table's pipes.
  const reachCm = map?.hasOwnBorder ? OVERHANG_CM : TOUCHING_CM;
  const { frontM, rearM, leftM, rightM } = outlineOf(config);
  return map !== null && [frontM, rearM].some((xM) =>
    [leftM, rightM].some((yM) => {
      const { xCm, yCm } = Pose.fromTable(start).compose(new Pose(xM, yM, 0)).toTable();
      return Math.max(-xCm, -yCm, xCm - map.widthCm, yCm - map.heightCm) > reachCm;
    })
  );
}

/** The drag that begins with a press on the robot, on its outline at the start, or on its knob. */
export function dragStart(grip: TablePointer): Drag | undefined {
  const part = (grip.event.target as Element).closest<SVGElement>("[data-grip]")?.dataset.grip;
  if (!part || isRobotRunning.peek()) return undefined;
  const run = trace.peek()!;
  const start: TablePose = state.peek()!.settings.start ?? run.header.startPose;
  const from = part === "robot" ? poseAt(run.truePose ?? run.believedPose, tick.peek()) : start;
  return {
    move(to) {
      // Wherever the robot was grabbed on its way, it now stands at its start.
      if (part === "robot") stayAtStart();
      draggedStart.value = part === "knob"
        ? turned(start, to, to.event.shiftKey)
        : carried(start, from, grip, to);
    },
    async end(isDropped) {
      const start = draggedStart.peek();
      if (start && isDropped) await simulate({ start });
      draggedStart.value = undefined;
    },
  };
}

/** The start pose, for a robot that was grabbed at `grip` while it stood at `from`, and now is at `to`. */
function carried(start: TablePose, from: Point, grip: Point, to: Point): TablePose {
  const snapped = (cm: number): number => Math.round(cm / SNAP_CM) * SNAP_CM + 0;
  return { ...start, xCm: snapped(from.xCm + to.xCm - grip.xCm), yCm: snapped(from.yCm + to.yCm - grip.yCm) };
}

/** The start pose, turned to face a point. */
function turned(start: TablePose, to: Point, isCoarse: boolean): TablePose {
  const stepDeg = isCoarse ? COARSE_SNAP_DEG : 1;
  const degrees = Math.round(toDegrees(Math.atan2(to.yCm - start.yCm, to.xCm - start.xCm)) / stepDeg) *
    stepDeg;
  return { ...start, headingDeg: degrees === -180 ? 180 : degrees + 0 };
}
