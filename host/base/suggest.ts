/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearestName(
  name: string,
  candidates: Iterable<string>,
  { mostEdits = Math.max(2, Math.floor(Math.min(name.length, 100) / 2.5)) } = {},
): string | undefined {
  const wanted = name.toLowerCase().slice(0, 100);
  let nearest: string | undefined;
  let leastEdits = mostEdits + 1;
  for (const candidate of candidates) {
    // A capital tells a class from its function, so it settles a tie.
    const edits = editDistance(wanted, candidate.toLowerCase().slice(0, 100)) +
      (candidate[0] === name[0] ? 0 : 0.5);
    if (edits < leastEdits) [nearest, leastEdits] = [candidate, edits];
  }
  return nearest;
}

/** A fix for an unknown name: the nearest one, the only one of which it is the first word, or else the choices. */
export function suggestName(name: string, candidates: Iterable<string>): string {
  const names = [...candidates];
  const begun = name.length < 3 ? [] : names.filter((each) => each.startsWith(`${name}_`));
  const nearest = nearestName(name, names) ?? (begun.length === 1 ? begun[0] : undefined);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (names.length === 0) return "There are none to choose from yet.";
  return `Choose one of: ${names.slice(0, 20).join(", ")}${names.length > 20 ? ", …" : "."}`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const edits = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = above[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      edits.push(Math.min(replaced, above[column] + 1, edits[column - 1] + 1));
    }
    above = edits;
  }
  return above[b.length];
}
