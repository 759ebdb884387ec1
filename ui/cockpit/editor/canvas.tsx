import type { VNode } from "preact";
import { isSegment, ITEM_LISTS, type Pair, type TableItem } from "../../../robot/cockpit/table_items.ts";
import { toDegrees } from "../../../robot/control/angles.ts";
import { pathData, pieceShapes, tableBounds, tableShapes } from "../../../robot/record/trace/table_shapes.ts";
import { Shapes, Viewport } from "../table/viewport.tsx";
import { itemsOnLayer, layerId, preview, selected, stored } from "./draft.ts";
import { lengthOf, pointsOf, rounded } from "./geometry.ts";
import { StraightPhoto } from "./photo.tsx";
import { hover, measured, press, tool } from "./tools.ts";

/** Thinner things are hard to hit. */
const LEAST_GRIP_CM = 2.5;

export function Canvas(): VNode {
  const { table } = preview.value;
  // From what is not edited, or the view would move under a drag.
  const { fixed, items } = stored.value!;
  const bounds = tableBounds(fixed, fixed ? [] : [[0, 0, 200, 100], items.flatMap(pointsOf).flat()]);
  return (
    <Viewport
      table={table}
      bounds={bounds}
      label="The table, as it is being edited"
      onPress={press}
      onHover={hover}
      still={
        <>
          <StraightPhoto />
          <Shapes
            class="drawing"
            markup={tableShapes(table, bounds, layerId.value) +
              pieceShapes(table?.pieces ?? [], layerId.value)}
          />
        </>
      }
      moving={<Grips />}
    />
  );
}

function Grips(): VNode {
  const items = ITEM_LISTS.flatMap((list) => itemsOnLayer.value.filter((item) => item.list === list));
  const chosen = items.find((item) => item === selected.value);
  const points = chosen ? pointsOf(chosen) : [];
  return (
    <g class={`grips ${tool.value === "Select" ? "selecting" : ""}`}>
      {items.map((item) => <Grip key={item.id} item={item} isSelected={item === chosen} />)}
      {points.length === 2 && (
        <>
          {points.map((point, end) => (
            <path key={end} class="handle" data-item={chosen!.id} data-end={end} d={`${pathData(point)}h0`} />
          ))}
          <Label points={points} text={isSegment(chosen!) ? lengthText(points) : sidesText(points)} />
        </>
      )}
      {tool.value === "Measure" && measured.value && (
        <>
          <path class="ruler" d={pathData(measured.value.flat())} />
          <Label points={measured.value} text={lengthText(measured.value)} />
        </>
      )}
    </g>
  );
}

function Grip({ item, isSelected }: { item: TableItem; isSelected: boolean }): VNode | null {
  const [from, to] = pointsOf(item);
  if (!from) return null;
  const common = { class: `grip${isSelected ? " selected" : ""}`, "data-item": item.id };
  if (isSegment(item)) {
    const widthCm = Math.max(LEAST_GRIP_CM, Number(item.data.width_cm) || 0);
    return <path {...common} d={`${pathData([...from, ...to])}h0`} stroke-width={widthCm} />;
  }
  if (to) return <polygon {...common} points={[from, [to[0], from[1]], to, [from[0], to[1]]].join(" ")} />;
  const piece = preview.value.table?.pieces.findLast(({ xCm, yCm, kind }) =>
    xCm === from[0] && yCm === from[1] && kind === item.data.kind
  );
  return (
    <circle
      {...common}
      cx={from[0]}
      cy={from[1]}
      r={Math.max(LEAST_GRIP_CM, (piece?.sizeCm[1] ?? 0) / 2 + 0.5)}
    />
  );
}

function Label({ points: [from, to], text }: { points: Pair[]; text: string }): VNode {
  const place = `translate(${(from[0] + to[0]) / 2} ${(from[1] + to[1]) / 2}) scale(1 -1)`;
  return <text class="measure" transform={place} dy="-0.9em">{text}</text>;
}

function lengthText(points: Pair[]): string {
  return `${rounded(lengthOf(points))} cm`;
}

function sidesText([from, to]: Pair[]): string {
  return `${rounded(Math.abs(to[0] - from[0]))} × ${rounded(Math.abs(to[1] - from[1]))} cm`;
}

export function measureText(points: Pair[]): string {
  const [from, to] = points;
  const headingDeg = toDegrees(Math.atan2(to[1] - from[1], to[0] - from[0]));
  return `${lengthText(points)} at ${headingDeg.toFixed(1)}°, across ${sidesText(points)}`;
}
