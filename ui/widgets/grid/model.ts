// The grid's rows, and their state in TanStack Table. This is a script of its own, which only a grid loads.
import {
  columnFilteringFeature,
  type ColumnFiltersState,
  columnSizingFeature,
  constructTable,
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
  readonly shown: readonly Row[];
}

const FEATURES = tableFeatures({ columnFilteringFeature, columnSizingFeature, rowSortingFeature });

/**
 * The library keeps the columns, the sorting and the filters, and we apply them. Its own objects for 100,000 rows
 * take 70 MB, and collecting those stops the page for 0.4 s.
 */
export function createModel<Row>(sorting: Sorting[]): GridModel<Row> {
  const features = { ...FEATURES, coreReactivityFeature: storeReactivityBindings() };
  const table = constructTable<typeof FEATURES, object>({
    features,
    columns: [],
    data: [],
    initialState: { sorting },
    sortDescFirst: false,
    manualFiltering: true,
    manualSorting: true,
  });
  let shownRows = (): Row[] => [];

  function load({ rows: given, ids, locale, sortValue }: ModelInput<Row>): void {
    const rows = [...given];
    const ranks = new Map<string, Uint32Array>();
    const ranksFor = (id: string): Uint32Array =>
      ranks.get(id) ?? ranks.set(id, ranksOf(rows.map((row) => sortValue(row, id)), locale)).get(id)!;
    const everyIndex = new Uint32Array(rows.length).map((_, index) => index);
    const passing = keepingLast((filters: ColumnFiltersState) =>
      filters.reduce(
        (indexes, { value }) => indexes.filter((index) => (value as RowTest<Row>)(rows[index], index)),
        everyIndex,
      )
    );
    const inOrder = keepingLast((indexes: Uint32Array, sorting: Sorting[]) => {
      const sorted = sorting.filter(({ id }) => ids.includes(id))
        .reduceRight((indexes, { id, desc }) => sortedByRank(indexes, ranksFor(id), desc), indexes);
      return Array.from(sorted, (index) => rows[index]);
    });
    shownRows = () => inOrder(passing(table.atoms.columnFilters.get()), table.atoms.sorting.get());
    const columns = ids.map((id) => ({ id, accessorFn: (row: object) => sortValue(row as Row, id) }));
    table.setOptions((options) => ({ ...options, columns }));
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
      return shownRows();
    },
  };
}

/** Works again only for other arguments than the last. */
function keepingLast<Args extends unknown[], Result>(
  work: (...args: Args) => Result,
): (...args: Args) => Result {
  let last: { args: Args; result: Result } | undefined;
  return (...args) => {
    if (!last?.args.every((each, index) => each === args[index])) last = { args, result: work(...args) };
    return last!.result;
  };
}
