/** Reads a stream by lines or by counts. Each read gives null once the stream has ended short of it. */
export class ByteReader {
  /** Grows with every byte that arrives, also in the middle of a long read. */
  receivedBytes = 0;
  #reader: ReadableStreamDefaultReader<Uint8Array>;
  #rest: Uint8Array = new Uint8Array();

  constructor(stream: ReadableStream<Uint8Array>) {
    this.#reader = stream.getReader();
  }

  async bytes(count: number): Promise<Uint8Array<ArrayBuffer> | null> {
    const bytes = new Uint8Array(count);
    for (let filled = 0; filled < count;) {
      if (this.#rest.length === 0 && !await this.#refill()) return null;
      const part = this.#rest.subarray(0, count - filled);
      bytes.set(part, filled);
      filled += part.length;
      this.#rest = this.#rest.subarray(part.length);
    }
    return bytes;
  }

  /** The next line, of which only the start is kept if it is very long. */
  async line(): Promise<string | null> {
    for (let line = "";;) {
      if (this.#rest.length === 0 && !await this.#refill()) return null;
      const end = this.#rest.indexOf(0x0a);
      const part = end < 0 ? this.#rest : this.#rest.subarray(0, end);
      line = (line + new TextDecoder().decode(part)).slice(0, 1000);
      this.#rest = this.#rest.subarray(part.length + 1);
      if (end >= 0) return line.trimEnd();
    }
  }

  cancel(): void {
    this.#reader.cancel().catch(() => {});
  }

  async #refill(): Promise<boolean> {
    const { value } = await this.#reader.read().catch(() => ({ value: undefined }));
    if (!value) return false;
    this.#rest = value;
    this.receivedBytes += value.length;
    return true;
  }
}
