export interface MatchOptions {
  /** Default: `"prefix"`. */
  match?: "prefix" | "contains";
  /** Default: false, which also ignores accents. */
  caseSensitive?: boolean;
}

/** A generator of suggestions may have no end. */
const MAX_SEARCHED = 100_000;

/** The values that fit the typed text, in their own order. */
export function* matching(
  values: Iterable<string>,
  text: string,
  { match = "prefix", caseSensitive = false }: MatchOptions,
): Generator<string> {
  const wanted = folded(text, caseSensitive);
  for (const value of values) {
    if (folded(value, caseSensitive)[match === "contains" ? "includes" : "startsWith"](wanted)) yield value;
  }
}

/** The first `count` distinct values. One that is the typed text leads, wherever in the list it stands. */
export function bestOf(
  values: Iterable<string>,
  text: string,
  count: number,
  { caseSensitive = false }: MatchOptions,
): string[] {
  const wanted = folded(text, caseSensitive).trim();
  const [equal, first] = [[] as string[], new Set<string>()];
  let searched = 0;
  for (const value of values) {
    if (value === text) equal.unshift(value);
    else if (folded(value, caseSensitive) === wanted) equal.push(value);
    else if (first.size < count) first.add(value);
    if (++searched >= MAX_SEARCHED) break;
  }
  return [...new Set([...equal, ...first])].slice(0, count);
}

/** Text to compare by, without case and accents. */
export function folded(text: string, caseSensitive = false): string {
  if (!/[^\0-~]/.test(text)) return caseSensitive ? text : text.toLowerCase();
  return caseSensitive ? text.normalize("NFC") : text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
