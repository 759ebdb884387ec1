import { saveFileDialog } from "../../desktop/file_dialog.tsx";
import { callHost } from "../../desktop/state.ts";
import { formatDate } from "../dates.ts";
import { decimalMark } from "../numbers.ts";
import { type GridColumn, isEmpty, valueOf } from "./columns.ts";

export interface CsvOptions {
  /** The default is the one that the user's spreadsheet expects. With ";", numbers have a decimal comma. */
  separator?: "," | ";" | "\t";
}

export interface SaveCsvOptions extends CsvOptions {
  /** The file to write. Without it, the user is asked. */
  path?: string;
  /** The name to offer. */
  name?: string;
}

/** A spreadsheet would run text that starts like this. */
const FORMULA = /^(\s*[=+@＝＋－＠-]|[\t\r\n])/;

/** Rows as CSV, under a line of titles. Text is quoted, and gets an apostrophe where it starts like a formula. */
export function toCsv<Row>(
  rows: readonly Row[],
  columns: readonly GridColumn<Row>[],
  { separator = decimalMark() === "," ? ";" : "," }: CsvOptions = {},
): string {
  const mark = separator === "\t" ? decimalMark() : separator === ";" ? "," : ".";
  const line = (values: unknown[]) => `${values.map((value) => cellOf(value, mark)).join(separator)}\r\n`;
  return line(columns.map(({ key, title = key }) => title)) +
    rows.map((row) => line(columns.map((column) => valueOf(row, column)))).join("");
}

/** Writes rows to a CSV file. Gives its path, or null where the user cancelled. */
export async function saveCsv<Row>(
  rows: readonly Row[],
  columns: readonly GridColumn<Row>[],
  options: SaveCsvOptions = {},
): Promise<string | null> {
  const { name = "table.csv" } = options;
  const path = options.path ?? await saveFileDialog({ title: "Export as CSV", name, extensions: ["csv"] });
  // The mark at the start tells Excel that the file is UTF-8.
  return path === null
    ? null
    : await callHost("writeDocument", path, `\ufeff${toCsv(rows, columns, options)}`);
}

function cellOf(value: unknown, mark: string): string {
  if (isEmpty(value)) return "";
  if (typeof value === "boolean" || typeof value === "bigint") return String(value).toUpperCase();
  if (typeof value === "number" && Number.isFinite(value)) return String(value).replace(".", mark);
  if (value instanceof Date) {
    return `${formatDate(value)} ${value.toTimeString().slice(0, 8)}`.replace(" 00:00:00", "");
  }
  const text = String(value);
  return `"${FORMULA.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;
}
