// JSON objects, one a line, in files and over pipes and sockets.
import { QueuedWriter } from "./queued_writer.ts";

export function toLine(message: object): string {
  return `${JSON.stringify(message)}\n`;
}

/** The object on a line, if it holds one. */
export function parseLine<Message>(line: string): Message | undefined {
  try {
    return line.startsWith("{") ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}

/** Turns bytes, cut anywhere, into lines. Of a longer line than `mostCharacters`, only that much is kept. */
export class LineSplitter {
  /** The line that has begun, and not yet ended. */
  unfinished = "";
  private readonly decoder = new TextDecoder();

  constructor(private readonly mostCharacters: number = Infinity) {}

  push(bytes: Uint8Array): string[] {
    const lines = this.decoder.decode(bytes, { stream: true }).split("\n");
    lines[0] = this.unfinished + lines[0];
    const cut = lines.map((line) =>
      line.length > this.mostCharacters ? line.slice(0, this.mostCharacters) : line
    );
    this.unfinished = cut.pop()!;
    return cut;
  }
}

/** Turns bytes, cut anywhere, back into messages. A line that is none is skipped. */
export class MessageParser<Message> {
  private readonly lines = new LineSplitter();

  push(bytes: Uint8Array): Message[] {
    return this.lines.push(bytes).flatMap((line) => parseLine<Message>(line) ?? []);
  }

  /** At the end of a file: its last message, if that is whole but lacks its line break. */
  takeLast(): Message[] {
    const message = parseLine<Message>(this.lines.unfinished);
    if (message) this.lines.unfinished = "";
    return message ? [message] : [];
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

/** Any JSON values, both ways over a socket. */
export class JsonLines {
  private readonly writer: QueuedWriter;

  constructor(private readonly connection: Deno.Conn) {
    this.writer = new QueuedWriter(connection);
  }

  /** Resolves when the other end has gone, however it went. */
  async receive(onValue: (value: unknown) => void): Promise<void> {
    try {
      for await (const { value } of messagesOf<{ value: unknown }>(this.connection.readable)) onValue(value);
    } catch {
      // The other end sent what the receiver cannot use.
    }
    this.close();
  }

  /** A failure shows as the end of `receive`. */
  send(value: unknown): Promise<void> {
    this.writer.write(toLine({ value }));
    return this.writer.flushed();
  }

  /** Sends a value that replaces any such value still waiting for a slow reader. */
  sendNewest(value: unknown): Promise<void> {
    this.writer.write(toLine({ value }), "newest");
    return this.writer.flushed();
  }

  close(): void {
    try {
      this.connection.close();
    } catch {
      // The end of the stream has closed it already.
    }
  }
}
