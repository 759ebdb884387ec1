import { signal } from "@preact/signals";
import { useMemo, useRef } from "preact/hooks";
import { userLocale } from "../locale.ts";
import { type GridColumn, isEmpty, valueOf } from "./columns.ts";
import { columnTest, searchFor } from "./filters.ts";
import type { GridModel, Sorting } from "./model.ts";
import type { SortValue } from "./ranks.ts";

export interface GridQuery {
  search: string;
  /** By column key. */
  filters: Record<string, string>;
}

/** No key has this sign, so the search can be a column of its own. */
const SEARCH_ID = "\0search";

/** The page's script, beside which the model's lies. */
const pageScript = (globalThis.document?.currentScript as HTMLScriptElement | null)?.src;
const library = signal<typeof import("./model.ts") | Error | undefined>(undefined);
let loading: Promise<unknown> | undefined;

/** The model for these rows, once its script has loaded. */
export function useModel<Row>(
  rows: readonly Row[],
  columns: readonly GridColumn<Row>[],
  { search, filters }: GridQuery,
  firstSorting: Sorting[],
): GridModel<Row> | undefined {
  loading ??= import(new URL("grid.js", pageScript).href).catch((error) => error)
    .then((loaded) => library.value = loaded);
  const loaded = library.value;
  if (loaded instanceof Error) throw loaded;
  const model = useMemo(() => loaded?.createModel<Row>(firstSorting), [loaded]);
  // Columns are often written in place, and so are new at each drawing. Only other keys count as a change.
  const byKey = useRef(new Map<string, GridColumn<Row>>());
  byKey.current = new Map(columns.map((column) => [column.key, column]));
  const keys = [...byKey.current.keys()];

  const searchTexts = useMemo(() => {
    const sortValue = (row: Row, id: string) => comparable(valueOf(row, byKey.current.get(id)!));
    model?.load({ rows, ids: [...keys, SEARCH_ID], locale: userLocale(), sortValue });
    return [];
  }, [model, rows, keys.join("\0")]);

  useMemo(() => {
    const tests = columns.filter(({ key }) => filters[key]?.trim())
      .map((column) => ({ id: column.key, value: columnTest(filters[column.key], column) }));
    model?.filter(
      search.trim() ? [...tests, { id: SEARCH_ID, value: searchFor(search, columns, searchTexts) }] : tests,
    );
  }, [searchTexts, search, filters]);
  return model;
}

function comparable(value: unknown): SortValue {
  if (isEmpty(value)) return null;
  const isNumeric = value instanceof Date || ["number", "boolean", "bigint"].includes(typeof value);
  return isNumeric ? Number(value) : String(value);
}
