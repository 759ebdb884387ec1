import { writeFileAtomic } from "../base/atomic_write.ts";
import type { Rect, SavedLayout } from "./protocol.ts";

const MAX_WINDOWS = 20;

/** The layout of the last run. What is damaged, or from another version, is left out. */
export function readLayout(file: string): SavedLayout {
  try {
    const { version, theme, windows, standalone }: SavedLayout = JSON.parse(Deno.readTextFileSync(file));
    if (version === 1) {
      return {
        version,
        theme: theme === "light" || theme === "dark" ? theme : undefined,
        windows: windows.filter(({ rect, screens }) => isRect(rect) && screens instanceof Object).slice(
          0,
          MAX_WINDOWS,
        ),
        standalone: Object.fromEntries(Object.entries(standalone).filter(([, rect]) => isRect(rect))),
      };
    }
  } catch {
    // The app then starts as it did the first time.
  }
  return { version: 1, windows: [], standalone: {} };
}

export function writeLayout(file: string, layout: SavedLayout): void {
  writeFileAtomic(file, JSON.stringify(layout), { durable: false });
}

function isRect({ x, y, width, height }: Rect): boolean {
  return [x, y, width, height].every(Number.isFinite) && width > 0 && height > 0;
}
