// The laptop's bundle goes into the robot's cache, under the key that the laptop's cache gave it.
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { statePath } from "../config/project_paths.ts";
import type { MissionBundle } from "../project/bundle.ts";

const cacheFile = (root: string): string => statePath(root, "cache", "missions.json");

export function bundleKeyOf(root: string): string {
  return JSON.parse(Deno.readTextFileSync(cacheFile(root))).key;
}

export function keepBundle(root: string, key: string, bundle: MissionBundle): void {
  writeFileAtomic(cacheFile(root), JSON.stringify({ key, bundle }), { durable: false });
}
