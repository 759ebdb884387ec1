// The plain TCP port of VIStk: one UTF-8 message for each connection, and no answer.
import { messageOf, printWarning } from "../base/errors.ts";
import { discard, textOrNull } from "../base/files.ts";
import { writeAllAsync } from "../base/queued_writer.ts";
import { portFile } from "./app_folders.ts";
import type { HostRequest } from "./protocol.ts";

const QUIT_MESSAGE = "__VIS_QUIT__";
export const CLOSE_PREFIX = "__VIS_CLOSE__:";

const MAX_MESSAGE_BYTES = 1024;
const MAX_CONNECTIONS = 64;
const TIME_LIMIT_MS = 2000;

/** Sends a screen's name, `__VIS_CLOSE__:<Screen>` or `__VIS_QUIT__`. False where no host listens. */
export async function sendToHost(title: string, message: string): Promise<boolean> {
  try {
    const port = Number(await Deno.readTextFile(portFile(title)));
    if (!Number.isInteger(port) || port < 1 || port > 65535) return false;
    using connection = await Deno.connect({ hostname: "127.0.0.1", port });
    await writeAllAsync(connection, new TextEncoder().encode(message));
    return true;
  } catch {
    return false;
  }
}

/** What a message asks for, if it is exactly one of the known ones. `echo` may add a line end. */
export function parseMessage(text: string, screenNames: string[]): HostRequest | undefined {
  const message = text.replace(/\r?\n$/, "");
  if (message === QUIT_MESSAGE) return { action: "quit" };
  const isClose = message.startsWith(CLOSE_PREFIX);
  const screen = isClose ? message.slice(CLOSE_PREFIX.length) : message;
  if (!screenNames.includes(screen)) return undefined;
  return isClose ? { action: "close", screen } : { action: "open", screen, args: [] };
}

/** Listens on loopback and writes the port file. Gives the function that undoes both. */
export function listenForMessages(file: string, onMessage: (text: string) => void): () => void {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const port = String(listener.addr.port);
  writePortFile(file, port);
  const connections = new Set<Deno.Conn>();
  const drop = (connection: Deno.Conn) => connections.delete(connection) && connection.close();

  async function receive(connection: Deno.Conn): Promise<void> {
    // The oldest gives way, so that idle connections cannot lock out a real sender.
    if (connections.size >= MAX_CONNECTIONS) drop(connections.values().next().value!);
    connections.add(connection);
    const text = await readMessage(connection).catch(() => undefined);
    drop(connection);
    if (text !== undefined) onMessage(text);
  }

  (async () => {
    for await (const connection of listener) receive(connection);
  })().catch((error) => printWarning({ message: `The IPC port has closed: ${messageOf(error)}` }));

  return () => {
    // The project and the installed app share this file, and the other may have started since.
    if (textOrNull(file) === port) discard(file);
    listener.close();
    connections.forEach(drop);
  };
}

/** What came until the sender closed, or until the time was up: a plain `nc` waits for this side to close. */
async function readMessage(connection: Deno.Conn): Promise<string | undefined> {
  const buffer = new Uint8Array(MAX_MESSAGE_BYTES + 1);
  const timeUp = Promise.withResolvers<null>();
  const timer = setTimeout(() => timeUp.resolve(null), TIME_LIMIT_MS);
  try {
    for (let length = 0; length < buffer.length;) {
      const count = await Promise.race([connection.read(buffer.subarray(length)), timeUp.promise]);
      if (count === null) return new TextDecoder().decode(buffer.subarray(0, length));
      length += count;
    }
  } finally {
    clearTimeout(timer);
  }
}

// The temp folder is shared, so what lies there may be another user's link. A rename replaces it unfollowed.
function writePortFile(file: string, port: string): void {
  const temporary = `${file}.${crypto.randomUUID()}`;
  try {
    Deno.writeTextFileSync(temporary, port, { createNew: true, mode: 0o600 });
    Deno.renameSync(temporary, file);
  } catch (error) {
    discard(temporary);
    printWarning({ message: `Scripts cannot reach this host through ${file}`, why: messageOf(error) });
  }
}

/** What a second launch asks for, as JSON. */
export function parseRequest(body: string): HostRequest | undefined {
  try {
    const { action, screen, args = [], force } = JSON.parse(body);
    if (action === "quit") return { action, force: force === true };
    if (action === "close" && typeof screen === "string") return { action, screen };
    const isOpen = action === "open" && (screen === undefined || typeof screen === "string");
    return isOpen && Array.isArray(args) ? { action, screen, args: args.map(String) } : undefined;
  } catch {
    return undefined;
  }
}
