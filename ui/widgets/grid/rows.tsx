import { options, type RefObject, type VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { userLocale } from "../locale.ts";
import { AFTER_PRINT, BEFORE_PRINT } from "../print_events.ts";
import { type GridColumn, textOf } from "./columns.ts";

/** About 1,400 pages. */
const MAX_PRINTED_ROWS = 50_000;

interface Props<Row> {
  rows: readonly Row[];
  columns: readonly GridColumn<Row>[];
}

/** A component, so that the cells follow the signals that `render` reads. */
export function Cells<Row>({ row, columns }: { row: Row; columns: readonly GridColumn<Row>[] }): VNode {
  return <>{cellsOf(row, columns)}</>;
}

function cellsOf<Row>(row: Row, columns: readonly GridColumn<Row>[]): VNode[] {
  return columns.map((column) => (
    <td key={column.key} role="gridcell" data-align={column.align}>
      {column.render ? column.render(row) : textOf(row, column)}
    </td>
  ));
}

/** All rows as a plain table, which exists only while `grid` is being printed. */
export function PrintedRows<Row>(
  { grid, rows, columns }: Props<Row> & { grid: RefObject<HTMLElement | null> },
): VNode | null {
  const [isPrinting, setPrinting] = useState(false);
  useLayoutEffect(() => {
    grid.current!.addEventListener(BEFORE_PRINT, () => drawAtOnce(() => setPrinting(true)));
    grid.current!.addEventListener(AFTER_PRINT, () => setPrinting(false));
  }, []);
  if (!isPrinting) return null;
  const leftOut = rows.length - MAX_PRINTED_ROWS;
  return (
    <div class="vis-grid-printed print-only">
      {leftOut > 0 && <p>The last {leftOut.toLocaleString(userLocale())} rows are too many to print.</p>}
      <table>
        <thead>
          <tr>
            {columns.map(({ key, title = key, align }) => <th key={key} data-align={align}>{title}</th>)}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MAX_PRINTED_ROWS).map((row, index) => <tr key={index}>{cellsOf(row, columns)}</tr>)}
        </tbody>
      </table>
    </div>
  );
}

/** The browser lays the pages out as soon as its event has been handled. */
function drawAtOnce(change: () => void): void {
  const usual = options.debounceRendering;
  options.debounceRendering = (draw) => draw();
  try {
    change();
  } finally {
    options.debounceRendering = usual;
  }
}
