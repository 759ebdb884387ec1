import type { Note } from "../../record/recording/format.ts";
import { MessageParser, toLine } from "../../../host/base/json_lines.ts";
import type { SentByMission, ToMission } from "../supervisor/messages.ts";
import {
  monotonicMs,
  openInheritable,
  readSome,
  sleepUntil,
  takeStream,
  waitToRead,
  writeSome,
} from "../supervisor/posix.ts";
import { type Ring, RingWriter } from "../supervisor/ring.ts";

const READ_BYTES = 2 ** 16;
/** Beyond this many bytes that the supervisor has not taken, what can be spared is left out. */
const MOST_WAITING_BYTES = 2 ** 20;
const RETRY_MS = 1;
const BELL = new Uint8Array(1);
const NONE: readonly ToMission[] = [];

/** The mission process's ways to and from its supervisor. It never blocks a tick, however slow that is. */
export class Uplink {
  isClosed = false;
  // Whatever else reads standard input finds it empty, and what else is printed goes to standard error.
  private readonly input = takeStream(0, openInheritable("/dev/null"));
  private readonly bell = takeStream(1, 2);
  private readonly readBuffer = new Uint8Array(READ_BYTES);
  private readonly parser = new MessageParser<ToMission>();
  private readonly writer: RingWriter;
  private early: ToMission[] = [];

  constructor(ring: Ring) {
    this.writer = new RingWriter(ring);
  }

  get isBehind(): boolean {
    return this.writer.waitingLength > MOST_WAITING_BYTES;
  }

  /** Blocks until the first message. Undefined if the supervisor goes away first. */
  awaitJob(): ToMission | undefined {
    while (this.early.length === 0 && !this.isClosed) {
      waitToRead(this.input);
      this.listen();
    }
    return this.early.shift();
  }

  /** Keeps what has come for `receive`, and notices if the supervisor has died. */
  listen(): void {
    const count = readSome(this.input, this.readBuffer);
    if (count === 0) this.isClosed = true;
    if (count > 0) this.early.push(...this.parser.push(this.readBuffer.subarray(0, count)));
  }

  receive(): readonly ToMission[] {
    this.listen();
    return this.early.length === 0 ? NONE : this.early.splice(0);
  }

  /** The supervisor finds it within a few ticks, even if this process blocks or dies meanwhile. */
  send(message: SentByMission): void {
    this.writer.write(toLine(message));
  }

  /** Also wakes the supervisor, which can cost this tick half a millisecond. */
  sendAtOnce(message: SentByMission): void {
    this.send(message);
    writeSome(this.bell, BELL);
  }

  sendChunk(notes: Note[], rows: Int16Array): void {
    this.writer.write(new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength));
    this.send({ type: "recorded", notes });
  }

  /** Sends on what has not fitted so far. False if some is still left. */
  flush(): boolean {
    if (this.writer.flush()) return true;
    writeSome(this.bell, BELL);
    return false;
  }

  /** Blocks until the supervisor can have all of it, or is gone. */
  sendLast(message: SentByMission): void {
    this.send(message);
    while (!this.flush() && !this.isClosed) {
      sleepUntil(monotonicMs() + RETRY_MS);
      this.listen();
    }
    writeSome(this.bell, BELL);
  }
}
