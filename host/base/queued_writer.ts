interface Sink {
  write(bytes: Uint8Array): Promise<number>;
}

const MOST_WAITING_CHARACTERS = 4_000_000;

export function sinkOf(stream: WritableStream<Uint8Array> | WritableStreamDefaultWriter<Uint8Array>): Sink {
  const writer = "getWriter" in stream ? stream.getWriter() : stream;
  return { write: (bytes) => writer.write(bytes).then(() => bytes.length) };
}

/** Writes text in order, without ever waiting for a reader that is slow, stopped or gone. */
export class QueuedWriter {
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
      await writeAllAsync(this.sink, bytes).catch(() => this.isBroken = true);
    }
    this.writing = undefined;
  }
}

export async function writeAllAsync(sink: Sink, bytes: Uint8Array): Promise<void> {
  for (let written = 0; written < bytes.length;) written += await sink.write(bytes.subarray(written));
}
