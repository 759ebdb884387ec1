export interface MatchOptions {
  /** Default: `"prefix"`. */
  match?: "prefix" | "contains";
  /** Default: false, which also ignores accents. */
  caseSensitive?: boolean;
}

/** The values that fit the typed text, in their own order. */
export function* matching(
  values: Iterable<string>,
  text: string,
  { match = "prefix", caseSensitive = false }: MatchOptions,
): Generator<string> {
  const fold = (word: string) => {
    return caseSensitive ? word.normalize("NFC") : word.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  };
  const wanted = fold(text);
  for (const value of values) {
    if (match === "contains" ? fold(value).includes(wanted) : fold(value).startsWith(wanted)) yield value;
  }
}

/** The first `count` distinct values. It reads no further, so a long list costs little. */
export function firstDistinct(values: Iterable<string>, count: number): string[] {
  const found = new Set<string>();
  for (const value of values) {
    if (found.size >= count) break;
    found.add(value);
  }
  return [...found];
}
