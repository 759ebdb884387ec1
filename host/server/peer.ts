// One end of the live channel. It only needs a socket, so the host and the browser share it.
import { LiveValues } from "./live_values.ts";
import { decodeMessage, encodeMessage, type WireMessage } from "./wire.ts";

export const LIVE_PATH = "/live";

/** What the other end may call, by name. */
export type Handlers = Record<string, (...args: never[]) => unknown>;

/** What a peer needs of a WebSocket, so that a pipe can stand in for one. */
export interface PeerSocket extends Pick<WebSocket, "binaryType" | "close"> {
  readonly OPEN: number;
  readonly readyState: number;
  send(message: WireMessage): void;
  addEventListener(type: "message" | "close", listener: (event: MessageEvent) => void): void;
}

type Message =
  | [kind: "call", id: number, name: string, args: unknown[]]
  | [kind: "done" | "failed", id: number, value: unknown];

/** The id of a call that wants no answer. */
const NO_ANSWER = 0;

export class Peer {
  /** Resolves when the socket has closed, from either end. */
  readonly closed: Promise<void>;
  #socket: PeerSocket;
  #handlers: Handlers;
  #waiting = new Map<number, PromiseWithResolvers<unknown>>();
  #lastId = NO_ANSWER;
  #live: LiveValues;

  /** `onCallbackError` hears what a function throws that was passed to the other end. */
  constructor(socket: PeerSocket, handlers: Handlers, onCallbackError?: (error: unknown) => void) {
    this.#live = new LiveValues(this, onCallbackError);
    this.#socket = socket;
    this.#handlers = handlers;
    socket.binaryType = "arraybuffer";
    socket.addEventListener("message", ({ data }) => this.#receive(data).catch(() => this.close()));
    this.closed = new Promise((resolve) => {
      socket.addEventListener("close", () => {
        for (const call of this.#waiting.values()) call.reject(lostConnection());
        this.#waiting.clear();
        this.cancelWork();
        resolve();
      });
    });
  }

  /** Runs a handler of the other end, and gives its result or throws its error. */
  async call<Result = unknown>(name: string, ...args: unknown[]): Promise<Result> {
    const id = ++this.#lastId;
    if (!this.#post(["call", id, name, args])) throw lostConnection();
    const answer = Promise.withResolvers<unknown>();
    this.#waiting.set(id, answer);
    return await answer.promise as Result;
  }

  /** Runs a handler of the other end without waiting. Does nothing once the socket has closed. */
  send(name: string, ...args: unknown[]): void {
    this.#post(["call", NO_ANSWER, name, args]);
  }

  /** Aborts the signals that the other end has passed, and ends the generators that it reads. */
  cancelWork(): void {
    this.#live.end();
  }

  close(): void {
    this.#socket.close();
  }

  #post(message: Message): boolean {
    if (this.#socket.readyState !== this.#socket.OPEN) return false;
    this.#socket.send(encodeMessage(message, this.#live));
    return true;
  }

  async #receive(data: string | ArrayBuffer): Promise<void> {
    const message = decodeMessage(data, this.#live) as Message;
    if (message[0] !== "call") {
      const [kind, id, value] = message;
      this.#waiting.get(id)?.[kind === "done" ? "resolve" : "reject"](value);
      this.#waiting.delete(id);
      return;
    }
    const [, id, name, args] = message;
    try {
      const handlers: Handlers = name.startsWith("$") ? this.#live.handlers : this.#handlers;
      if (!Object.hasOwn(handlers, name)) throw new Error(`There is no handler named "${name}"`);
      const result = await handlers[name](...args as never[]);
      if (id !== NO_ANSWER) this.#post(["done", id, result]);
    } catch (error) {
      if (id === NO_ANSWER) console.error(error);
      else this.#postFailure(id, error);
    }
  }

  #postFailure(id: number, error: unknown): void {
    try {
      this.#post(["failed", id, error]);
    } catch {
      // The error holds something that cannot cross, such as a socket. Its message still can.
      const { name = "Error", message = String(error) } = error as Partial<Error>;
      this.#post(["failed", id, Object.assign(new Error(message), { name })]);
    }
  }
}

/** The failure of a call whose other end has gone. */
export class LostConnection extends Error {}

function lostConnection(): Error {
  return new LostConnection("The connection between the page and the host was lost");
}
