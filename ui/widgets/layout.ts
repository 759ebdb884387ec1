import { effect, type Signal, signal } from "@preact/signals";

/** One limit in pixels for each row or column. `null` sets none. */
export type PixelLimits = readonly (number | null | undefined)[];

export interface TrackLimits {
  minsize?: PixelLimits;
  maxsize?: PixelLimits;
}

export interface CellOptions {
  rowspan?: number;
  columnspan?: number;
  /** Pixels left free on all four sides. */
  padding?: number;
}

/** A `style` that puts an element in its cell. The parent must be positioned, as a `LayoutFrame` is. */
export type CellStyle = Record<"position" | "boxSizing" | "left" | "top" | "width" | "height", string>;

/** Rows or columns that do not add up, or a cell outside them. */
export class SizeError extends RangeError {
  override name = "SizeError";
}

interface Track {
  fraction: number;
  minPx?: number | null;
  maxPx?: number | null;
}

const SUM_TOLERANCE = 0.00001;

/**
 * A proportional grid. Rows and columns are fractions that sum to 1, and count from 0.
 * It computes CSS only, so the browser follows every resize without running script.
 *
 * @example
 * ```tsx
 * const layout = new Layout().rowSize([0.1, 0.9], { minsize: [48, null] }).colSize([0.3, 0.7]);
 * <LayoutFrame layout={layout}><Cell row={0} columnspan={2}>Header</Cell></LayoutFrame>;
 * ```
 */
export class Layout {
  readonly #rows = signal<Track[]>([{ fraction: 1 }]);
  readonly #columns = signal<Track[]>([{ fraction: 1 }]);

  get rowMin(): PixelLimits {
    return this.#rows.value.map((track) => track.minPx ?? null);
  }

  get rowMax(): PixelLimits {
    return this.#rows.value.map((track) => track.maxPx ?? null);
  }

  get colMin(): PixelLimits {
    return this.#columns.value.map((track) => track.minPx ?? null);
  }

  get colMax(): PixelLimits {
    return this.#columns.value.map((track) => track.maxPx ?? null);
  }

  rowSize(rows: readonly number[], limits: TrackLimits = {}): this {
    update(this.#rows, toTracks("row", rows, limits));
    return this;
  }

  colSize(columns: readonly number[], limits: TrackLimits = {}): this {
    update(this.#columns, toTracks("column", columns, limits));
    return this;
  }

  /** A cell's style by the fractions alone, without minimum and maximum sizes. */
  cell(row: number, column: number, options: CellOptions = {}): CellStyle {
    return this.#style(row, column, options, (tracks) => sumOf(tracks.map(proportion)));
  }

  /** A cell's style with the minimum and maximum sizes. Space is not redistributed, so tracks may overflow. */
  limitedCell(row: number, column: number, options: CellOptions = {}): CellStyle {
    // The hundredth keeps a sum such as 59.9999, which means 60, from being rounded down.
    return this.#style(row, column, options, (tracks) => {
      return `round(down, ${sumOf(tracks.map(limited))} + 0.01px, 1px)`;
    });
  }

  /** Keeps an element in a cell, with the limits, until the returned function is called. Fits a `ref`. */
  apply(element: HTMLElement | null, row: number, column: number, options: CellOptions = {}): () => void {
    return effect(() =>
      void (element && Object.assign(element.style, this.limitedCell(row, column, options)))
    );
  }

  #style(row: number, column: number, options: CellOptions, measure: (tracks: Track[]) => string): CellStyle {
    const { rowspan = 1, columnspan = 1, padding = 0 } = options;
    const place = (kind: string, tracks: Track[], start: number, span: number) => {
      const fits = start >= 0 && span >= 1 && start + span <= tracks.length;
      if (!fits || !Number.isInteger(start) || !Number.isInteger(span)) {
        throw new SizeError(
          `No cell starts at ${kind} ${start} and spans ${span}: the ${kind}s are 0 to ${tracks.length - 1}`,
        );
      }
      return [
        `calc(${measure(tracks.slice(0, start))} + ${padding}px)`,
        `calc(${measure(tracks.slice(start, start + span))} - ${2 * padding}px)`,
      ];
    };
    const [top, height] = place("row", this.#rows.value, row, rowspan);
    const [left, width] = place("column", this.#columns.value, column, columnspan);
    return { position: "absolute", boxSizing: "border-box", left, top, width, height };
  }
}

/** Sizes that are set again while drawing must not ask for another drawing. */
function update(tracks: Signal<Track[]>, wanted: Track[]): void {
  if (JSON.stringify(wanted) !== JSON.stringify(tracks.peek())) tracks.value = wanted;
}

function toTracks(kind: string, fractions: readonly number[], { minsize, maxsize }: TrackLimits): Track[] {
  const sum = fractions.reduce((total, fraction) => total + fraction, 0);
  if (fractions.some((fraction) => fraction < 0) || !(Math.abs(sum - 1) <= SUM_TOLERANCE)) {
    throw new SizeError(`The ${kind}s must be fractions that sum to 1, but are [${fractions.join(", ")}]`);
  }
  for (const limits of [minsize ?? [], maxsize ?? []]) {
    if (
      limits.length > fractions.length || !limits.every((px) => Number.isFinite(px ?? 0) && (px ?? 0) >= 0)
    ) {
      throw new SizeError(`Give one size in pixels, or null, for each ${kind}, not [${limits.join(", ")}]`);
    }
  }
  return fractions.map((fraction, index) => ({ fraction, minPx: minsize?.[index], maxPx: maxsize?.[index] }));
}

const sumOf = (lengths: string[]) => lengths.join(" + ") || "0px";
const proportion = ({ fraction }: Track) => `${fraction * 100}%`;

// Not clamp(), in which the minimum would win over the maximum.
function limited(track: Track): string {
  const raised = track.minPx ? `max(${proportion(track)}, ${track.minPx}px)` : proportion(track);
  return typeof track.maxPx === "number" ? `min(${raised}, ${track.maxPx}px)` : raised;
}
