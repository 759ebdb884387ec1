import type { ComponentChildren } from "preact";
import { formatDate } from "../dates.ts";
import { formatNumber } from "../numbers.ts";

export interface GridColumn<Row> {
  /** The property of a row to show, or with `value` any name. */
  key: string;
  /** Default: the key. */
  title?: string;
  /** In pixels. Columns without one share what is left. */
  width?: number;
  /** Default: `"end"` for numbers, else `"start"`. */
  align?: "start" | "center" | "end";
  /** What is sorted, filtered and exported. */
  value?(row: Row): unknown;
  /** What the cell shows, where that is not the plain value. */
  render?(row: Row): ComponentChildren;
  /** For numbers: the places to show. */
  decimals?: number;
  /** For dates, as in `formatDate`. Default: `"%x"`, the user's own. */
  dateFormat?: string;
  /** Default: true. */
  sortable?: boolean;
}

export function valueOf<Row>(row: Row, column: GridColumn<Row>): unknown {
  return column.value ? column.value(row) : (row as Record<string, unknown>)[column.key];
}

export function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || value === "" ||
    ((typeof value === "number" || value instanceof Date) && isNaN(Number(value)));
}

export function textOf<Row>(row: Row, column: GridColumn<Row>): string {
  const value = valueOf(row, column);
  if (isEmpty(value)) return "";
  if (value instanceof Date) return formatDate(value, column.dateFormat ?? "%x");
  if (typeof value === "boolean") return value ? "Yes" : "No";
  const isPlain = typeof value !== "number" || (Number.isInteger(value) && !column.decimals);
  return isPlain ? String(value) : formatNumber(value, column.decimals);
}
