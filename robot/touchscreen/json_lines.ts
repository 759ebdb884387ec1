/** JSON values over a socket, one a line. */
export class JsonLines {
  private readonly writer: WritableStreamDefaultWriter<Uint8Array>;
  private newest: { value: unknown } | undefined;
  private isWriting = false;

  constructor(private readonly connection: Deno.Conn) {
    this.writer = connection.writable.getWriter();
  }

  /** Resolves when the other end has gone, however it went. */
  async receive(onValue: (value: unknown) => void): Promise<void> {
    let rest = "";
    try {
      for await (const text of this.connection.readable.pipeThrough(new TextDecoderStream())) {
        const lines = (rest + text).split("\n");
        rest = lines.pop()!;
        for (const line of lines) onValue(JSON.parse(line));
      }
    } catch {
      this.close();
    }
  }

  /** A failure shows as the end of `receive`. */
  send(value: unknown): Promise<void> {
    return this.writer.write(new TextEncoder().encode(`${JSON.stringify(value)}\n`)).catch(() => {});
  }

  /** Sends a value that replaces any still waiting for a slow reader. */
  async sendNewest(value: unknown): Promise<void> {
    this.newest = { value };
    if (this.isWriting) return;
    this.isWriting = true;
    while (this.newest) {
      const next = this.newest.value;
      this.newest = undefined;
      await this.send(next);
    }
    this.isWriting = false;
  }

  close(): void {
    try {
      this.connection.close();
    } catch {
      // The end of the stream has closed it already.
    }
  }
}
