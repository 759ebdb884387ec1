import type { Readable, Writable } from "node:stream";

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
  #toBrowser: Writable;
  #waiting = new Map<number, (result?: Fields) => void>();
  #lastId = 0;
  #isOpen = true;

  constructor(toBrowser: Writable, fromBrowser: Readable) {
    this.#toBrowser = toBrowser;
    let unfinished = "";
    fromBrowser.setEncoding("utf8").on("data", (chunk: string) => {
      const texts = (unfinished + chunk).split("\0");
      unfinished = texts.pop()!;
      for (const text of texts) this.#receive(JSON.parse(text));
    });
    for (const stream of [toBrowser, fromBrowser]) {
      stream.on("error", () => this.close()).on("close", () => this.close());
    }
  }

  /** The command's result, or undefined where it failed. */
  send<Result = Fields>(
    method: string,
    params: Fields = {},
    sessionId?: string,
  ): Promise<Result | undefined> {
    if (!this.#isOpen) return Promise.resolve(undefined);
    const id = ++this.#lastId;
    return new Promise((resolve) => {
      const settle = (result?: Fields) => {
        clearTimeout(timer);
        this.#waiting.delete(id);
        resolve(result as Result | undefined);
      };
      const timer = setTimeout(settle, ANSWER_LIMIT_MS);
      this.#waiting.set(id, settle);
      this.#toBrowser.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });
  }

  close(): void {
    this.#isOpen = false;
    this.#toBrowser.destroy();
    for (const settle of this.#waiting.values()) settle();
  }

  #receive({ id, method, params = {}, result, sessionId }: Message): void {
    if (id !== undefined) this.#waiting.get(id)?.(result);
    else if (method) this.onEvent(method, params, sessionId);
  }
}
