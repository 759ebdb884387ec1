import { join } from "node:path";
import { readRegistry, requireProjectRoot } from "../project/registry.ts";
import { appFolders } from "./app_folders.ts";

interface RunningApp {
  title: string;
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
  const { data } = appFolders(running?.title ?? readRegistry(requireProjectRoot()).title);
  Deno.mkdirSync(data, { recursive: true, mode: 0o700 });
  return join(data, ...parts);
}

/** Sends a value to the screens that listen with `onBroadcast`. In a script, nobody does. */
export function broadcast(topic: string, value?: unknown): void {
  running?.broadcast(topic, value);
}
