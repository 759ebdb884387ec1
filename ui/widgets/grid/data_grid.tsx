import type { ComponentChildren, Ref, VNode } from "preact";
import { useImperativeHandle, useReducer, useRef, useState } from "preact/hooks";
import { showBanner } from "../../desktop/services.ts";
import { type BoxProps, classes } from "../box.ts";
import { userLocale } from "../locale.ts";
import { type Bindable, useBound } from "../use_bound.ts";
import { Body } from "./body.tsx";
import { type GridColumn, isEmpty, valueOf } from "./columns.ts";
import { type CsvOptions, saveCsv, type SaveCsvOptions, toCsv } from "./csv.ts";
import { Header } from "./header.tsx";
import { PrintedRows } from "./rows.tsx";
import { useModel } from "./use_model.ts";
import { useSelection } from "./use_selection.ts";

export interface DataGridHandle<Row> {
  /** The rows that pass the filters, in the order shown. */
  shownRows(): Row[];
  selectedRows(): Row[];
  /** These two take the rows that are shown. */
  toCsv(options?: CsvOptions): string;
  saveCsv(options?: SaveCsvOptions): Promise<string | null>;
}

export interface DataGridProps<Row> extends BoxProps {
  /** Give a new array to show a change. */
  rows: Bindable<readonly Row[]>;
  /** A name alone stands for `{ key: name }`. The default is every property of the first row. */
  columns?: readonly (GridColumn<Row> | string)[];
  /** Names the grid for screen readers, and its exported file. */
  label?: string;
  /** What tells rows apart. The default is their `id`, or else the object itself. */
  rowKey?: keyof Row | ((row: Row) => unknown);
  /** Default: `"multiple"`. */
  selection?: "none" | "single" | "multiple";
  /** The keys of the selected rows. */
  selected?: Bindable<readonly unknown[]>;
  onSelect?(rows: Row[]): void;
  /** A row got Enter or a double click. */
  onOpen?(row: Row): void;
  /** The text in the search field. */
  search?: Bindable<string>;
  onSearch?(text: string): void;
  /** The order to start with. */
  sort?: { key: string; descending?: boolean };
  /** False hides the bar with the search, the filters and the export. */
  toolbar?: boolean;
  /** In pixels. Default: 34. */
  rowHeight?: number;
  /** Shows where there are no rows. */
  empty?: ComponentChildren;
  ref?: Ref<DataGridHandle<Row>>;
}

/** The browser cannot scroll through more. */
const MAX_ROWS = 400_000;
const SAMPLED_ROWS = 50;
const NO_ROWS: readonly never[] = [];
const NO_FILTERS: Record<string, string> = Object.create(null);

/**
 * A table to sort, filter, select from and export. It fills its parent.
 *
 * @example
 * ```tsx
 * <DataGrid label="Parts" rows={parts} columns={["name", { key: "price", title: "Price", decimals: 2 }]} />;
 * ```
 */
export function DataGrid<Row>(props: DataGridProps<Row>): VNode {
  const { label = "Table", selection: mode = "multiple", toolbar = true, sort, ref = null } = props;
  const rows = useBound(props.rows, []).value;
  const columns = columnsOf(props.columns, rows);
  const grid = useRef<HTMLDivElement>(null);
  const search = useBound(props.search, "", props.onSearch);
  const [filters, setFilters] = useState<Record<string, string> | undefined>(undefined);
  const [, redraw] = useReducer((count: number, _: void) => count + 1, 0);
  const query = { search: search.value, filters: filters ?? NO_FILTERS };
  const model = useModel(
    rows,
    columns,
    query,
    sort ? [{ id: sort.key, desc: sort.descending ?? false }] : [],
  );
  const shown = model?.shown ?? NO_ROWS;
  const selection = useSelection(props, shown, rows.length > 0 && model !== undefined);
  const sorting = model?.sorting ?? [];

  const save = (options?: SaveCsvOptions) => saveCsv(shown, columns, { name: `${label}.csv`, ...options });
  useImperativeHandle(ref, () => ({
    shownRows: () => [...shown],
    selectedRows: () => [...selection.rows],
    toCsv: (options) => toCsv(shown, columns, options),
    saveCsv: save,
  }));
  const onExport = () =>
    save().then(
      (path) => path && showBanner(`Exported ${countText(shown.length)} to ${path}`, { level: "info" }),
      (error) => showBanner(error.message, { level: "error", durationMs: Infinity }),
    );

  const counts = [
    shown.length < rows.length && model ? `${shown.length.toLocaleString(userLocale())} of ` : "",
    countText(rows.length),
    selection.rows.length > 1 ? `, ${selection.rows.length.toLocaleString(userLocale())} selected` : "",
  ];
  return (
    <div
      ref={grid}
      id={props.id}
      class={classes("vis-grid", props.class)}
      style={props.style}
      data-prints-itself
    >
      {toolbar && (
        <div class="vis-grid-bar no-print">
          <input
            type="search"
            aria-label={`Search ${label}`}
            placeholder="Search"
            value={search.value}
            onInput={(event) => search.set(event.currentTarget.value)}
          />
          <output>{counts.join("")}</output>
          <button
            type="button"
            aria-pressed={Boolean(filters)}
            onClick={() => setFilters(filters ? undefined : NO_FILTERS)}
          >
            Filters
          </button>
          <button type="button" onClick={onExport}>Export…</button>
        </div>
      )}
      <Body
        {...{ label, shown, selection, mode }}
        columns={columns.map((column) => ({ ...column, width: model?.widthsPx[column.key] ?? column.width }))}
        rowHeight={props.rowHeight}
        onOpen={props.onOpen}
        empty={rows.length > 0 ? "No row matches." : props.empty ?? "There are no rows."}
        isReady={model !== undefined}
        headerRows={filters ? 2 : 1}
        order={JSON.stringify([sorting, query])}
      >
        <Header
          {...{ columns, sorting, filters }}
          onSort={(key, adds) => redraw(model?.toggleSorting(key, adds))}
          onResize={(widthsPx) => redraw(model?.setWidths(widthsPx))}
          onFilter={(key, text) => setFilters(Object.assign(Object.create(null), filters, { [key]: text }))}
        />
      </Body>
      <PrintedRows grid={grid} rows={shown} columns={columns} />
    </div>
  );
}

function countText(count: number): string {
  return `${count.toLocaleString(userLocale())} ${count === 1 ? "row" : "rows"}`;
}

function columnsOf<Row>(given: DataGridProps<Row>["columns"], rows: readonly Row[]): GridColumn<Row>[] {
  if (!Array.isArray(rows)) throw new TypeError("A DataGrid's rows must be an array. Is an await missing?");
  if (rows.length > MAX_ROWS) {
    throw new RangeError(
      `A DataGrid takes at most ${countText(MAX_ROWS)}. Filter them in a server function.`,
    );
  }
  const sample = rows.slice(0, SAMPLED_ROWS);
  const columns = (given ?? Object.keys(rows[0] ?? {})).map((each) =>
    typeof each === "string" ? { key: each } : each
  );
  return columns.map((column: GridColumn<Row>, index) => {
    if (typeof column.key !== "string" || columns.findIndex(({ key }) => key === column.key) < index) {
      throw new TypeError(`Column ${index + 1} of a DataGrid needs a key of its own, as in { key: "name" }`);
    }
    const value = sample.values().map((row) => valueOf(row, column)).find((each) => !isEmpty(each));
    return { ...column, align: column.align ?? (typeof value === "number" ? "end" : undefined) };
  });
}
