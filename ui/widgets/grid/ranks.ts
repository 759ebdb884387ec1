// Sorting by ranks: each column is put in order once, and rows are then placed without comparing them.
import { textOrder } from "./text_order.ts";

/** Null is an empty cell. */
export type SortValue = number | string | null;

const EMPTY_RANK = 0;

/** Each value's place in ascending order, from 1. Equal values share one. Numbers come before texts. */
export function ranksOf(values: readonly SortValue[], locale: string): Uint32Array {
  const ranks = new Uint32Array(values.length);
  const numbers = new Float64Array(values.filter((value) => typeof value === "number")).sort();
  const textPlaces: number[] = [];
  values.forEach((value, place) => {
    if (typeof value === "number") ranks[place] = countBelow(numbers, value) + 1;
    else if (value !== null) textPlaces.push(place);
  });
  const texts = textPlaces.map((place) => values[place] as string);
  textOrder(texts, locale).forEach((index, position, order) => {
    const isRepeat = position > 0 && texts[index] === texts[order[position - 1]];
    ranks[textPlaces[index]] = isRepeat
      ? ranks[textPlaces[order[position - 1]]]
      : numbers.length + position + 1;
  });
  return ranks;
}

/** A stable counting sort of rows' indexes. Empty cells come last in both directions. */
export function sortedByRank(indexes: Uint32Array, ranks: Uint32Array, isDescending: boolean): Uint32Array {
  const last = ranks.length + 1;
  const slots = indexes.map((index) => {
    const rank = ranks[index];
    return rank === EMPTY_RANK ? last : isDescending ? last - rank : rank;
  });
  const starts = new Uint32Array(last + 2);
  for (const slot of slots) starts[slot + 1]++;
  for (let slot = 1; slot <= last; slot++) starts[slot] += starts[slot - 1];
  const sorted = new Uint32Array(indexes.length);
  indexes.forEach((index, place) => sorted[starts[slots[place]]++] = index);
  return sorted;
}

function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
