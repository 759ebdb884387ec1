import type { PipedChild } from "../windows/piped_browser.ts";

type Fields = Record<string, unknown>;

interface Message {
  id?: number;
  method?: string;
  params?: Fields;
  result?: Fields;
  sessionId?: string;
}

/** A browser whose policy forbids the protocol never answers. */
const ANSWER_LIMIT_MS = 5000;

/** The DevTools protocol over two pipes, which unlike a port no other program can reach. */
export class DevtoolsPipe {
  onEvent: (method: string, params: Fields, sessionId?: string) => void = () => {};
  #toBrowser: WritableStreamDefaultWriter<Uint8Array<ArrayBuffer>>;
  #waiting = new Map<number, (result?: Fields) => void>();
  #lastId = 0;
  #isOpen = true;

  constructor({ stdin, stdout }: Pick<PipedChild, "stdin" | "stdout">) {
    this.#toBrowser = stdin.getWriter();
    this.#listen(stdout).catch(() => {}).then(() => this.close());
  }

  /** The command's result, or undefined where it failed. */
  send<Result = Fields>(
    method: string,
    params: Fields = {},
    sessionId?: string,
    limitMs: number = ANSWER_LIMIT_MS,
  ): Promise<Result | undefined> {
    if (!this.#isOpen) return Promise.resolve(undefined);
    const id = ++this.#lastId;
    return new Promise((resolve) => {
      const settle = (result?: Fields) => {
        clearTimeout(timer);
        this.#waiting.delete(id);
        resolve(result as Result | undefined);
      };
      const timer = setTimeout(settle, limitMs);
      this.#waiting.set(id, settle);
      const message = new TextEncoder().encode(`${JSON.stringify({ id, method, params, sessionId })}\0`);
      this.#toBrowser.write(message).catch(() => this.close());
    });
  }

  close(): void {
    this.#isOpen = false;
    this.#toBrowser.close().catch(() => {});
    for (const settle of this.#waiting.values()) settle();
  }

  async #listen(fromBrowser: ReadableStream<Uint8Array>): Promise<void> {
    const decoder = new TextDecoder();
    let unfinished = "";
    for await (const chunk of fromBrowser) {
      const texts = (unfinished + decoder.decode(chunk, { stream: true })).split("\0");
      unfinished = texts.pop()!;
      for (const text of texts) this.#receive(JSON.parse(text));
    }
  }

  #receive({ id, method, params = {}, result, sessionId }: Message): void {
    if (id !== undefined) this.#waiting.get(id)?.(result);
    else if (method) this.onEvent(method, params, sessionId);
  }
}
