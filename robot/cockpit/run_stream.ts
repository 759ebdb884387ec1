import { joinBytes } from "../record/recording/chunks.ts";
import type { ShownRun } from "./protocol.ts";

/** Well below what one message to the page can hold. */
const MOST_BYTES_AT_ONCE = 16 * 2 ** 20;

let lastId = 0;

/** The recording of the run that the cockpit shows, as far as it has come. */
export class RunStream {
  readonly info: ShownRun;
  partner: RunStream | undefined;
  private readonly parts: Uint8Array[] = [];

  constructor(source: ShownRun["source"], name: string | null = null) {
    this.info = { id: ++lastId, source, name, isLive: source !== "folder", byteCount: 0 };
  }

  push(bytes: Uint8Array): void {
    this.parts.push(bytes);
    this.info.byteCount += bytes.length;
  }

  pushPartner(bytes: Uint8Array): void {
    this.partner ??= new RunStream(this.info.source);
    this.info.partner = this.partner.info;
    this.partner.push(bytes);
  }

  read(fromByte: number): Uint8Array {
    // From the end, since a page that follows a live run only lacks the last parts.
    let index = this.parts.length;
    let start = this.info.byteCount;
    while (index > 0 && start > fromByte) start -= this.parts[--index].length;
    return joinBytes(this.parts.slice(index)).subarray(
      fromByte - start,
      fromByte - start + MOST_BYTES_AT_ONCE,
    );
  }
}
