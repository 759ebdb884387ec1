// The way to a run from other processes: a Unix socket in a folder that only its user can enter.
import { join } from "node:path";
import { statOrNull } from "../../../host/base/files.ts";
import { cacheFolder } from "../../../host/base/user_folders.ts";
import { closeDescriptor, keepFromChildren, openInheritable } from "./posix.ts";

const socketFolder = (): string => join(cacheFolder(), "supervisor");

/** One for each library file, as the hardware lock is. */
function socketOf(library: string): { path: string } & Disposable {
  const { dev, ino } = Deno.statSync(library);
  // A socket's path has 107 bytes at most, and the folder's may have more.
  const folder = openInheritable(socketFolder());
  keepFromChildren(folder);
  return {
    path: `/proc/self/fd/${folder}/${dev}-${ino}.sock`,
    [Symbol.dispose]: () => closeDescriptor(folder),
  };
}

/** Only for the holder of the hardware lock, who must stop listening before giving that up. */
export function listenForControl(library: string, onConnection: (connection: Deno.Conn) => void): Disposable {
  Deno.mkdirSync(socketFolder(), { recursive: true });
  Deno.chmodSync(socketFolder(), 0o700);
  const socket = socketOf(library);
  if (statOrNull(socket.path)) Deno.removeSync(socket.path);
  const listener = Deno.listen({ transport: "unix", path: socket.path });
  void (async () => {
    for await (const connection of listener) onConnection(connection);
  })();
  return {
    [Symbol.dispose]() {
      listener.close();
      if (statOrNull(socket.path)) Deno.removeSync(socket.path);
      socket[Symbol.dispose]();
    },
  };
}

/** Null where no run of this user's is on. */
export async function connectForControl(library: string): Promise<Deno.Conn | null> {
  if (!statOrNull(socketFolder())) return null;
  using socket = socketOf(library);
  try {
    return await Deno.connect({ transport: "unix", path: socket.path });
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.ConnectionRefused) return null;
    throw error;
  }
}
