// The parts of the table picture, as SVG markup in the table's own frame: centimetres, with y upward.
// Put them inside a group with the transform `scale(1 -1)`, and style them with TABLE_STYLE.
import type {
  AreaData,
  EdgeData,
  RobotConfig,
  TableMapData,
  TablePose,
  ZoneData,
} from "../../config/types.ts";
import { bodyPartsOf, outlineOf } from "../../sim/geometry.ts";
import type { PieceState } from "../../sim/piece_state.ts";
import type { ExpectedPose } from "../../steps/expect/expect_pose.ts";
import type { Path } from "./paths.ts";

/** A rectangle of the table's plane, in centimetres. */
export interface Bounds {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** One seed of a sweep. Not every one has its path. */
export interface CloudRun {
  success: boolean;
  pose: TablePose;
  path?: Path;
}

export const TABLE_STYLE = `
.floor { fill: #fff }
.rim { fill: none; stroke: #475569; stroke-width: 2 }
.grid { stroke: #e2e8f0; stroke-width: 1 }
.tape { stroke: #1e293b; stroke-linecap: round }
.wall { stroke: #b98a5e; stroke-linecap: round }
.upper { opacity: 0.55 }
.elsewhere { opacity: 0.14 }
.platform { fill: #e7dcc8; stroke: #8a7350; stroke-width: 1 }
.zone { fill: #6366f1; fill-opacity: 0.05; stroke: #6366f1; stroke-opacity: 0.45; stroke-width: 1; stroke-dasharray: 3 3 }
.zone.scoring { fill-opacity: 0.13; stroke-opacity: 0.9 }
text.zone-name { font: 2.6px system-ui, sans-serif; fill: #4f46e5; text-anchor: middle }
.piece { stroke: #0f172a; stroke-width: 1 }
.piece.basket { fill-opacity: 0.3 }
.piece.held { stroke: #ff2d78; stroke-width: 3 }
.partner .body { fill: #facc15; stroke: #854d0e }
.partner .nose, .partner .sensor { stroke: #854d0e }
.partner.true, .partner .true { stroke: #ca8a04 }
.collision { fill: none; stroke: #dc2626; stroke-width: 3 }
.ramp { fill: #fde68a; fill-opacity: 0.6; stroke: #ca8a04; stroke-width: 1 }
.uphill { fill: none; stroke: #a16207; stroke-width: 2 }
.true, .believed, .cloud, .earlier { fill: none; stroke-linejoin: round; stroke-linecap: round }
.true { stroke: #0284c7; stroke-width: 2.5 }
.believed { stroke: #f97316; stroke-width: 2; stroke-dasharray: 5 6 }
.earlier { stroke: #94a3b8; stroke-width: 2 }
.cloud { stroke: #10b981; stroke-width: 1; stroke-opacity: 0.12 }
.cloud.failed { stroke: #dc2626; stroke-opacity: 0.35 }
.ends { stroke: #047857; stroke-width: 4; stroke-linecap: round; stroke-opacity: 0.5 }
.ends.failed { stroke: #dc2626; stroke-opacity: 0.8 }
.goal { fill: #16a34a; fill-opacity: 0.12; stroke: #16a34a; stroke-width: 1.5 }
.goal.failed { fill: #dc2626; stroke: #dc2626 }
.body { fill: #38bdf8; fill-opacity: 0.3; stroke: #075985; stroke-width: 1.5 }
.start .body { fill: none; stroke: #64748b; stroke-dasharray: 4 3 }
.nose { fill: none; stroke: #075985; stroke-width: 1.5 }
.start .nose { stroke: #64748b }
.start .sensor { display: none }
.sensor { fill: #fff; stroke: #075985; stroke-width: 1 }
.rim, .grid, .ramp, .uphill, .true, .believed, .earlier, .cloud, .ends, .goal, .body, .nose, .sensor, .platform, .zone,
.piece, .collision {
  vector-effect: non-scaling-stroke
}`;

/** CSS's own brown is hard to tell from its red, and its blue from tape. */
const PIECE_COLORS = new Map([
  ["red", "#e5383b"],
  ["green", "#2fa84f"],
  ["blue", "#3b82f6"],
  ["yellow", "#fde047"],
  ["orange", "#fb923c"],
  ["brown", "#8b5a2b"],
]);
/** A wall may have no width in its map. */
const THINNEST_STRIP_CM = 0.6;
const MARGIN_CM = 5;
const LEAST_FLOOR_CM = 200;
const GRID_LINES = 15;

/** All that a picture must show: the table, and the robot wherever it has been. */
export function boundsOf(
  config: RobotConfig,
  paths: readonly Path[],
  table: TableMapData | null = config.simulation.map,
): Bounds {
  const { xCm, yCm } = config.simulation.startPose;
  const { frontM, rearM, leftM, rightM } = outlineOf(config);
  const reachCm = 100 * Math.hypot(Math.max(frontM, -rearM), Math.max(leftM, -rightM));
  return tableBounds(table, [[xCm, yCm], ...paths], reachCm);
}

/** The table and these paths, with room for something that reaches so far from them. */
export function tableBounds(table: TableMapData | null, paths: readonly Path[], reachCm = 0): Bounds {
  const map = table?.widthCm ? table : null;
  const bounds = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  const cover = (points: Path, marginCm: number): void => {
    for (let index = 0; index < points.length; index += 2) {
      bounds.left = Math.min(bounds.left, points[index] - marginCm);
      bounds.right = Math.max(bounds.right, points[index] + marginCm);
      bounds.bottom = Math.min(bounds.bottom, points[index + 1] - marginCm);
      bounds.top = Math.max(bounds.top, points[index + 1] + marginCm);
    }
  };
  if (map) cover([0, 0, map.widthCm, map.heightCm], MARGIN_CM);
  if (table?.hasOwnBorder) cover(pointsOf(table), map ? MARGIN_CM / 2 : MARGIN_CM);
  // On a table, its border keeps the body in.
  for (const path of paths) cover(path, MARGIN_CM + (map ? 0 : reachCm));
  return map ? bounds : tableLike(bounds);
}

/** The ends, corners and middles of all that is on a table. */
export function pointsOf({ layers, platforms = [], zones = [], pieces = [] }: TableMapData): Path {
  return [
    ...layers.flatMap(({ segments }) => segments.flatMap((segment) => endsOf(segment).flat())),
    ...[...platforms, ...zones].flatMap(({ xCm, yCm }) => [xCm[0], yCm[0], xCm[1], yCm[1]]),
    ...pieces.flatMap(({ xCm, yCm }) => [xCm, yCm]),
  ];
}

/** An endless floor is shown at least as large as a game table, and never as a mere strip. */
function tableLike({ left, right, bottom, top }: Bounds): Bounds {
  const widthCm = Math.max(right - left, LEAST_FLOOR_CM, top - bottom);
  const heightCm = Math.max(top - bottom, widthCm / 2);
  const [xCm, yCm] = [(left + right) / 2, (bottom + top) / 2];
  // Edges on the grid keep the picture still while a live robot drives.
  const stepCm = roundStep(widthCm / GRID_LINES);
  const outward = (cm: number, round: (value: number) => number): number => round(cm / stepCm) * stepCm;
  return {
    left: outward(xCm - widthCm / 2, Math.floor),
    right: outward(xCm + widthCm / 2, Math.ceil),
    bottom: outward(yCm - heightCm / 2, Math.floor),
    top: outward(yCm + heightCm / 2, Math.ceil),
  };
}

/** The round distance between grid lines that gives a picture about a dozen of them. */
export function gridStepCm({ left, right, bottom, top }: Bounds): number {
  return roundStep(Math.max(right - left, top - bottom) / GRID_LINES);
}

/** The next of 1, 2, 5, 10, 20 and so on. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5].map((factor) => factor * power).find((step) => step >= least) ?? 10 * power;
}

/** The multiples of a step from one value to another. */
export function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step + 0);
}

/**
 * The floor with its grid, platforms, ramps, tape, walls and zones. With a `layerId`, the other layers are faint.
 * An endless floor has no rim.
 */
export function tableShapes(table: TableMapData | null, bounds: Bounds, layerId?: string): string {
  const stepCm = gridStepCm(bounds);
  const { left, right, bottom, top } = table?.widthCm
    ? { left: 0, right: table.widthCm, bottom: 0, top: table.heightCm }
    : bounds;
  const grid = multiples(stepCm, left, right).map((x) => `M${x} ${n(bottom)}V${n(top)}`)
    .concat(multiples(stepCm, bottom, top).map((y) => `M${n(left)} ${y}H${n(right)}`));
  const gridShape = `<path class="grid" d="${grid.join("")}"/>`;
  if (!table) return gridShape;
  const [lowest, ...higher] = table.layers.toSorted((a, b) => a.zCm - b.zCm).map(({ id }, index) => {
    const style = layerId === undefined
      ? (index > 0 ? "upper" : "ground")
      : id === layerId
      ? "shown"
      : "elsewhere";
    return `<g class="${style}">${layerShapes(table, id)}</g>`;
  });
  const zones = (table.zones ?? []).filter(({ layer }) => !layer || !layerId || layer === layerId).map((
    zone,
  ) => zoneShape(zone, layerId !== undefined || higher.length === 0));
  const content = [gridShape, lowest, ...rampShapes(table), ...higher, ...zones].join("\n");
  if (!table.widthCm) return content;
  const size = `width="${n(right)}" height="${n(top)}"`;
  // An inner picture cuts off what reaches over the table's edge.
  const bordered = table.hasOwnBorder
    ? content
    : `<svg ${size}>${content}</svg>\n<rect class="rim" ${size}/>`;
  return `<rect class="floor" ${size}/>\n${bordered}`;
}

function layerShapes({ layers, platforms = [] }: TableMapData, layerId: string): string {
  const { segments } = layers.find(({ id }) => id === layerId)!;
  const strips = (kind: string, style: string): string[] =>
    segments.filter((segment) => segment.kind === kind).map((segment) =>
      `<path class="${style}" d="${edgeData(segment)}" stroke-width="${
        n(Math.max(segment.widthCm, THINNEST_STRIP_CM))
      }"/>`
    );
  const blocks = platforms.filter(({ layer }) => layer === layerId).map((platform) =>
    areaShape("platform", platform)
  );
  return [...blocks, ...strips("line", "tape"), ...strips("wall", "wall")].join("");
}

function areaShape(style: string, { xCm: [left, right], yCm: [bottom, top] }: AreaData): string {
  return `<rect class="${style}" x="${n(left)}" y="${n(bottom)}" width="${n(right - left)}" height="${
    n(top - bottom)
  }"/>`;
}

/** The names of several layers' zones would lie on top of each other. */
function zoneShape(zone: ZoneData, isNamed: boolean): string {
  const { name, points, xCm, yCm } = zone;
  const place = `translate(${n((xCm[0] + xCm[1]) / 2)} ${n(yCm[1] - 3.2)}) scale(1 -1)`;
  return areaShape(Object.keys(points).length > 0 ? "zone scoring" : "zone", zone) +
    (isNamed ? `<text class="zone-name" transform="${place}">${escapeXml(name)}</text>` : "");
}

type ShownPiece =
  & Pick<PieceState, "name" | "kind" | "color" | "shape" | "sizeCm" | "layer" | keyof TablePose>
  & Partial<Pick<PieceState, "zCm" | "heldBy">>;

/** The lowest first, so that a stack shows its top. With a `layerId`, loose pieces elsewhere are faint. */
export function pieceShapes(pieces: readonly ShownPiece[], layerId?: string): string {
  return pieces.toSorted((a, b) => (a.zCm ?? 0) - (b.zCm ?? 0)).map((piece) => {
    const { name, kind, color, shape, sizeCm: [lengthCm, widthCm], layer, heldBy } = piece;
    const style = [
      "piece",
      kind === "basket" && kind,
      heldBy ? "held" : layerId !== undefined && layer !== layerId && "elsewhere",
    ].filter(Boolean).join(" ");
    return `<rect class="${style}" fill="${
      PIECE_COLORS.get(color) ?? (/^#?\w+$/.test(color) ? color : "gray")
    }" ` +
      `transform="${poseTransform(piece)}" x="${n(-lengthCm / 2)}" y="${n(-widthCm / 2)}" ` +
      `width="${n(lengthCm)}" height="${n(widthCm)}" rx="${shape === "round" ? n(lengthCm / 2) : 0}">` +
      `<title>${escapeXml(name)}</title></rect>`;
  }).join("");
}

/** A cross where two robots met. */
export function collisionShape({ xCm, yCm }: Pick<TablePose, "xCm" | "yCm">): string {
  return `<path class="collision" d="M${n(xCm - 3)} ${n(yCm - 3)}l6 6m0-6l-6 6"/>`;
}

function rampShapes({ layers, transitions }: TableMapData): string[] {
  const heightOf = (id: string): number => layers.find((layer) => layer.id === id)?.zCm ?? 0;
  return transitions.map(({ from, to, fromLayer, toLayer }) => {
    const [foot, top] = heightOf(fromLayer) <= heightOf(toLayer) ? [from, to] : [to, from];
    const [a, b] = endsOf(foot);
    let [c, d] = endsOf(top);
    // The two edges may be drawn in opposite directions.
    if ((b[0] - a[0]) * (d[0] - c[0]) + (b[1] - a[1]) * (d[1] - c[1]) < 0) [c, d] = [d, c];
    const at = (across: number, up: number): number[] =>
      [0, 1].map((i) => mix(mix(a[i], b[i], across), mix(c[i], d[i], across), up));
    const chevron = pathData([...at(0.3, 0.42), ...at(0.5, 0.58), ...at(0.7, 0.42)]);
    return `<path class="ramp" d="${
      pathData([...a, ...b, ...d, ...c])
    }Z"/><path class="uphill" d="${chevron}"/>`;
  });
}

/** The robot at the origin, facing along x. Each sensor's circle has its name in `data-sensor`. */
export function robotShapes(config: RobotConfig): string {
  const { frontM, rearM, leftM, rightM } = outlineOf(config);
  const { sensors, rotationCenter } = config.physical;
  const noseCm = Math.min(frontM - rearM, leftM - rightM) * 22;
  return [
    ...bodyPartsOf(config).map(({ frontM, rearM, leftM, rightM }) =>
      `<rect class="body" x="${n(rearM * 100)}" y="${n(rightM * 100)}" rx="1" ` +
      `width="${n((frontM - rearM) * 100)}" height="${n((leftM - rightM) * 100)}"/>`
    ),
    `<path class="nose" d="${pathData([0, noseCm, noseCm * 1.4, 0, 0, -noseCm])}"/>`,
    ...Object.entries(sensors).map(([name, { forwardCm, strafeCm }]) =>
      `<circle class="sensor" data-sensor="${escapeXml(name)}" r="1.3" ` +
      `cx="${n(forwardCm - rotationCenter.forwardCm)}" cy="${n(strafeCm - rotationCenter.strafeCm)}"/>`
    ),
  ].join("");
}

/** The `transform` that puts `robotShapes` at a pose. */
export function poseTransform({ xCm, yCm, headingDeg }: TablePose): string {
  return `translate(${n(xCm)} ${n(yCm)}) rotate(${n(headingDeg)})`;
}

/** The `d` of a path. */
export function pathData(path: Path): string {
  return path.length === 0 ? "" : `M${path.map(n).join(" ")}`;
}

/** A sweep's paths and end poses, with those that failed on top. */
export function cloudShapes(cloud: readonly CloudRun[]): string {
  const line = (style: string, data: string): string => data && `<path class="${style}" d="${data}"/>`;
  const groups = [true, false].map((success) => ({
    suffix: success ? "" : " failed",
    runs: cloud.filter((run) => run.success === success),
  }));
  return [
    ...groups.flatMap(({ suffix, runs }) =>
      runs.map(({ path = [] }) => line(`cloud${suffix}`, pathData(path)))
    ),
    ...groups.map(({ suffix, runs }) =>
      line(`ends${suffix}`, runs.map(({ pose }) => `M${n(pose.xCm)} ${n(pose.yCm)}h0`).join(""))
    ),
  ].filter(Boolean).join("\n");
}

/** Where an `expectPose` accepts the rotation centre. One that only names a heading has no shape. */
export function goalShape(
  { expected: { xCm, yCm }, withinCm, isMet }: { expected: ExpectedPose; withinCm: number; isMet: boolean },
  bounds: Bounds,
): string {
  if (xCm === undefined && yCm === undefined) return "";
  const style = `class="goal${isMet ? "" : " failed"}"`;
  if (typeof xCm === "number" && typeof yCm === "number") {
    return `<circle ${style} cx="${n(xCm)}" cy="${n(yCm)}" r="${n(withinCm)}"/>`;
  }
  const [[left, right], [bottom, top]] = [
    xCm ?? [bounds.left, bounds.right],
    yCm ?? [bounds.bottom, bounds.top],
  ]
    .map((value) => typeof value === "number" ? [value - withinCm, value + withinCm] : value);
  return `<rect ${style} x="${n(left)}" y="${n(bottom)}" width="${n(right - left)}" height="${
    n(top - bottom)
  }"/>`;
}

export function escapeXml(text: string): string {
  // XML cannot hold most control characters, even escaped.
  return text.replace(/\p{Cc}/gu, " ").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function edgeData(edge: EdgeData): string {
  return pathData(endsOf(edge).flat());
}

function endsOf({ startX, startY, endX, endY }: EdgeData): number[][] {
  return [[startX, startY], [endX, endY]];
}

function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** A number for markup: short, and nothing but a number. */
function n(value: number): number {
  return Math.round(value * 100) / 100 + 0;
}
