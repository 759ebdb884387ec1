// Sorting by ranks. Asking the collator at each comparison took over 500 ms for 100,000 texts.

/** Null is an empty cell. */
export type SortValue = number | string | null;

const EMPTY_RANK = 0;
const ZERO = 48;
const KEY_CHARACTERS = 200;

/**
 * Each value's place in ascending order, from 1. Numbers come before texts. Texts are in the language's order,
 * with "No. 2" before "No. 10".
 */
export function ranksOf(values: readonly SortValue[], locale: string): Uint32Array {
  const ids = new Map<SortValue, number>([[null, EMPTY_RANK]]);
  const ranks = new Uint32Array(values.length);
  for (let index = 0; index < values.length; index++) {
    let id = ids.get(values[index]);
    if (id === undefined) ids.set(values[index], id = ids.size);
    ranks[index] = id;
  }
  const distinct = [...ids.keys()];
  const rankById = new Uint32Array(distinct.length);
  let rank = EMPTY_RANK;
  for (const number of Float64Array.from(distinct.filter((value) => typeof value === "number")).sort()) {
    rankById[ids.get(number)!] = ++rank;
  }
  for (const id of textOrder(distinct, locale)) rankById[id] = ++rank;
  return ranks.map((id) => rankById[id]);
}

/** A stable sort that counts and never compares. Empty cells come last in both directions. */
export function sortedByRank<Row extends { index: number }>(
  rows: readonly Row[],
  ranks: Uint32Array,
  isDescending: boolean,
): Row[] {
  const last = ranks.length + 1;
  const slots = Uint32Array.from(rows, ({ index }) => {
    const rank = ranks[index];
    return rank === EMPTY_RANK ? last : isDescending ? last - rank : rank;
  });
  const starts = new Uint32Array(last + 2);
  for (const slot of slots) starts[slot + 1]++;
  for (let slot = 1; slot <= last; slot++) starts[slot] += starts[slot - 1];
  const sorted = rows.slice();
  rows.forEach((row, place) => sorted[starts[slots[place]]++] = row);
  return sorted;
}

/** The indexes of the texts, in order. */
function textOrder(values: SortValue[], locale: string): number[] {
  const keys = values.map((value) => typeof value === "string" ? roughKey(value) : "");
  const { compare } = new Intl.Collator(locale, { numeric: true });
  // The collator has the last word. On a list that is nearly in order, it is asked about once for each text.
  return [...values.keys()].filter((index) => typeof values[index] === "string")
    .sort((a, b) => keys[a] < keys[b] ? -1 : 1)
    .sort((a, b) => compare(values[a] as string, values[b] as string));
}

/** The text without case and accents, and with each number's length before it. */
function roughKey(text: string): string {
  const start = text.slice(0, KEY_CHARACTERS).toLowerCase();
  const plain = /[^ -~]/.test(start) ? start.normalize("NFD") : start;
  const isDigit = (at: number) => plain.charCodeAt(at) >= ZERO && plain.charCodeAt(at) <= ZERO + 9;
  const codes: number[] = [];
  for (let at = 0; at < plain.length;) {
    if (!isDigit(at)) {
      const code = plain.charCodeAt(at++);
      const isAccent = code >= 0x300 && code <= 0x36f;
      if (!isAccent) codes.push(code);
      continue;
    }
    while (plain.charCodeAt(at) === ZERO && isDigit(at + 1)) at++;
    let end = at;
    while (isDigit(end)) end++;
    codes.push(ZERO, end - at);
    while (at < end) codes.push(plain.charCodeAt(at++));
  }
  return String.fromCharCode(...codes);
}
