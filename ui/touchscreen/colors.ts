import type { Color } from "../../robot/io/widget_data.ts";

/** Material's colour names, in shades that stand out on the dark ground. */
const NAMED = new Map(Object.entries({
  red: "#ff6b6b",
  pink: "#ff8fb8",
  purple: "#c79bff",
  indigo: "#9fa8ff",
  blue: "#5cb3ff",
  cyan: "#4dd9ec",
  teal: "#3fd6be",
  green: "#4ade80",
  lime: "#c3e94f",
  yellow: "#ffe95c",
  amber: "#ffc53d",
  orange: "#ffa14d",
  brown: "#c9a58f",
  grey: "#aab6c5",
  gray: "#aab6c5",
}));
const MEANINGS = new Map(
  Object.entries({ primary: "blue", success: "green", warning: "amber", danger: "red", error: "red" }),
);

/** A widget's colour for CSS. Anything but a name or a hex code is left out. */
export function cssColor(color: Color, usual?: string): string | undefined {
  const name = color?.toLowerCase() ?? "";
  const isPlain = /^(#[\da-f]{3,8}|[a-z]+)$/.test(name) && CSS.supports("color", name);
  return NAMED.get(MEANINGS.get(name) ?? name) ?? (isPlain ? name : usual && NAMED.get(usual));
}

let probe: CanvasRenderingContext2D | undefined;

/** Black or white, whichever reads better on that colour. */
export function inkOn(color: string): string {
  // A canvas spells any solid colour as a hex code.
  (probe ??= document.createElement("canvas").getContext("2d")!).fillStyle = color;
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(String(probe!.fillStyle).slice(at, at + 2), 16));
  return 0.3 * red + 0.6 * green + 0.1 * blue > 130 ? "#0e141d" : "#fff";
}
