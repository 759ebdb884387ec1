// A view of the table's plane that zooms and pans. It has two pictures, so that what moves is redrawn alone.
import { useSignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { TableMapData } from "../../../robot/config/types.ts";
import { type Bounds, gridStepCm, multiples, TABLE_STYLE } from "../../../robot/record/trace/table_shapes.ts";
import { observeSize } from "../controls.tsx";

export interface Point {
  xCm: number;
  yCm: number;
}

/** The pointer on the table. `pixelCm` is how much of that one pixel shows. */
export interface TablePointer extends Point {
  pixelCm: number;
  event: PointerEvent;
}

export interface Drag {
  /** Not before the pointer has really moved. */
  move(to: TablePointer): void;
  end(isDropped: boolean): void;
}

interface ViewportProps {
  table: TableMapData | null;
  bounds: Bounds;
  label: string;
  /** Both are in the table's frame. */
  still: ComponentChildren;
  moving: ComponentChildren;
  /** Without a drag of its own, a press pans. */
  onPress(at: TablePointer): Drag | undefined;
  onHover?(at: TablePointer): void;
}

/** The part of the table that is enlarged: its centre, and how much. */
interface Zoom extends Point {
  factor: number;
}

const MOST_ZOOM = 20;
/** A press that moves less is a click. */
const LEAST_DRAG_PX = 3;

export function Viewport({ table, bounds, label, still, moving, onPress, onHover }: ViewportProps): VNode {
  const { left, right, bottom, top } = bounds;
  const zoom = useSignal<Zoom | undefined>(undefined);
  const centre = zoom.value ?? { xCm: (left + right) / 2, yCm: (bottom + top) / 2, factor: 1 };
  const box = useRef<HTMLDivElement>(null);
  const frame = useRef<SVGGElement>(null);
  const pressed = useRef<{ drag: Drag; down: PointerEvent; hasMoved: boolean } | undefined>(undefined);

  // With a size in percent, Chromium draws the table and its cloud again whenever a reading below them changes.
  useLayoutEffect(() => {
    const element = box.current!;
    return observeSize(element, ([{ contentRect }]) => {
      element.style.setProperty("--view-width", `${contentRect.width}px`);
      element.style.setProperty("--view-height", `${contentRect.height}px`);
    });
  }, []);

  const pointerOf = (event: MouseEvent): TablePointer => {
    const toTable = frame.current!.getScreenCTM()!.inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toTable);
    return { xCm: x, yCm: y, pixelCm: toTable.a, event: event as PointerEvent };
  };

  const panFrom = (grip: Point): Drag => ({
    move(to) {
      const now = zoom.peek();
      if (now) zoom.value = { ...now, xCm: now.xCm + grip.xCm - to.xCm, yCm: now.yCm + grip.yCm - to.yCm };
    },
    end() {},
  });

  function onPointerDown(down: PointerEvent): void {
    if (down.button > 1) return;
    const at = pointerOf(down);
    box.current!.setPointerCapture(down.pointerId);
    pressed.current = { drag: (down.button === 0 && onPress(at)) || panFrom(at), down, hasMoved: false };
  }

  function onPointerMove(move: PointerEvent): void {
    const press = pressed.current;
    if (!press) return onHover?.(pointerOf(move));
    press.hasMoved ||=
      Math.hypot(move.clientX - press.down.clientX, move.clientY - press.down.clientY) >= LEAST_DRAG_PX;
    if (press.hasMoved) press.drag.move(pointerOf(move));
  }

  function onPointerUp({ type }: PointerEvent): void {
    pressed.current?.drag.end(type === "pointerup");
    pressed.current = undefined;
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    const about = pointerOf(event);
    const factor = Math.min(MOST_ZOOM, centre.factor * Math.exp(-event.deltaY / 400));
    const towards = (part: keyof Point) =>
      about[part] + (centre[part] - about[part]) * centre.factor / factor;
    zoom.value = factor > 1 ? { factor, xCm: towards("xCm"), yCm: towards("yCm") } : undefined;
  }

  const [width, height] = [(right - left) / centre.factor, (top - bottom) / centre.factor];
  const viewBox = `${centre.xCm - width / 2} ${-centre.yCm - height / 2} ${width} ${height}`;
  return (
    <div
      ref={box}
      class={`table-view${table?.widthCm ? "" : " endless"}`}
      tabIndex={-1}
      {...{ onPointerDown, onPointerMove, onPointerUp, onWheel }}
      onPointerCancel={onPointerUp}
      onDblClick={() => zoom.value = undefined}
    >
      <style>{`.table-view { ${TABLE_STYLE} }`}</style>
      <svg viewBox={viewBox} role="img" aria-label={label}>
        <g transform="scale(1 -1)">{still}</g>
        <Scale table={table} bounds={bounds} />
      </svg>
      <svg viewBox={viewBox} class="moving" aria-hidden="true" font-size={textSizeCm(bounds) / centre.factor}>
        <g ref={frame} transform="scale(1 -1)">{moving}</g>
      </svg>
    </div>
  );
}

/** The same markup as in a `--plot` file. It holds nothing but numbers and escaped names. */
export function Shapes({ markup, class: name }: { markup: string; class?: string }): VNode {
  // deno-lint-ignore react-no-danger
  return <g class={name} dangerouslySetInnerHTML={{ __html: markup }} />;
}

function textSizeCm({ left, right, bottom, top }: Bounds): number {
  return Math.max(right - left, (top - bottom) * 1.6) / 75;
}

function Scale({ table, bounds }: Pick<ViewportProps, "table" | "bounds">): VNode {
  const { left, right, bottom, top } = bounds;
  const [stepCm, textCm] = [gridStepCm(bounds), textSizeCm(bounds)];
  const map = table?.widthCm ? table : null;
  // Clear of the table's edge, or of its pipes.
  const [belowCm, besideCm] = map?.hasOwnBorder ? [-bottom, left] : [0, 0];
  return (
    <g class="scale" font-size={textCm}>
      {multiples(stepCm, map ? 0 : left + stepCm / 2, map?.widthCm ?? right).map((xCm) => (
        <text
          key={`x${xCm}`}
          x={xCm}
          y={map ? Math.max(textCm * 1.3, belowCm + textCm / 2) : -bottom}
          text-anchor="middle"
        >
          {xCm}
        </text>
      ))}
      {multiples(stepCm, (map ? 0 : bottom) + stepCm / 2, map?.heightCm ?? top).map((yCm) => (
        <text
          key={`y${yCm}`}
          x={map ? Math.min(-textCm / 2, besideCm + textCm / 2) : left}
          y={textCm / 3 - yCm}
          text-anchor={map ? "end" : "start"}
        >
          {yCm}
        </text>
      ))}
    </g>
  );
}
