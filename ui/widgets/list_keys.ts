// Moving through a list of rows and choosing among them.

/** The row that a key moves to, or undefined for a key that does not move. */
export function movedIndex(key: string, index: number, count: number, pageRows: number): number | undefined {
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: pageRows,
    PageUp: -pageRows,
    End: Infinity,
    Home: -Infinity,
  };
  return Object.hasOwn(steps, key) ? Math.max(0, Math.min(index + steps[key], count - 1)) : undefined;
}

/** The items from one index to another, both included, whichever is first. */
export function rangeBetween<Item>(items: readonly Item[], a: number, b: number): Item[] {
  return items.slice(Math.min(a, b), Math.max(a, b) + 1);
}
