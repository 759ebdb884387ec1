// What server code knows of the app that it is part of. Each of its threads has a copy.
import { join } from "node:path";
import { readRegistry, requireProjectRoot } from "../project/registry.ts";
import { appFolders, projectInstance } from "./app_folders.ts";
import { prepareProjectData } from "./project_data.ts";

type Relay = (topic: string, value: unknown) => void;

const WORKER_CHANNEL = "vis broadcasts";

let ownData: string | undefined;
let relay: Relay | undefined;
let workerChannel: BroadcastChannel | undefined;

export function setDataFolder(folder: string | undefined): void {
  ownData = folder;
}

export function relayBroadcasts(to: Relay): void {
  relay = to;
}

/** Passes on what the author's own workers broadcast. */
export function hearWorkers(): void {
  new BroadcastChannel(WORKER_CHANNEL).onmessage = ({ data }) => broadcast(data.topic, data.value);
}

/**
 * A path in the app's folder for this user's data. The folder exists, and outlives upgrades.
 *
 * @example `await Deno.readTextFile(dataFolder("orders.json"))`
 */
export function dataFolder(...parts: string[]): string {
  const data = ownData ?? projectDataFolder();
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
  if (relay) return relay(topic, value);
  if (ownData === undefined) return;
  (workerChannel ??= new BroadcastChannel(WORKER_CHANNEL)).postMessage({ topic, value });
}
