// What the host and the process of its server code say to each other.
import type { TrayOptions } from "../tray/tray.ts";

/** Holds a `ServerStart` as JSON. */
export const START_VARIABLE = "DENKIT_VIS_SERVER";
/** A field that an error gets for the way to the host, since the live channel leaves stacks behind. */
export const STACK_FIELD = "serverStack";

export interface ServerStart {
  /** Where the host waits on loopback for a connection that begins with `secret` and a line end. */
  port: number;
  secret: string;
  dataFolder: string;
  inspectPort?: number;
}

/** A large result comes packed, so that the host passes it to the page without reading it. */
export type CallResult = { value: unknown } | { packed: Uint8Array };

/** What the host may call. */
export interface ServerCalls {
  /** Imports a module, and runs the start hooks that this brings. */
  load(url: string): Promise<void>;
  call(url: string, file: string, name: string, args: unknown[]): Promise<CallResult>;
  cancelWork(): void;
  /** Runs the stop hooks, and exits. */
  stop(): Promise<void>;
}

/** What server code may call. */
export interface CallsFromServer {
  broadcast(topic: string, value: unknown): void;
  /** An error that no call was waiting for. */
  stray(message: string, stack: string): void;
  showTray(options: TrayOptions): Promise<boolean>;
}

export function exportedFunction(
  exports: object,
  file: string,
  name: string,
): (...args: unknown[]) => unknown {
  const found = Object.hasOwn(exports, name) ? Reflect.get(exports, name) : undefined;
  if (typeof found === "function") return found;
  throw new TypeError(`${file} exports no function named ${name}`);
}
