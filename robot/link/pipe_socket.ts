// Messages over a pair of pipes. A frame is four bytes of length, one of kind, and the message.
// Before each message goes a heartbeat that holds its checksum, which an end of the first release skips.
import { MAX_MESSAGE_BYTES, type WireMessage } from "../../host/server/wire.ts";
import { checksumOf } from "../../host/base/checksum.ts";
import type { ByteReader } from "../../host/base/byte_reader.ts";

const HEADER_BYTES = 5;
const CHECKSUM_BYTES = 4;
const [HEARTBEAT, TEXT, BINARY] = [0, 1, 2];
const HEARTBEAT_MS = 500;
/** Less than this in a beat, and no whole frame: those are heartbeats, taken for the body of a garbled frame. */
const LEAST_BYTES_OF_PROGRESS = 4 * HEADER_BYTES;

/** Looks like a WebSocket to a `Peer`, and closes when the other end falls silent. */
export class PipeSocket {
  readonly OPEN = 1;
  readyState = this.OPEN;
  binaryType: BinaryType = "arraybuffer";
  /** How long the other end may be silent. A dead Wi-Fi link gives no other sign. */
  mostSilenceS: number;
  fellSilent = false;
  #events = new EventTarget();
  #writer: WritableStreamDefaultWriter<Uint8Array>;
  #timer: ReturnType<typeof setInterval>;
  #unsentBytes = 0;
  #bytesAtLastBeat = 0;
  #silentBeats = 0;

  constructor(private reader: ByteReader, output: WritableStream<Uint8Array>, mostSilenceS: number) {
    this.mostSilenceS = mostSilenceS;
    this.#writer = output.getWriter();
    this.#timer = setInterval(() => this.#beat(), HEARTBEAT_MS);
    this.#receive().finally(() => this.close());
  }

  addEventListener(type: "message" | "close", listener: (event: MessageEvent) => void): void {
    this.#events.addEventListener(type, listener as EventListener);
  }

  send(message: WireMessage): void {
    if (typeof message === "string") this.#write(TEXT, new TextEncoder().encode(message));
    else this.#write(BINARY, message);
  }

  close(): void {
    if (this.readyState !== this.OPEN) return;
    this.readyState = 0;
    clearInterval(this.#timer);
    this.#writer.close().catch(() => {});
    this.reader.cancel();
    this.#events.dispatchEvent(new Event("close"));
  }

  #write(kind: number, body: Uint8Array): void {
    const start = kind === HEARTBEAT ? 0 : HEADER_BYTES + CHECKSUM_BYTES;
    const frame = new Uint8Array(start + HEADER_BYTES + body.length);
    const view = new DataView(frame.buffer);
    if (start > 0) {
      view.setUint32(0, CHECKSUM_BYTES);
      view.setInt32(HEADER_BYTES, checksumOf(body) ^ kind);
    }
    view.setUint32(start, body.length);
    frame[start + 4] = kind;
    frame.set(body, start + HEADER_BYTES);
    this.#unsentBytes += frame.length;
    this.#writer.write(frame).then(() => this.#unsentBytes -= frame.length, () => this.close());
  }

  async #receive(): Promise<void> {
    let checksum: number | undefined;
    for (let header; (header = await this.reader.bytes(HEADER_BYTES));) {
      const [length, kind] = [new DataView(header.buffer).getUint32(0), header[4]];
      if (length > MAX_MESSAGE_BYTES || kind > BINARY) return;
      const body = await this.reader.bytes(length);
      if (!body) return;
      this.#silentBeats = -1;
      // ssh delivers what it is given, but something else on the robot may have printed into the same pipe.
      if (checksum !== undefined && checksum !== (checksumOf(body) ^ kind)) return;
      checksum = kind === HEARTBEAT && length === CHECKSUM_BYTES
        ? new DataView(body.buffer).getInt32(0)
        : undefined;
      if (kind === HEARTBEAT) continue;
      const data = kind === TEXT ? new TextDecoder().decode(body) : body.buffer;
      this.#events.dispatchEvent(new MessageEvent("message", { data }));
    }
  }

  // Beats are counted, not seconds, so that a pause of our own is not blamed on the other end.
  #beat(): void {
    if (this.#unsentBytes === 0) this.#write(HEARTBEAT, new Uint8Array());
    const isMoving = this.reader.receivedBytes - this.#bytesAtLastBeat >= LEAST_BYTES_OF_PROGRESS;
    this.#silentBeats = isMoving ? 0 : this.#silentBeats + 1;
    this.#bytesAtLastBeat = this.reader.receivedBytes;
    if (this.#silentBeats * HEARTBEAT_MS < this.mostSilenceS * 1000) return;
    this.fellSilent = true;
    this.close();
  }
}
