// One host for each app. The operating system's file lock decides, since it ends with its process however
// that ends: no process id or leftover file is ever trusted.
import { writeFileAtomic } from "../base/atomic_write.ts";
import { discard } from "../base/files.ts";
import { appFolders } from "./app_folders.ts";
import type { HostRequest } from "./protocol.ts";

export const IPC_PATH = "/ipc";
const ANSWER_LIMIT_MS = 15_000;

/** `host.json`, which only its user can read. */
export interface HostAddress {
  version: 1;
  pid: number;
  origin: string;
  token: string;
  folder: string;
  /** The address to open, where the host has no window. */
  shownUrl?: string;
}

export interface InstanceLock {
  publish(address: HostAddress): void;
  release(): void;
}

/** Makes this process the app's host, unless there is one. */
export function claimInstance(instance: string): InstanceLock | undefined {
  const { root, lockFile, addressFile } = appFolders(instance);
  Deno.mkdirSync(root, { recursive: true, mode: 0o700 });
  const file = Deno.openSync(lockFile, { create: true, write: true });
  if (!file.tryLockSync(true)) return void file.close();
  discard(addressFile);
  return {
    publish: (address) =>
      writeFileAtomic(addressFile, JSON.stringify(address), { mode: 0o600, durable: false }),
    release() {
      discard(addressFile);
      file.close();
    },
  };
}

export function isHostRunning(instance: string): boolean {
  try {
    using file = Deno.openSync(appFolders(instance).lockFile);
    return !file.tryLockSync(false);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

/** The running host's address. There is none for a moment while it starts and while it stops. */
export function readHostAddress(instance: string): HostAddress | undefined {
  try {
    return isHostRunning(instance)
      ? JSON.parse(Deno.readTextFileSync(appFolders(instance).addressFile))
      : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the host did what was asked, or undefined where it did not answer. */
export async function askHost(
  { origin, token }: HostAddress,
  request: HostRequest,
): Promise<boolean | undefined> {
  // Not `fetch`, which would hand the token to the user's HTTP proxy.
  const { request: post } = await import("node:http");
  return new Promise((resolve) => {
    const options = { method: "POST", headers: { authorization: `Bearer ${token}` }, agent: false };
    const call = post(origin + IPC_PATH, options, (response) => {
      response.resume();
      resolve(response.statusCode === 200 ? true : response.statusCode === 409 ? false : undefined);
    });
    call.setTimeout(ANSWER_LIMIT_MS, () => call.destroy());
    call.on("error", () => resolve(undefined)).on("close", () => resolve(undefined)).end(
      JSON.stringify(request),
    );
  });
}
