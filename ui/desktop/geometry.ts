import type { Rect } from "../../host/desktop/protocol.ts";

export type { Rect };

export type Align = "center" | "n" | "ne" | "e" | "se" | "s" | "sw" | "w" | "nw";

export interface HasGeometry {
  windowGeometry: WindowGeometry;
}

export interface GeometryOptions extends Partial<Rect> {
  /** Wins over `x` and `y`. */
  align?: Align;
  /** With `screen_relative` or `window_relative`, sizes are percentages. */
  sizeStyle?: "pixels" | "screen_relative" | "window_relative";
  /** The window to align with, and to measure by with `window_relative`. */
  windowRef?: HasGeometry;
}

/** Something with a place on the screen. All rectangles are in screen pixels. */
export interface Placeable {
  read(): Rect;
  write(rect: Rect): void;
  /** The area that it can be in. */
  bounds(): Rect;
}

const MIN_SIDE_PX = 100;

/** Sizes and places a `Root` or a `SubRoot`. */
export class WindowGeometry {
  #target: Placeable;

  constructor(target: Placeable) {
    this.#target = target;
  }

  getGeometry(): Rect {
    return this.#target.read();
  }

  /** What is left out stays as it is. The window never ends up off the screen. */
  setGeometry({ width, height, x, y, align, sizeStyle = "pixels", windowRef }: GeometryOptions): void {
    if (sizeStyle === "window_relative" && !windowRef) {
      throw new TypeError("window_relative needs a windowRef");
    }
    const [now, bounds] = [this.#target.read(), this.#target.bounds()];
    const reference = windowRef?.windowGeometry.getGeometry() ?? bounds;
    const whole = sizeStyle === "window_relative" ? reference : bounds;
    const sized = (side: "width" | "height", size: number | undefined) =>
      size === undefined ? now[side] : sizeStyle === "pixels" ? size : whole[side] * size / 100;
    const rect = {
      x: x ?? now.x,
      y: y ?? now.y,
      width: sized("width", width),
      height: sized("height", height),
    };
    this.#target.write(fitInside(align ? aligned(rect, reference, align) : rect, bounds));
  }

  centerOn(windowRef: HasGeometry): void {
    this.setGeometry({ align: "center", windowRef });
  }

  /** The named numbers, in that order. `"all"` is width, height, x and y. */
  stripGeometry(names: "all" | readonly (keyof Rect | "w" | "h")[]): number[] {
    const rect = this.#target.read();
    const values = { ...rect, w: rect.width, h: rect.height };
    return (names === "all" ? ["w", "h", "x", "y"] as const : names).map((name) => Math.round(values[name]));
  }
}

export function aligned(rect: Rect, within: Rect, align: Align): Rect {
  const share = (start: string, end: string) =>
    align === "center" ? 0.5 : align.includes(start) ? 0 : align.includes(end) ? 1 : 0.5;
  return {
    ...rect,
    x: within.x + (within.width - rect.width) * share("w", "e"),
    y: within.y + (within.height - rect.height) * share("n", "s"),
  };
}

/** The nearest rectangle that lies wholly inside `bounds`, in whole pixels. */
export function fitInside(rect: Rect, bounds: Rect): Rect {
  const clamp = (value: number, least: number, most: number) =>
    Math.round(Math.min(Math.max(value, least), most));
  const width = clamp(rect.width, MIN_SIDE_PX, bounds.width);
  const height = clamp(rect.height, MIN_SIDE_PX, bounds.height);
  return {
    x: clamp(rect.x, bounds.x, bounds.x + bounds.width - width),
    y: clamp(rect.y, bounds.y, bounds.y + bounds.height - height),
    width,
    height,
  };
}

/** A browser window. `view` is a function, since a `Root` may change its window. */
export function browserWindow(view: () => Window): Placeable {
  const read = () => ({
    x: view().screenX,
    y: view().screenY,
    width: view().outerWidth,
    height: view().outerHeight,
  });
  return {
    read,
    write({ x, y, width, height }) {
      const now = read();
      const isResized = width !== now.width || height !== now.height;
      // The browser keeps each step on the screen, so a window that grows must make room first.
      if (x !== now.x || y !== now.y) view().moveTo(x, y);
      if (!isResized) return;
      view().resizeTo(width, height);
      view().moveTo(x, y);
    },
    bounds() {
      const { availLeft = 0, availTop = 0, availWidth, availHeight } = view().screen as
        & Screen
        & Record<string, number>;
      return { x: availLeft, y: availTop, width: availWidth, height: availHeight };
    },
  };
}
