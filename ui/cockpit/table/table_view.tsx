// The table in two layers, so that moving the cursor redraws only the robot and its trail.
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { TablePose } from "../../../robot/config/types.ts";
import type { RecordingHeader } from "../../../robot/record/recording/format.ts";
import { pathOf } from "../../../robot/record/trace/paths.ts";
import { type Bounds, boundsOf, TABLE_STYLE } from "../../../robot/record/trace/table_shapes.ts";
import { poseAt } from "../../../robot/record/trace/trace.ts";
import { stayAtStart, tick } from "../playback.ts";
import { comparedPath, isRobotRunning, simulate, state, sweep, trace } from "../run.ts";
import { Ground, Moving } from "./layers.tsx";
import { carried, draggedStart, type Point, turned } from "./start_drag.ts";

/** The part of the table that is enlarged: its centre, and how much. */
interface Zoom extends Point {
  factor: number;
}

const MOST_ZOOM = 20;
/** A press that moves less is a click, and changes nothing. */
const LEAST_DRAG_PX = 3;

export function TableView({ header }: { header: RecordingHeader }): VNode {
  const run = trace.value!;
  const paths = useMemo(() => ({
    truePath: run.truePose ? pathOf(run.truePose) : [],
    believedPath: pathOf(run.believedPose),
  }), [run]);
  const cloud = sweep.value?.isOutdated === false ? sweep.value.cloud : [];
  // Where there is a table, a belief that runs off it must not shrink it.
  const bounds = boundsOf(
    header.config,
    header.config.simulation.map ? [] : [
      paths.truePath,
      paths.believedPath,
      comparedPath.value,
      ...cloud.map(({ pose }) => [pose.xCm, pose.yCm]),
    ],
  );
  const zoom = useSignal<Zoom | undefined>(undefined);
  const centre = zoom.value ?? wholeOf(bounds);
  const frame = useRef<SVGGElement>(null);
  const drag = useRef<((event: PointerEvent) => void) | undefined>(undefined);
  const box = useRef<HTMLDivElement>(null);

  // With a size in percent, Chromium draws the table and its cloud again whenever a reading below them changes.
  useLayoutEffect(() => {
    const element = box.current!;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      element.style.setProperty("--view-width", `${contentRect.width}px`);
      element.style.setProperty("--view-height", `${contentRect.height}px`);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(frame.current!.getScreenCTM()!.inverse());
    return { xCm: x, yCm: y };
  };

  function onPointerDown(down: PointerEvent): void {
    if (down.button !== 0) return;
    const part = isRobotRunning.peek()
      ? undefined
      : (down.target as Element).closest<SVGElement>("[data-grip]")?.dataset.grip;
    const grip = pointOf(down);
    const start: TablePose = state.peek()!.settings.start ?? header.startPose;
    const from = part === "robot" ? poseAt(run.truePose ?? run.believedPose, tick.peek()) : start;
    let hasMoved = false;
    (down.currentTarget as Element).setPointerCapture(down.pointerId);
    drag.current = (move) => {
      hasMoved ||= Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) >= LEAST_DRAG_PX;
      if (!hasMoved) return;
      const [to, now] = [pointOf(move), zoom.peek()];
      // Wherever the robot was grabbed on its way, it now stands at its start.
      if (part === "robot") stayAtStart();
      if (part) {
        draggedStart.value = part === "knob"
          ? turned(start, to, move.shiftKey)
          : carried(start, from, grip, to);
      } else if (now) {
        zoom.value = { ...now, xCm: now.xCm + grip.xCm - to.xCm, yCm: now.yCm + grip.yCm - to.yCm };
      }
    };
  }

  async function onPointerUp({ type }: PointerEvent): Promise<void> {
    const start = drag.current && draggedStart.peek();
    drag.current = undefined;
    if (start && type === "pointerup") await simulate({ start });
    draggedStart.value = undefined;
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    const about = pointOf(event);
    const factor = Math.min(MOST_ZOOM, centre.factor * Math.exp(-event.deltaY / 400));
    const towards = (part: keyof Point) =>
      about[part] + (centre[part] - about[part]) * centre.factor / factor;
    zoom.value = factor > 1 ? { factor, xCm: towards("xCm"), yCm: towards("yCm") } : undefined;
  }

  const [width, height] = [
    (bounds.right - bounds.left) / centre.factor,
    (bounds.top - bounds.bottom) / centre.factor,
  ];
  const viewBox = `${centre.xCm - width / 2} ${-centre.yCm - height / 2} ${width} ${height}`;
  return (
    <div
      ref={box}
      class={`table-view${header.config.simulation.map ? "" : " endless"}`}
      onPointerDown={onPointerDown}
      onPointerMove={(event) => drag.current?.(event)}
      onPointerUp={onPointerUp}
      onPointerCancel={onPointerUp}
      onWheel={onWheel}
      onDblClick={() => zoom.value = undefined}
    >
      <style>{`.table-view { ${TABLE_STYLE} }`}</style>
      <svg viewBox={viewBox} role="img" aria-label="The table, with the robot's path">
        <Ground
          header={header}
          bounds={bounds}
          cloud={cloud}
          expectations={run.end?.expectations}
          {...paths}
        />
      </svg>
      <svg viewBox={viewBox} class="moving" aria-hidden="true">
        <g ref={frame} transform="scale(1 -1)">
          <Moving header={header} />
        </g>
      </svg>
    </div>
  );
}

function wholeOf({ left, right, bottom, top }: Bounds): Zoom {
  return { xCm: (left + right) / 2, yCm: (bottom + top) / 2, factor: 1 };
}
