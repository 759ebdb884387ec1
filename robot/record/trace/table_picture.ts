import type { RobotConfig, TablePose } from "../../config/types.ts";
import type { Expectation } from "../expectation.ts";
import { type Path, pathOf } from "./paths.ts";
import {
  boundsOf,
  type CloudRun,
  cloudShapes,
  escapeXml,
  goalShape,
  gridStepCm,
  multiples,
  pathData,
  poseTransform,
  robotShapes,
  TABLE_STYLE,
  tableShapes,
} from "./table_shapes.ts";
import { endText, poseAt, type Trace } from "./trace.ts";

export interface TableScene {
  /** Its `simulation` section gives the map and the start pose. */
  config: RobotConfig;
  title: string;
  truePath?: Path;
  believedPath?: Path;
  /** Where to draw the robot. */
  pose?: TablePose;
  expectations?: readonly Pick<Expectation, "expected" | "withinCm" | "isMet">[];
  cloud?: readonly CloudRun[];
}

const MOST_WIDTH_PX = 1100;
const MOST_HEIGHT_PX = 760;
/** Room for the title and the legend, however narrow the table is. */
const LEAST_WIDTH_PX = 720;
const MARGIN_PX = { left: 48, right: 16, top: 44, bottom: 64 };
const TEXT_STYLE = `
text { font: 12px system-ui, sans-serif; fill: #475569 }
text.title { font-size: 16px; font-weight: 600; fill: #0f172a }
.legend .cloud { stroke-opacity: 1; stroke-width: 2 }`;

/** A whole run, with the robot where it ended. */
export function runScene(trace: Trace): TableScene {
  const { header: { config, seed }, truePose, believedPose, tickCount, end } = trace;
  return {
    config,
    title: `${config.name}${truePose ? `, seed ${seed}` : ""}${end ? `: ${endText(end)}` : ""}`,
    truePath: truePose ? pathOf(truePose) : undefined,
    believedPath: pathOf(believedPose),
    pose: tickCount > 0 ? poseAt(truePose ?? believedPose, tickCount - 1) : undefined,
    expectations: end?.expectations,
  };
}

/** The table to scale, with a run or a sweep on it, as a whole SVG file. */
export function tablePicture(scene: TableScene): string {
  const { config, truePath = [], believedPath = [], cloud = [], expectations = [], pose } = scene;
  const { map, startPose } = config.simulation;
  const cloudPoints = cloud.map(({ path, pose }) => path ?? [pose.xCm, pose.yCm]);
  const bounds = boundsOf(config, [truePath, believedPath, ...cloudPoints]);
  const { left, right, bottom, top } = bounds;
  const scale = Math.min(MOST_WIDTH_PX / (right - left), MOST_HEIGHT_PX / (top - bottom));
  const toX = (xCm: number): number => Math.round((MARGIN_PX.left + (xCm - left) * scale) * 10) / 10;
  const toY = (yCm: number): number => Math.round((MARGIN_PX.top + (top - yCm) * scale) * 10) / 10;
  const width = Math.max(LEAST_WIDTH_PX, Math.ceil(toX(right)) + MARGIN_PX.right);
  const height = Math.ceil(toY(bottom)) + MARGIN_PX.bottom;
  const stepCm = gridStepCm(bounds);
  const line = (style: string, data: string): string => data && `<path class="${style}" d="${data}"/>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
    ` style="max-width: 100%; height: auto">`,
    `<title>${escapeXml(scene.title)}</title>`,
    `<style>${TABLE_STYLE}${TEXT_STYLE}</style>`,
    `<rect width="100%" height="100%" fill="#f8fafc"/>`,
    `<text class="title" x="${MARGIN_PX.left}" y="28">${escapeXml(scene.title)}</text>`,
    `<g transform="translate(${toX(0)} ${toY(0)}) scale(${scale} ${-scale})">`,
    tableShapes(map, bounds),
    ...new Set(expectations.map((expectation) => goalShape(expectation, bounds))),
    `<g class="start" transform="${poseTransform(startPose)}">${robotShapes(config)}</g>`,
    cloudShapes(cloud),
    line("true", pathData(truePath)),
    line("believed", pathData(believedPath)),
    pose ? `<g class="robot" transform="${poseTransform(pose)}">${robotShapes(config)}</g>` : "",
    "</g>",
    ...multiples(stepCm, left, right).map((xCm) =>
      `<text x="${toX(xCm)}" y="${toY(bottom) + 12}" text-anchor="middle">${xCm}</text>`
    ),
    ...multiples(stepCm, bottom, top).map((yCm) =>
      `<text x="${MARGIN_PX.left - 4}" y="${toY(yCm) + 4}" text-anchor="end">${yCm}</text>`
    ),
    `<text x="${MARGIN_PX.left - 4}" y="${toY(bottom) + 12}" text-anchor="end">cm</text>`,
    `<g class="legend" transform="translate(${MARGIN_PX.left} ${height - 22})">${legend(scene)}</g>`,
    "</svg>\n",
  ].filter(Boolean).join("\n");
}

function legend({ config, truePath, believedPath, cloud, expectations = [] }: TableScene): string {
  const { map } = config.simulation;
  const stroke = (style: string, more = ""): string => `<path class="${style}" d="M0 0h24"${more}/>`;
  const patch = (style: string): string => `<rect class="${style}" y="-6" width="24" height="12"/>`;
  const hasWalls = map?.layers.some(({ segments }) => segments.some(({ kind }) => kind === "wall"));
  const entries: [isShown: unknown, label: string, shape: string][] = [
    [truePath, "true path", stroke("true")],
    [believedPath, "believed path", stroke("believed")],
    [cloud, "succeeded", stroke("cloud")],
    [cloud, "failed", stroke("cloud failed")],
    [expectations.some(({ isMet }) => isMet), "expected", patch("goal")],
    [expectations.some(({ isMet }) => !isMet), "missed", patch("goal failed")],
    [true, "start", `<g class="start">${patch("body")}</g>`],
    [hasWalls, "wall", stroke("wall", ' stroke-width="5"')],
    [map?.transitions.length, "ramp", patch("ramp")],
  ];
  let x = 0;
  return entries.filter(([isShown]) => isShown).map(([, label, shape]) => {
    const entry = `<g transform="translate(${x})">${shape}<text x="31" y="4">${label}</text></g>`;
    x += 48 + label.length * 6.5;
    return entry;
  }).join("");
}
