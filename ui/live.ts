import { type Handlers, LIVE_PATH, Peer } from "../host/server/peer.ts";

export type { Handlers, Peer };

/** Connects a page to the server that served it. `handlers` are what the server may call. */
export function connectLive(handlers: Handlers = {}): Promise<Peer> {
  const socket = new WebSocket(`ws://${location.host}${LIVE_PATH}`);
  const peer = new Peer(socket, handlers, (error) => reportError(error));
  return new Promise((resolve, reject) => {
    socket.addEventListener("open", () => resolve(peer));
    socket.addEventListener("close", () => reject(new Error("The host does not answer")));
  });
}
