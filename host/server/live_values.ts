// Functions, abort signals and async generators stay on their side of a channel, and the other side gets a
// stand-in. Pure, and shared with the browser.

type Reference =
  | [kind: "function" | "generator", id: number]
  | [kind: "signal", id: number]
  | [kind: "aborted", reason: unknown];

interface Lent {
  use(args: unknown[]): unknown;
  release?(): void;
}

interface Channel {
  call(name: string, ...args: unknown[]): Promise<unknown>;
  send(name: string, ...args: unknown[]): void;
}

type Step = "next" | "return" | "throw";

/** What one end of a channel has lent to the other, and borrowed from it. */
export class LiveValues {
  #lent = new Map<number, Lent>();
  #signalIds = new WeakMap<AbortSignal, number>();
  #controllers = new Map<number, AbortController>();
  #lastId = 0;
  /** A callback may be kept for later, so only the collector knows when nobody can use a value any more. */
  #collected = new FinalizationRegistry<[name: string, id: number]>((what) => this.channel.send(...what));

  constructor(private channel: Channel, private onCallbackError?: (error: unknown) => void) {}

  /** What the other end's stand-ins call. */
  readonly handlers = {
    $use: (id: number, args: unknown[]) => this.#lent.get(id)?.use(args),
    $release: (id: number) => this.#release(id),
    $abort: (id: number, reason: unknown) => {
      this.#controllers.get(id)?.abort(reason);
      this.#controllers.delete(id);
    },
    $forget: (id: number) => void this.#controllers.delete(id),
  };

  /** What crosses in place of a value, or undefined where the value is not a live one. */
  refer(value: object): Reference | undefined {
    if (typeof value === "function") return ["function", this.#lendFunction(value as () => unknown)];
    if (isAsyncGenerator(value)) return ["generator", this.#lendGenerator(value)];
    if (!isAbortSignal(value)) return undefined;
    return value.aborted ? ["aborted", value.reason] : ["signal", this.#lendSignal(value)];
  }

  standIn(reference: unknown): unknown {
    const [kind, id] = reference as [Reference[0], number];
    if (kind === "aborted") return AbortSignal.abort(id);
    if (kind === "signal") {
      if (!this.#controllers.has(id)) this.#controllers.set(id, new AbortController());
      return this.#controllers.get(id)!.signal;
    }
    const use = (...args: unknown[]) => {
      const answer = this.channel.call("$use", id, args);
      // Nobody awaits a report of progress, and its loss is no error.
      answer.catch(() => {});
      return answer;
    };
    this.#collected.register(use, ["$release", id]);
    return kind === "function" ? use : generatorOf(use);
  }

  /** Aborts the borrowed signals and ends the lent generators. */
  end(): void {
    for (const id of [...this.#controllers.keys()]) this.handlers.$abort(id, undefined);
    for (const [id, { release }] of [...this.#lent]) if (release) this.#release(id);
  }

  #lend(lent: Lent): number {
    this.#lent.set(++this.#lastId, lent);
    return this.#lastId;
  }

  #release(id: number): void {
    this.#lent.get(id)?.release?.();
    this.#lent.delete(id);
  }

  #lendFunction(callback: (...args: unknown[]) => unknown): number {
    const use = async (args: unknown[]) => {
      try {
        return await callback(...args);
      } catch (error) {
        this.onCallbackError?.(error);
        throw error;
      }
    };
    return this.#lend({ use });
  }

  #lendGenerator(generator: AsyncGenerator): number {
    const use = ([step, value]: unknown[]) =>
      generator[step === "next" || step === "throw" ? step : "return"](value);
    return this.#lend({ use, release: () => void generator.return(undefined).catch(() => {}) });
  }

  #lendSignal(signal: AbortSignal): number {
    const known = this.#signalIds.get(signal);
    if (known !== undefined) return known;
    const id = ++this.#lastId;
    this.#signalIds.set(signal, id);
    this.#collected.register(signal, ["$forget", id]);
    signal.addEventListener("abort", () => {
      try {
        this.channel.send("$abort", id, signal.reason);
      } catch {
        // The reason cannot cross, which must not keep the job running.
        this.channel.send("$abort", id, undefined);
      }
    });
    return id;
  }
}

export function isAbortSignal(value: unknown): value is AbortSignal {
  // By tag and not by `instanceof`, which fails for a value made in another window.
  return Object.prototype.toString.call(value) === "[object AbortSignal]";
}

export function isAsyncGenerator(value: unknown): value is AsyncGenerator {
  return Object.prototype.toString.call(value) === "[object AsyncGenerator]";
}

/** An async generator whose every step is one call of `take`. */
export function generatorOf(take: (step: Step, value: unknown) => Promise<unknown>): AsyncGenerator {
  const generator = {
    next: (value: unknown) => take("next", value),
    return: (value: unknown) => take("return", value),
    throw: (value: unknown) => take("throw", value),
    [Symbol.asyncIterator]: () => generator,
  };
  return Object.defineProperty(generator, Symbol.toStringTag, { value: "AsyncGenerator" }) as AsyncGenerator;
}

/** Runs a function, and shows `onError` what it throws, or what the generator that it gives throws later. */
export async function watchingErrors(
  run: () => unknown,
  onError: (error: unknown) => void,
): Promise<unknown> {
  const rethrow = (error: unknown) => {
    onError(error);
    throw error;
  };
  const result = await (async () => await run())().catch(rethrow);
  return isAsyncGenerator(result) ? generatorOf((step, value) => result[step](value).catch(rethrow)) : result;
}

/** A call's arguments and the fields of those that are plain objects: where callbacks and signals go. */
export function argumentsAndOptions(args: unknown[]): unknown[] {
  const isPlain = (value: unknown) => Object.prototype.toString.call(value) === "[object Object]";
  return args.flatMap((value) => isPlain(value) ? Object.values(value as object) : [value]);
}
