import { resolve } from "node:path";
import { nearestName } from "../../host/base/suggest.ts";
import { botball2026, BOTBALL_2026 } from "./botball_2026.ts";
import { loadTableMapData } from "./ftmap.ts";
import type { TableMapData } from "./types.ts";

export const BUILT_IN_TABLES: ReadonlyMap<string, () => TableMapData> = new Map([[
  BOTBALL_2026,
  botball2026,
]]);

/** A built-in table by its name, or a map file by its path from `folder`. */
export function loadScene(name: string, folder = "."): TableMapData {
  return BUILT_IN_TABLES.get(name)?.() ?? loadTableMapData(resolve(folder, name), missingMapFix(name));
}

export function missingMapFix(written: string): string {
  const near = nearestName(written, BUILT_IN_TABLES.keys());
  if (near) return `Did you mean "${near}"?`;
  return `Give the path of an .ftmap file, such as config/table.ftmap, or the built-in ${BOTBALL_2026}.`;
}
