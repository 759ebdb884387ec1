import { join } from "node:path";
import { readRegistry, requireProjectRoot } from "../project/registry.ts";
import { appFolders, projectInstance } from "./app_folders.ts";
import { prepareProjectData } from "./project_data.ts";

interface RunningApp {
  dataFolder: string;
  broadcast(topic: string, value: unknown): void;
}

let running: RunningApp | undefined;

/** Tells server code which app it is part of. */
export function setRunningApp(app: RunningApp): void {
  running = app;
}

/**
 * A path in the app's folder for this user's data. The folder exists, and outlives upgrades.
 *
 * @example `await Deno.readTextFile(dataFolder("orders.json"))`
 */
export function dataFolder(...parts: string[]): string {
  const data = running?.dataFolder ?? projectDataFolder();
  Deno.mkdirSync(data, { recursive: true, mode: 0o700 });
  return join(data, ...parts);
}

function projectDataFolder(): string {
  const { title } = readRegistry(requireProjectRoot());
  prepareProjectData(title);
  return appFolders(projectInstance(title)).data;
}

/** Sends a value to the screens that listen with `onBroadcast`. In a script, nobody does. */
export function broadcast(topic: string, value?: unknown): void {
  running?.broadcast(topic, value);
}
