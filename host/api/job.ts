import { workerUrl } from "../base/assets.ts";
import { IN_BACKGROUND, sleep } from "../base/time.ts";
import { broadcast } from "../desktop/running_app.ts";
import { STACK_FIELD } from "../desktop/server/protocol.ts";
import { argumentsAndOptions, isAbortSignal } from "../server/live_values.ts";
import { type Handlers, Peer } from "../server/peer.ts";
import { PlainSocket } from "../server/sockets.ts";

type Work = (...args: never[]) => Promise<unknown> | AsyncGenerator;

const OWN_CODE = new URL(".", import.meta.url).href;
/** A job that does not heed its signal is ended this much later. */
const ABORT_GRACE_MS = 1000;
/** Each thread takes about 10 MB. Further jobs wait for their turn. */
const MAX_THREADS = 16;

/** The jobs of each module in the order of their making, which is the same on every thread. @internal */
export const jobsByModule = new Map<string, Work[]>();
const waiting: (() => void)[] = [];
let threads = 0;

/**
 * Makes each call of a server function run on a thread of its own, so that other calls are answered meanwhile.
 * The thread loads the file afresh, and shares no variables with the rest. Call it at the top of the file.
 *
 * @example
 * ```ts
 * export const recount = job(async (onProgress: (share: number) => void, signal: AbortSignal) => {
 *   for (const [index, part] of parts.entries()) {
 *     signal.throwIfAborted();
 *     onProgress(index / parts.length);
 *     count(part);
 *   }
 * });
 * ```
 */
export function job<Function extends Work>(work: Function): Function {
  const module = callingModule();
  const index = jobsByModule.getOrInsert(module, []).push(work) - 1;
  async function call(...args: unknown[]) {
    using thread = await JobThread.start(args);
    return await thread.guard(thread.run(module, index));
  }
  async function* generate(...args: unknown[]): AsyncGenerator {
    using thread = await JobThread.start(args);
    const steps = await thread.guard(thread.run(module, index)) as AsyncGenerator;
    try {
      let step = await thread.guard(steps.next());
      while (!step.done) step = await thread.guard(steps.next(yield step.value));
      return step.value;
    } finally {
      await thread.guard(steps.return(undefined)).catch(() => {});
    }
  }
  const isGenerator = Reflect.get(work, Symbol.toStringTag) === "AsyncGeneratorFunction";
  return (isGenerator ? generate : call) as unknown as Function;
}

/** Hangs an error's stack on it, without our frames, as a field that the live channel carries. @internal */
export function exposeStack(error: unknown): void {
  if (!(error instanceof Error) || STACK_FIELD in error) return;
  const lines = String(error.stack).split("\n").filter((line) =>
    !(/^ +at /.test(line) && line.includes(OWN_CODE))
  );
  Reflect.set(error, STACK_FIELD, lines.join("\n"));
}

/** A peer on either end of a worker's messages. @internal */
export function threadPeer(port: Pick<Worker, "postMessage" | "onmessage">, handlers: Handlers): Peer {
  const socket = new PlainSocket((message) => port.postMessage(message), () => {});
  port.onmessage = ({ data }) => socket.deliver(data);
  return new Peer(socket, handlers);
}

class JobThread {
  #worker = new Worker(workerUrl("host/api/job.worker.ts"), { type: "module" });
  #peer = threadPeer(this.#worker, { broadcast });
  #failure = Promise.withResolvers<never>();
  #ended = new AbortController();

  static async start(args: unknown[]): Promise<JobThread> {
    const signals = argumentsAndOptions(args).filter(isAbortSignal);
    while (threads >= MAX_THREADS) await new Promise<void>((resolve) => waiting.push(resolve));
    const aborted = signals.find((signal) => signal.aborted);
    if (aborted) waiting.shift()?.();
    aborted?.throwIfAborted();
    return new JobThread(args, signals);
  }

  constructor(private args: unknown[], private signals: AbortSignal[]) {
    threads++;
    this.#failure.promise.catch(() => {});
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#failure.reject(new Error(event.message));
    };
    // A loop that never awaits hears no message, but it can read this.
    const abortFlags = new Uint8Array(new SharedArrayBuffer(signals.length));
    this.#worker.postMessage(abortFlags);
    signals.forEach((signal, index) => {
      signal.addEventListener("abort", async () => {
        Atomics.store(abortFlags, index, 1);
        await sleep(ABORT_GRACE_MS, IN_BACKGROUND);
        this.#failure.reject(signal.reason);
        this[Symbol.dispose]();
      }, { signal: this.#ended.signal });
    });
  }

  run(module: string, index: number): Promise<unknown> {
    return this.#peer.call("run", module, index, this.args);
  }

  /** An answer of the thread, unless the thread fails first. An error gets back its stack. */
  async guard<Result>(answer: Promise<Result>): Promise<Result> {
    try {
      return await Promise.race([this.#failure.promise, answer]);
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      const aborted = error.name === "AbortError" && this.signals.find((signal) => signal.aborted);
      if (aborted) throw aborted.reason;
      error.stack = Reflect.get(error, STACK_FIELD) ?? error.stack;
      Reflect.deleteProperty(error, STACK_FIELD);
      throw error;
    }
  }

  [Symbol.dispose](): void {
    if (this.#ended.signal.aborted) return;
    this.#ended.abort();
    this.#worker.terminate();
    this.#peer.close();
    threads--;
    waiting.shift()?.();
  }
}

/** The address of the built module that called `job`. A stack trace as text would name its source. */
function callingModule(): string {
  const { prepareStackTrace } = Error;
  const holder: { stack?: string } = {};
  Error.prepareStackTrace = (_, [frame]) => frame.getScriptNameOrSourceURL();
  try {
    Error.captureStackTrace(holder, job);
    return holder.stack!;
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}
