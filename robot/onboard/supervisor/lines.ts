// JSON messages, one a line, over pipes and sockets.

interface Sink {
  write(bytes: Uint8Array): Promise<number>;
}

const MOST_WAITING_CHARACTERS = 4_000_000;

export function toLine(message: object): string {
  return `${JSON.stringify(message)}\n`;
}

/** Turns bytes, cut anywhere, back into messages. A line that is none is skipped. */
export class MessageParser<Message> {
  private readonly decoder = new TextDecoder();
  private unfinished = "";

  push(bytes: Uint8Array): Message[] {
    const lines = this.decoder.decode(bytes, { stream: true }).split("\n");
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop()!;
    return lines.flatMap((line) => {
      try {
        return line.startsWith("{") ? [JSON.parse(line)] : [];
      } catch {
        return [];
      }
    });
  }
}

/** The messages of a stream, until it ends or breaks. */
export async function* messagesOf<Message>(stream: ReadableStream<Uint8Array>): AsyncGenerator<Message> {
  const parser = new MessageParser<Message>();
  const reader = stream.getReader();
  while (true) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (!value) return;
    yield* parser.push(value);
  }
}

export function sinkOf(stream: WritableStream<Uint8Array>): Sink {
  const writer = stream.getWriter();
  return { write: (bytes) => writer.write(bytes).then(() => bytes.length) };
}

/** Writes text in order, without ever waiting for a reader that is slow, stopped or gone. */
export class Outlet {
  isBroken = false;
  private waiting: { text: string; kind?: string }[] = [];
  private characters = 0;
  private writing: Promise<void> | undefined;

  constructor(private readonly sink: Sink) {}

  /** Whether the reader is so far behind that what can be spared should be left out. */
  get isBehind(): boolean {
    return this.characters > MOST_WAITING_CHARACTERS;
  }

  /** Text with a `kind` replaces any of that kind that is still waiting. */
  write(text: string, kind?: string): void {
    if (this.isBroken) return;
    const outdated = kind ? this.waiting.findLastIndex((each) => each.kind === kind) : -1;
    if (outdated >= 0) this.characters -= this.waiting.splice(outdated, 1)[0].text.length;
    this.waiting.push({ text, kind });
    this.characters += text.length;
    this.writing ??= this.drain();
  }

  /** Resolves when all is written, or never can be. */
  async flushed(): Promise<void> {
    await this.writing;
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      const bytes = new TextEncoder().encode(this.waiting.map(({ text }) => text).join(""));
      this.waiting = [];
      this.characters = 0;
      await writeAll(this.sink, bytes).catch(() => this.isBroken = true);
    }
    this.writing = undefined;
  }
}

export async function writeAll(sink: Sink, bytes: Uint8Array): Promise<void> {
  for (let written = 0; written < bytes.length;) written += await sink.write(bytes.subarray(written));
}
