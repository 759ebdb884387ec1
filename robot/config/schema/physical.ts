import { problemsOf, UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { suggestName } from "../../../host/base/suggest.ts";
import { Field, NOT_NEGATIVE, REQUIRED } from "../field.ts";
import { loadTableMapData, parseFtmap } from "../ftmap.ts";
import { BUILT_IN_TABLES, missingMapFix } from "../scenes.ts";
import type { BodyOffset, PhysicalConfig, SimulationConfig, TableMapData, TablePose } from "../types.ts";
import { nodesAlong, plainValue, resolveUserPath } from "../yaml_tree.ts";
import type { Hardware } from "./definitions.ts";

export interface MapFiles {
  root: string;
  /** Gains the path of each map that is read. */
  files: string[];
}

export function readPhysical(section: Field, hardware: Hardware, maps: MapFiles): PhysicalConfig {
  const widthCm = section.get("width_cm").number(0, NOT_NEGATIVE);
  const lengthCm = section.get("length_cm").number(0, NOT_NEGATIVE);
  const hasBody = widthCm > 0 && lengthCm > 0;
  // The file measures from the rear left corner, and the runtime from the centre.
  const offsetOf = (point: Field): BodyOffset => ({
    forwardCm: roundOffset(point.get("y_cm").number(lengthCm / 2) - lengthCm / 2),
    strafeCm: roundOffset(widthCm / 2 - point.get("x_cm").number(widthCm / 2)),
  });
  const rotationCenter = offsetOf(section.get("rotation_center"));
  section.get("rotation_center").checkKeys();
  const sensors = section.get("sensors").items().flatMap((entry) => {
    const name = entry.get("name").text(REQUIRED);
    const position = { ...offsetOf(entry), clearanceCm: entry.get("clearance_cm").number(0) };
    entry.checkKeys();
    return isPlaced(entry, name, hardware) ? [[name, position] as const] : [];
  });
  if (sensors.length > 0 && (widthCm === 0 || lengthCm === 0)) {
    section.get("sensors").warn("The sensor positions have no effect", {
      fix: "Give width_cm and length_cm.",
    });
  }
  const physical = {
    widthCm,
    lengthCm,
    rotationCenter: hasBody ? rotationCenter : { forwardCm: 0, strafeCm: 0 },
    sensors: Object.fromEntries(hasBody ? sensors : []),
    startPose: readPose(section.get("start_pose")),
    tableMap: readMap(section.get("table_map"), maps),
  };
  section.checkKeys();
  return physical;
}

export function readSimulation(section: Field, physical: PhysicalConfig, maps: MapFiles): SimulationConfig {
  const others = section.entries().filter(({ key }) => key !== "scene" && key !== "start_pose");
  const layer = section.get("start_pose").get("layer");
  if (layer.isGiven) others.push(new Field(layer.node, section.findings, "start_layer"));
  return {
    map: readMap(section.get("scene"), maps) ?? physical.tableMap,
    startPose: section.get("start_pose").isGiven ? readPose(section.get("start_pose")) : physical.startPose,
    settings: Object.fromEntries(others.map(({ key, node }) => [key, plainValue(node!)])),
  };
}

function roundOffset(cm: number): number {
  return Number(cm.toFixed(4)) + 0;
}

function isPlaced(entry: Field, name: string, { types, section }: Hardware): boolean {
  if (!types.has(name)) {
    const message = `There is no definition named "${name}", so this position is skipped`;
    if (!section.isExcused) entry.get("name").warn(message, { fix: suggestName(name, types.keys()) });
    return false;
  }
  if (entry.get("x_cm").isGiven && entry.get("y_cm").isGiven) return true;
  entry.warn(`The position of ${name} is skipped`, { fix: "Give both x_cm and y_cm." });
  return false;
}

function readPose(field: Field): TablePose {
  const [xCm, yCm, headingDeg] = ["x_cm", "y_cm", "theta_deg"].map((key) => field.get(key).number(0));
  field.checkKeys();
  return { xCm, yCm, headingDeg };
}

function readMap(field: Field, { root, files }: MapFiles): TableMapData | null {
  if (!field.isGiven) return null;
  try {
    if (field.node!.value instanceof Map) {
      return parseFtmap(plainValue(field.node!), (path) => nodesAlong(field.node!, path).at(-1)!.at);
    }
    const written = field.text(REQUIRED);
    const builtIn = BUILT_IN_TABLES.get(written);
    if (builtIn) return builtIn();
    const path = resolveUserPath(root, written);
    if (!written.includes("\0") && statOrNull(path)?.isFile) {
      files.push(path);
      return loadTableMapData(path);
    }
    field.error(`Cannot find the table map "${written}"`, { fix: missingMapFix(written) });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    field.findings.problems.push(...problemsOf(error));
  }
  return null;
}
