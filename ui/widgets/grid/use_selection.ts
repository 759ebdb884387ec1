import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { rangeBetween } from "../list_keys.ts";
import { useBound } from "../use_bound.ts";
import type { DataGridProps } from "./data_grid.tsx";

export interface Selection<Row> {
  /** The place of the row that the keyboard is on, or -1. */
  active: number;
  /** The selected ones among the rows that show. */
  rows: Row[];
  keyOf(row: Row): unknown;
  has(row: Row): boolean;
  /** Goes to a row. It alone is then selected, unless `how` says otherwise. */
  goTo(index: number, how?: "range" | "toggle" | "keep"): void;
  selectAll(): void;
}

const NONE: readonly unknown[] = [];

/** Rows are selected by their keys, so a selection outlives sorting and new rows. */
export function useSelection<Row>(
  props: DataGridProps<Row>,
  shown: readonly Row[],
  isReady: boolean,
): Selection<Row> {
  const { rowKey, selection: mode = "multiple" } = props;
  const keyOf = typeof rowKey === "function"
    ? rowKey
    : (row: Row) => (row as Record<PropertyKey, unknown>)[rowKey ?? "id"] ?? row;
  const selected = useBound(props.selected, NONE);
  const keys = useMemo(() => new Set(selected.value), [selected.value]);
  const rows = useMemo(() => keys.size > 0 ? shown.filter((row) => keys.has(keyOf(row))) : [], [keys, shown]);
  const [activeKey, setActiveKey] = useState<unknown>(undefined);
  const anchorKey = useRef<unknown>(undefined);
  const placeOf = (key: unknown) => key === undefined ? -1 : shown.findIndex((row) => keyOf(row) === key);
  const active = useMemo(() => placeOf(activeKey ?? selected.value[0]), [activeKey, keys, shown]);

  function select(chosen: Row[]): void {
    if (mode === "none") return;
    selected.set(chosen.map(keyOf));
    props.onSelect?.(chosen);
  }

  // Or "delete the selected rows" would reach some that the user cannot see.
  useLayoutEffect(() => {
    if (isReady && mode === "multiple" && rows.length < keys.size) select(rows);
  }, [shown]);

  return {
    active,
    rows,
    keyOf,
    has: (row) => keys.has(keyOf(row)),
    selectAll: () => mode === "multiple" && select([...shown]),
    goTo(index, how) {
      const row = shown[index];
      setActiveKey(() => keyOf(row));
      if (how === "keep") return;
      const anchor = how === "range" && mode === "multiple" ? placeOf(anchorKey.current) : -1;
      if (anchor >= 0) return select(rangeBetween(shown, anchor, index));
      anchorKey.current = keyOf(row);
      if (how !== "toggle" || mode !== "multiple") select([row]);
      else select(keys.has(keyOf(row)) ? rows.filter((other) => other !== row) : [...rows, row]);
    },
  };
}
