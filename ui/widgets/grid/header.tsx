import type { VNode } from "preact";
import { Glyph } from "../glyph.tsx";
import type { GridColumn } from "./columns.ts";
import type { Sorting } from "./model.ts";

const MIN_COLUMN_PX = 48;
const RESIZE_STEPS_PX: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16 };

interface Props<Row> {
  columns: readonly GridColumn<Row>[];
  sorting: readonly Sorting[];
  /** Undefined while the row of filters is hidden. */
  filters?: Record<string, string>;
  onSort(key: string, adds: boolean): void;
  onResize(widthsPx: Record<string, number>): void;
  onFilter(key: string, text: string): void;
}

export function Header<Row>({ columns, sorting, filters, onSort, onResize, onFilter }: Props<Row>): VNode {
  /** All columns keep the width that they have, so that only this one changes. */
  function resizer({ currentTarget }: Event, key: string): (byPx: number) => void {
    const cells = (currentTarget as Element).closest("tr")!.cells;
    const widths = Object.fromEntries(columns.map(({ key }, index) => [key, cells[index].offsetWidth]));
    return (byPx) => onResize({ ...widths, [key]: Math.max(MIN_COLUMN_PX, widths[key] + byPx) });
  }

  function drag(start: PointerEvent, key: string): void {
    const [handle, resize] = [start.currentTarget as HTMLElement, resizer(start, key)];
    start.preventDefault();
    handle.setPointerCapture(start.pointerId);
    handle.onpointermove = ({ clientX }) => resize(clientX - start.clientX);
    handle.onlostpointercapture = () => handle.onpointermove = null;
  }

  function onKeyDown(event: KeyboardEvent, key: string): void {
    if (!event.shiftKey || !RESIZE_STEPS_PX[event.key]) return;
    event.preventDefault();
    resizer(event, key)(RESIZE_STEPS_PX[event.key]);
  }

  return (
    <thead>
      <tr aria-rowindex={1}>
        {columns.map(({ key, title = key, align, sortable = true }) => {
          const sorted = sorting.find(({ id }) => id === key);
          return (
            <th
              key={key}
              scope="col"
              data-align={align}
              aria-sort={sorted && (sorted.desc ? "descending" : "ascending")}
            >
              <button
                type="button"
                onClick={(event) => sortable && onSort(key, event.shiftKey)}
                onKeyDown={(event) => onKeyDown(event, key)}
              >
                <span>{title}</span>
                {sorted && <Glyph name={sorted.desc ? "down" : "up"} />}
              </button>
              <span class="vis-grid-resizer" onPointerDown={(event) => drag(event, key)} />
            </th>
          );
        })}
      </tr>
      {filters && (
        <tr aria-rowindex={2} class="vis-grid-filters">
          {columns.map(({ key, title = key }) => (
            <td key={key}>
              <input
                type="search"
                aria-label={`Filter ${title}`}
                title="Part of the text, or =, < or > before a value"
                value={filters[key] ?? ""}
                onInput={(event) => onFilter(key, event.currentTarget.value)}
              />
            </td>
          ))}
        </tr>
      )}
    </thead>
  );
}
