import { MessageParser, toLine } from "../lines.ts";
import type { FromMission, ToMission } from "../messages.ts";
import { openInheritable, readSome, Ready, takeStream, waitUntil, writeSome } from "../posix.ts";

const READ_BYTES = 2 ** 16;
/** Beyond this many bytes that the supervisor has not taken, what can be spared is left out. */
const MOST_WAITING_BYTES = 2 ** 20;
/** These leave at once, since they are all that tells of code that goes on to block. */
const PROMPT_MESSAGES_PER_TICK = 4;
const NONE: readonly ToMission[] = [];

/** The mission process's pipes to its supervisor. It never blocks a tick, however slow the supervisor is. */
export class Uplink {
  isClosed = false;
  // Whatever else reads standard input finds it empty, and what else is printed goes to standard error.
  private readonly input = takeStream(0, openInheritable("/dev/null"));
  private readonly output = takeStream(1, 2);
  private readonly readBuffer = new Uint8Array(READ_BYTES);
  private readonly parser = new MessageParser<ToMission>();
  private readonly encoder = new TextEncoder();
  private unsentText = "";
  private unsentBytes = new Uint8Array(0);
  private promptMessages = 0;
  private early: ToMission[] = [];

  get isBehind(): boolean {
    return this.unsentText.length + this.unsentBytes.length > MOST_WAITING_BYTES;
  }

  /** Blocks until the first message. Undefined if the supervisor goes away first. */
  awaitJob(): ToMission | undefined {
    while (this.early.length === 0 && !this.isClosed) {
      waitUntil(this.input, Ready.TO_READ);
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

  /** It leaves with the next `flush`. */
  send(message: FromMission): void {
    this.unsentText += toLine(message);
  }

  sendPromptly(message: FromMission): void {
    this.send(message);
    if (this.promptMessages++ < PROMPT_MESSAGES_PER_TICK) this.writeWhatFits();
  }

  flush(): void {
    this.promptMessages = 0;
    this.writeWhatFits();
  }

  /** Blocks until the supervisor has all of it, or is gone. */
  sendLast(message: FromMission): void {
    this.send(message);
    while (!this.writeWhatFits() && !this.isClosed) {
      waitUntil(this.output, Ready.TO_WRITE);
      this.listen();
    }
  }

  private writeWhatFits(): boolean {
    while (this.unsentBytes.length > 0 || this.unsentText) {
      if (this.unsentBytes.length === 0) {
        this.unsentBytes = this.encoder.encode(this.unsentText);
        this.unsentText = "";
      }
      const count = writeSome(this.output, this.unsentBytes);
      if (count <= 0) return false;
      this.unsentBytes = this.unsentBytes.subarray(count);
    }
    return true;
  }
}
