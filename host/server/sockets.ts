// Other things than WebSockets for a peer to talk over.
import { ByteReader } from "../base/byte_reader.ts";
import type { PeerSocket } from "./peer.ts";
import { MAX_MESSAGE_BYTES, type WireMessage } from "./wire.ts";

/** The length in four bytes, then 1 for text or 0 for bytes. */
const FRAME_HEAD_BYTES = 5;

/** A socket made of two functions. Whoever makes it calls `deliver` with what arrives. */
export class PlainSocket implements PeerSocket {
  readonly OPEN = 1;
  readyState = 1;
  binaryType: BinaryType = "arraybuffer";
  #listeners: Record<string, (event: MessageEvent) => void> = {};

  constructor(readonly send: (message: WireMessage) => void, private onClose: () => void) {}

  addEventListener(type: "message" | "close", listener: (event: MessageEvent) => void): void {
    this.#listeners[type] = listener;
  }

  deliver(message: WireMessage): void {
    const data = typeof message === "string" ? message : message.buffer;
    if (this.readyState === this.OPEN) this.#listeners.message({ data } as MessageEvent);
  }

  close(): void {
    if (this.readyState !== this.OPEN) return;
    this.readyState = 3;
    this.onClose();
    this.#listeners.close?.({} as MessageEvent);
  }
}

/** Between two processes. `reader` may have read a greeting from the connection already. */
export function tcpSocket(
  connection: Deno.TcpConn,
  reader = new ByteReader(connection.readable),
): PeerSocket {
  connection.setNoDelay(true);
  let written = Promise.resolve();
  const socket = new PlainSocket((message) => {
    const body = typeof message === "string" ? new TextEncoder().encode(message) : message;
    const frame = new Uint8Array(FRAME_HEAD_BYTES + body.length);
    new DataView(frame.buffer).setUint32(0, body.length);
    frame[4] = Number(typeof message === "string");
    frame.set(body, FRAME_HEAD_BYTES);
    written = written.then(async () => {
      for (let sent = 0; sent < frame.length;) sent += await connection.write(frame.subarray(sent));
    }).catch(() => socket.close());
  }, () => reader.cancel());

  (async () => {
    for (let head; (head = await reader.bytes(FRAME_HEAD_BYTES));) {
      const length = new DataView(head.buffer).getUint32(0);
      const body = length <= MAX_MESSAGE_BYTES && await reader.bytes(length);
      if (!body) break;
      socket.deliver(head[4] ? new TextDecoder().decode(body) : body);
    }
    socket.close();
  })();
  return socket;
}
