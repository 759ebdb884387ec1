// What the text in a grid's filter fields means.
import { spelledOut } from "../dates.ts";
import { readNumber } from "../numbers.ts";
import { folded } from "../suggestions.ts";
import { readDate } from "../typed_dates.ts";
import { type GridColumn, isEmpty, textOf, valueOf } from "./columns.ts";

export type RowTest<Row> = (row: Row, index: number) => boolean;

const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
};

/** Every word must be somewhere in the row. `texts` keeps the rows' texts from one key to the next. */
export function searchFor<Row>(
  query: string,
  columns: readonly GridColumn<Row>[],
  texts: string[],
): RowTest<Row> {
  const words = folded(query).split(/\s+/);
  const readers = columns.map(foldedTextReader);
  return (row, index) => {
    const text = texts[index] ??= readers.map((read) => read(row)).join("\n");
    return words.every((word) => text.includes(word));
  };
}

/** A part of the cell's text; `=text` for all of it; or a comparison with a number or a day, such as `>= 2,5`. */
export function columnTest<Row>(query: string, column: GridColumn<Row>): RowTest<Row> {
  const [, sign, rest] = /^([<>]=?|=)?\s*(.*)$/s.exec(query.trim())!;
  const wanted = folded(sign === "=" ? rest : query.trim());
  const [number, day] = [readNumber(rest), readDate(rest, spelledOut(column.dateFormat ?? "%x"))]
    .map((reading) => "value" in reading && reading.value !== null ? Number(reading.value) : undefined);
  const read = foldedTextReader(column);
  return (row) => {
    // Half-typed, it hides nothing yet.
    if (sign && sign !== "=" && rest === "") return true;
    const value = valueOf(row, column);
    if (sign && !isEmpty(value)) {
      if (typeof value === "number" && number !== undefined) return COMPARISONS[sign](value, number);
      if (value instanceof Date && day !== undefined) {
        return COMPARISONS[sign](new Date(value).setHours(0, 0, 0, 0), day);
      }
    }
    const text = read(row);
    return sign === "=" ? text === wanted : text.includes(wanted);
  };
}

/** Writing a date is slow, and a column has the same ones many times. */
function foldedTextReader<Row>(column: GridColumn<Row>): (row: Row) => string {
  const dates = new Map<number, string>();
  return (row) => {
    const value = valueOf(row, column);
    if (!(value instanceof Date)) return folded(textOf(row, column));
    if (!dates.has(value.getTime())) dates.set(value.getTime(), folded(textOf(row, column)));
    return dates.get(value.getTime())!;
  };
}
