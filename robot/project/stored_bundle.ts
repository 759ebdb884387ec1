// The file of the last bundle. The laptop's bundle goes into the robot's, under the key that it has here.
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { statePath } from "../config/project_paths.ts";
import type { MissionBundle } from "./bundle.ts";

const cacheFile = (root: string): string => statePath(root, "cache", "missions.json");

export function readStoredBundle(root: string): { key: string; bundle: MissionBundle } {
  return JSON.parse(Deno.readTextFileSync(cacheFile(root)));
}

export function keepBundle(root: string, key: string, bundle: MissionBundle): void {
  writeFileAtomic(cacheFile(root), JSON.stringify({ key, bundle }), { durable: false });
}
