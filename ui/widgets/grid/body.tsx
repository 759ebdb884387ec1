import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { movedIndex } from "../list_keys.ts";
import type { GridColumn } from "./columns.ts";
import { toCsv } from "./csv.ts";
import type { DataGridProps } from "./data_grid.tsx";
import { Cells } from "./rows.tsx";
import type { Selection } from "./use_selection.ts";

interface Props<Row> extends Pick<DataGridProps<Row>, "label" | "rowHeight" | "onOpen" | "empty"> {
  shown: readonly Row[];
  columns: readonly GridColumn<Row>[];
  selection: Selection<Row>;
  mode: NonNullable<DataGridProps<Row>["selection"]>;
  isReady: boolean;
  headerRows: number;
  /** A change of it scrolls to the top. */
  order: string;
  /** The header. */
  children: ComponentChildren;
}

/** Drawn beyond each edge, for what the browser scrolls before it tells. */
const SPARE_ROWS = 8;
const LEAST_SHARE_PX = 110;
const CONTROLS = "a, button, input, select, textarea, label";

/** The scrolling table. Only the rows in view exist. */
export function Body<Row>(props: Props<Row>): VNode {
  const { shown, columns, selection, mode, headerRows, rowHeight: rowPx = 34 } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const table = useRef<HTMLTableElement>(null);
  const [topRow, setTopRow] = useState(0);
  const roomPx = () => scroller.current!.clientHeight - table.current!.tHead!.offsetHeight;

  function goTo(index: number, how?: Parameters<Selection<Row>["goTo"]>[1]): void {
    selection.goTo(index, how);
    const { scrollTop } = scroller.current!;
    scroller.current!.scrollTop = Math.min(
      Math.max(scrollTop, (index + 1) * rowPx - roomPx()),
      index * rowPx,
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== table.current || event.altKey || shown.length === 0) return;
    const { key, shiftKey } = event;
    const { active } = selection;
    const hasCtrl = event.ctrlKey || event.metaKey;
    // With Ctrl, the page keys change the tab.
    if (hasCtrl && key.startsWith("Page")) return;
    const moved = movedIndex(key, active, shown.length, Math.max(1, Math.floor(roomPx() / rowPx)));
    const keeps = hasCtrl && key.startsWith("Arrow");
    if (moved !== undefined) goTo(moved, shiftKey ? "range" : keeps ? "keep" : undefined);
    else if (key === " ") goTo(Math.max(active, 0), "toggle");
    else if (key === "Enter" && active >= 0) props.onOpen?.(shown[active]);
    else if (hasCtrl && key === "a") selection.selectAll();
    else if (hasCtrl && key === "c" && selection.rows.length > 0) {
      navigator.clipboard.writeText(toCsv(selection.rows, columns, { separator: "\t" }));
    } else return;
    event.preventDefault();
  }

  function onClick(event: MouseEvent): void {
    const target = event.target as Element;
    const index = Number(target.closest("tbody > [aria-rowindex]")?.ariaRowIndex) - headerRows - 1;
    if (isNaN(index) || target.closest(CONTROLS)) return;
    if (event.type === "dblclick") props.onOpen?.(shown[index]);
    else {selection.goTo(
        index,
        event.shiftKey ? "range" : event.ctrlKey || event.metaKey ? "toggle" : undefined,
      );}
  }

  // Preact skips a node that it has drawn, so scrolling costs only the rows that come into view.
  const nodes = useMemo(() => new Map<number, VNode>(), [props]);
  function rowAt(index: number, row: Row): VNode {
    const node = nodes.get(index) ?? (
      <tr
        key={selection.keyOf(row)}
        id={`${id}-${index}`}
        role="row"
        aria-rowindex={index + headerRows + 1}
        aria-selected={mode === "none" ? undefined : selection.has(row)}
        data-active={index === selection.active || undefined}
      >
        <Cells row={row} columns={columns} />
      </tr>
    );
    nodes.set(index, node);
    return node;
  }

  useLayoutEffect(() => void (scroller.current!.scrollTop = 0), [props.order]);

  // As many as fill the monitor, so that neither a resize nor a move to another window needs a new drawing.
  const drawnRows = Math.ceil((scroller.current?.ownerDocument.defaultView ?? window).screen.height / rowPx) +
    2 * SPARE_ROWS;
  const first = Math.max(0, Math.min(topRow - SPARE_ROWS, shown.length - drawnRows));
  const drawn = shown.slice(first, first + drawnRows);
  for (const index of nodes.keys()) if (index < first || index >= first + drawnRows) nodes.delete(index);
  const gap = (rows: number) => <tbody aria-hidden="true" style={{ height: `${rows * rowPx}px` }} />;
  const widthPx = columns.reduce((sum, { width = LEAST_SHARE_PX }) => sum + width, 0);
  const isActiveDrawn = selection.active >= first && selection.active < first + drawn.length;
  return (
    <div
      ref={scroller}
      class="vis-grid-scroller no-print"
      // Higher than any window, its size does not depend on its rows. So new ones need no layout around it.
      style={shown.length > drawnRows
        ? { contain: "strict", containIntrinsicSize: `${widthPx}px 100vh` }
        : {}}
      tabIndex={-1}
      onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / rowPx))}
    >
      <table
        ref={table}
        role="grid"
        tabIndex={0}
        aria-label={props.label}
        aria-busy={!props.isReady}
        aria-rowcount={shown.length + headerRows}
        aria-multiselectable={mode === "multiple"}
        aria-activedescendant={isActiveDrawn ? `${id}-${selection.active}` : undefined}
        style={{
          "--vis-row": `${rowPx}px`,
          "--vis-columns": columns.map(({ width }) => width ? `${width}px` : "minmax(0, 1fr)").join(" "),
          width: columns.every(({ width }) => width) ? `${widthPx}px` : `max(100%, ${widthPx}px)`,
        }}
        onKeyDown={onKeyDown}
        onClick={onClick}
        onDblClick={onClick}
        onMouseOver={tellCutText}
      >
        {props.children}
        {gap(first)}
        <tbody>
          {drawn.map((row, offset) => rowAt(first + offset, row))}
        </tbody>
        {gap(shown.length - first - drawn.length)}
      </table>
      {props.isReady && shown.length === 0 && <p class="vis-grid-empty">{props.empty}</p>}
    </div>
  );
}

/** A cell that is too narrow shows all its text under the mouse. */
function tellCutText({ target }: MouseEvent): void {
  const cell = (target as Element).closest<HTMLElement>("tbody > tr > td");
  if (cell) cell.title = cell.scrollWidth > cell.clientWidth ? cell.textContent : "";
}
