// The grid's rows and their state, on TanStack Table. This is a script of its own, which only a grid loads.
import {
  columnFilteringFeature,
  columnSizingFeature,
  constructTable,
  createFilteredRowModel,
  type RowModel,
  rowSortingFeature,
  tableFeatures,
} from "@tanstack/table-core";
import { storeReactivityBindings } from "@tanstack/table-core/store-reactivity-bindings";
import type { RowTest } from "./filters.ts";
import { ranksOf, sortedByRank, type SortValue } from "./ranks.ts";

export interface Sorting {
  id: string;
  desc: boolean;
}

export interface ModelInput<Row> {
  rows: readonly Row[];
  ids: string[];
  locale: string;
  sortValue(row: Row, id: string): SortValue;
}

export interface GridModel<Row> {
  /** Sorting and widths stay. */
  load(input: ModelInput<Row>): void;
  /** The tests that a row must pass, by column. */
  filter(tests: { id: string; value: RowTest<Row> }[]): void;
  /** Goes from ascending to descending to unsorted. With `adds`, earlier columns keep their say. */
  toggleSorting(id: string, adds: boolean): void;
  setWidths(widthsPx: Record<string, number>): void;
  readonly sorting: readonly Sorting[];
  readonly widthsPx: Record<string, number>;
  /** The rows that pass, in order. It is the same array until something changes. */
  readonly shown: readonly { original: Row; index: number }[];
}

const FEATURES = tableFeatures({
  columnFilteringFeature,
  columnSizingFeature,
  rowSortingFeature,
  filteredRowModel: createFilteredRowModel(),
});

type TableRows = RowModel<typeof FEATURES, object>;

export function createModel<Row>(sorting: Sorting[]): GridModel<Row> {
  const features = {
    ...FEATURES,
    coreReactivityFeature: storeReactivityBindings(),
    sortedRowModel: () => sortedRows,
  };
  const table = constructTable<typeof FEATURES, object>({
    features,
    columns: [],
    data: [],
    initialState: { sorting },
    sortDescFirst: false,
  });
  let ranksFor: (id: string) => Uint32Array | undefined = () => undefined;
  let last: { inputs: unknown[]; model: TableRows } | undefined;

  /** In place of the library's, which compares row with row. */
  function sortedRows(): TableRows {
    const [model, sorting] = [table.getPreSortedRowModel(), table.atoms.sorting.get()];
    if (last?.inputs[0] === model && last.inputs[1] === sorting) return last.model;
    const rows = sorting.reduceRight((rows, { id, desc }) => {
      const ranks = ranksFor(id);
      return ranks ? sortedByRank(rows, ranks, desc) : rows;
    }, model.rows);
    last = { inputs: [model, sorting], model: { ...model, rows, flatRows: rows } };
    return last.model;
  }

  function load({ rows, ids, locale, sortValue }: ModelInput<Row>): void {
    const known = new Map<string, Uint32Array>();
    ranksFor = (id) => {
      if (!known.has(id) && ids.includes(id)) {
        known.set(
          id,
          ranksOf(rows.map((row) => sortValue(row, id)), locale),
        );
      }
      return known.get(id);
    };
    const columns = ids.map((id) => ({
      id,
      accessorFn: (row: object) => sortValue(row as Row, id),
      filterFn: ({ original, index }: TableRows["rows"][number], _: string, test: RowTest<Row>) =>
        test(original as Row, index),
    }));
    table.setOptions((options) => ({ ...options, columns, data: [...rows] as object[] }));
  }

  return {
    load,
    filter: (tests) => table.setColumnFilters(tests),
    toggleSorting: (id, adds) => table.getColumn(id)?.toggleSorting(undefined, adds),
    setWidths: (widthsPx) => table.setColumnSizing((old) => ({ ...old, ...widthsPx })),
    get sorting() {
      return table.atoms.sorting.get();
    },
    get widthsPx() {
      return table.atoms.columnSizing.get();
    },
    get shown() {
      return table.getRowModel().rows as unknown as GridModel<Row>["shown"];
    },
  };
}
