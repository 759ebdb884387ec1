/** How far ahead to look for the place where two texts agree again. */
const LOOKAHEAD_LINES = 40;

/** The lines that differ between two versions of a file, each with its sign and line number. */
export function changedLines(oldText: string, newText: string): string[] {
  const [old, now] = [oldText, newText].map((text) => text.split(/\r\n?|\n/));
  const changes: string[] = [];
  const note = (sign: string, lines: string[], index: number) =>
    `${sign} ${`${index + 1}`.padStart(3)}  ${lines[index]}`;
  for (let [i, j] = [0, 0]; i < old.length || j < now.length; i++, j++) {
    const [removed, added] = nearestAgreement(old, i, now, j);
    for (const end = Math.min(i + removed, old.length); i < end; i++) changes.push(note("-", old, i));
    for (const end = Math.min(j + added, now.length); j < end; j++) changes.push(note("+", now, j));
  }
  return changes;
}

function nearestAgreement(old: string[], i: number, now: string[], j: number): [number, number] {
  for (let skipped = 0; skipped <= LOOKAHEAD_LINES; skipped++) {
    for (let removed = 0; removed <= skipped; removed++) {
      if (old[i + removed] === now[j + skipped - removed]) return [removed, skipped - removed];
    }
  }
  return [Infinity, Infinity];
}
