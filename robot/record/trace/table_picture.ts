import { type Table, tableOf } from "../../sim/table.ts";
import type { Leg } from "./paths.ts";
import type { Place, TableScene } from "./scenes.ts";
import {
  type Bounds,
  boundsOf,
  cloudShapes,
  collisionShape,
  escapeXml,
  goalShape,
  gridStepCm,
  multiples,
  pathData,
  pieceShapes,
  poseTransform,
  robotShapes,
  TABLE_STYLE,
  tableShapes,
} from "./table_shapes.ts";

const MOST_WIDTH_PX = 1100;
const MOST_HEIGHT_PX = 760;
/** Room for the title and the legend, however narrow the table is. */
const LEAST_WIDTH_PX = 900;
const MARGIN_PX = { left: 48, right: 16, top: 40, bottom: 40 };
const LINE_PX = 18;
const CHARACTER_PX = 6.5;
const MOST_LABEL_CHARACTERS = 70;
const TEXT_STYLE = `
text { font: 12px system-ui, sans-serif; fill: #475569 }
text.title { font-size: 16px; font-weight: 600; fill: #0f172a }
text.layer { font-weight: 600; fill: #0f172a }
.stop circle { fill: none; stroke: #dc2626; stroke-width: 3 }
.stop text { font-weight: 600; fill: #b91c1c; stroke: #fff; stroke-width: 4; paint-order: stroke }
.legend .cloud { stroke-opacity: 1; stroke-width: 2 }`;

/** The table to scale, with a run or a sweep on it, as a whole SVG file. Each layer has a picture of its own. */
export function tablePicture(scene: TableScene): string {
  const { config, robots = [], cloud = [], captions = [] } = scene;
  const table = tableOf(config);
  const bounds = boundsOf(config, [
    // A robot whose wheels spin can believe itself many metres off the table.
    ...robots.flatMap(({ trueLegs, believedLegs = [] }) => trueLegs ?? believedLegs).map(({ path }) => path),
    ...cloud.map(({ path, pose }) => path ?? [pose.xCm, pose.yCm]),
  ], table);
  const { left, right, bottom, top } = bounds;
  const scale = Math.min(MOST_WIDTH_PX / (right - left), MOST_HEIGHT_PX / (top - bottom));
  const width = Math.max(
    LEAST_WIDTH_PX,
    Math.ceil(MARGIN_PX.left + (right - left) * scale) + MARGIN_PX.right,
  );
  const layers = table && table.layers.length > 1
    ? table.layers.toSorted((a, b) => a.zCm - b.zCm)
    : [undefined];
  const headPx = MARGIN_PX.top + captions.length * LINE_PX;
  const panelPx = Math.ceil((top - bottom) * scale) + (layers.length > 1 ? 3 : 2) * LINE_PX;
  const height = headPx + layers.length * panelPx + MARGIN_PX.bottom;
  const text = (style: string, y: number, words: string): string =>
    `<text class="${style}" x="${MARGIN_PX.left}" y="${y}">${
      escapeXml(shortened(words, (width - MARGIN_PX.left) / 6))
    }</text>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
    ` style="max-width: 100%; height: auto">`,
    `<title>${escapeXml(scene.title)}</title>`,
    `<style>${TABLE_STYLE}${TEXT_STYLE}</style>`,
    `<rect width="100%" height="100%" fill="#f8fafc"/>`,
    text("title", 28, scene.title),
    ...captions.map((caption, index) => text("caption", 30 + (index + 1) * LINE_PX, caption)),
    ...layers.flatMap((layer, index) => {
      const topPx = headPx + index * panelPx + (layer ? LINE_PX : 0) + 6;
      const heading = layer ? text("layer", topPx - 4, `Layer: ${layer.name}`) : "";
      return [heading, ...panel(scene, { table, bounds, scale, topPx, layerId: layer?.id })];
    }),
    `<g class="legend" transform="translate(${MARGIN_PX.left} ${height - 22})">${legend(scene, table)}</g>`,
    "</svg>\n",
  ].filter(Boolean).join("\n");
}

interface Panel {
  table: Table | null;
  bounds: Bounds;
  /** Pixels for each centimetre. */
  scale: number;
  topPx: number;
  layerId: string | undefined;
}

function panel(scene: TableScene, { table, bounds, scale, topPx, layerId }: Panel): string[] {
  const { robots = [], cloud = [], expectations = [], pieces = [], stops = [], collisions = [] } = scene;
  const { left, right, bottom, top } = bounds;
  const toX = (xCm: number): number => Math.round((MARGIN_PX.left + (xCm - left) * scale) * 10) / 10;
  const toY = (yCm: number): number => Math.round((topPx + (top - yCm) * scale) * 10) / 10;
  const isHere = ({ layer }: Pick<Place, "layer">): boolean => !layer || !layerId || layer === layerId;
  const lines = (style: string, legs: Leg[] = []): string[] =>
    legs.filter(isHere).map(({ path }) => `<path class="${style}" d="${pathData(path)}"/>`);
  const stepCm = gridStepCm(bounds);
  const [x, y, width, height] = [
    toX(left),
    toY(top),
    Math.ceil((right - left) * scale),
    Math.ceil((top - bottom) * scale),
  ];
  return [
    // An inner picture cuts off what reaches over its edge.
    `<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">`,
    `<g transform="translate(${toX(0)} ${toY(0)}) scale(${scale} ${-scale})">`,
    tableShapes(table, bounds, layerId),
    ...new Set(expectations.map((expectation) => goalShape(expectation, bounds))),
    ...cloud.toSorted((a, b) => Number(b.success) - Number(a.success))
      .flatMap(({ success, legs }) => lines(success ? "cloud" : "cloud failed", legs)),
    cloudShapes(cloud.filter(isHere).map(({ success, pose }) => ({ success, pose }))),
    ...robots.flatMap(({ config, isPartner, start, end, trueLegs, believedLegs }) => [
      isPartner ? '<g class="partner">' : "<g>",
      isHere(start) ? `<g class="start" transform="${poseTransform(start)}">${robotShapes(config)}</g>` : "",
      ...lines("true", trueLegs),
      ...lines("believed", believedLegs),
      end && isHere(end)
        ? `<g class="robot" transform="${poseTransform(end)}">${robotShapes(config)}</g>`
        : "",
      "</g>",
    ]),
    pieceShapes(pieces.filter(isHere)),
    ...collisions.filter(isHere).map(collisionShape),
    "</g></svg>",
    ...stops.filter(isHere).map(({ xCm, yCm, label }, index) => {
      const isLeft = xCm > (left + right) / 2;
      return `<g class="stop" transform="translate(${toX(xCm)} ${toY(yCm)})"><circle r="11"/>` +
        `<text x="${isLeft ? -16 : 16}" y="${4 + index * 14}" text-anchor="${isLeft ? "end" : "start"}">` +
        `${escapeXml(shortened(label, MOST_LABEL_CHARACTERS))}</text></g>`;
    }),
    ...multiples(stepCm, left, right).map((xCm) =>
      `<text x="${toX(xCm)}" y="${toY(bottom) + 12}" text-anchor="middle">${xCm}</text>`
    ),
    ...multiples(stepCm, bottom, top).map((yCm) =>
      `<text x="${MARGIN_PX.left - 4}" y="${toY(yCm) + 4}" text-anchor="end">${yCm}</text>`
    ),
    `<text x="${MARGIN_PX.left - 4}" y="${toY(bottom) + 12}" text-anchor="end">cm</text>`,
  ];
}

function legend(
  { robots = [], cloud, expectations = [], collisions = [] }: TableScene,
  table: Table | null,
): string {
  const stroke = (style: string, more = ""): string => `<path class="${style}" d="M0 0h24"${more}/>`;
  const patch = (style: string): string => `<rect class="${style}" y="-6" width="24" height="12"/>`;
  const hasWalls = table?.layers.some(({ segments }) => segments.some(({ kind }) => kind === "wall"));
  const entries: [isShown: unknown, label: string, shape: string][] = [
    [robots.some(({ trueLegs, isPartner }) => trueLegs && !isPartner), "true path", stroke("true")],
    [robots.some(({ believedLegs }) => believedLegs), "believed path", stroke("believed")],
    [robots.some(({ isPartner }) => isPartner), "partner", stroke("partner true")],
    [cloud, "succeeded", stroke("cloud")],
    [cloud, "failed", stroke("cloud failed")],
    [collisions.length, "collision", '<path class="collision" d="M10-6l12 12m0-12l-12 12"/>'],
    [expectations.some(({ isMet }) => isMet), "expected", patch("goal")],
    [expectations.some(({ isMet }) => !isMet), "missed", patch("goal failed")],
    [true, "start", `<g class="start">${patch("body")}</g>`],
    [hasWalls, "wall", stroke("wall", ' stroke-width="5"')],
    [table?.transitions.length, "ramp", patch("ramp")],
  ];
  let x = 0;
  return entries.filter(([isShown]) => isShown).map(([, label, shape]) => {
    const entry = `<g transform="translate(${x})">${shape}<text x="31" y="4">${label}</text></g>`;
    x += 48 + label.length * CHARACTER_PX;
    return entry;
  }).join("");
}

function shortened(text: string, mostCharacters: number): string {
  return text.length > mostCharacters ? `${text.slice(0, mostCharacters - 1).toWellFormed()}…` : text;
}
