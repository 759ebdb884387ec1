// The parts of Node that commander uses, on Deno's own API. Each export stands for the module of its name.
type Listener = (...args: unknown[]) => void;

export class EventEmitter {
  readonly #listeners = new Map<string, Listener[]>();

  on(event: string, listener: Listener): this {
    this.#listeners.set(event, [...this.#listeners.get(event) ?? [], listener]);
    return this;
  }

  emit(event: string, ...args: unknown[]): boolean {
    for (const listener of this.#listeners.get(event) ?? []) listener.apply(this, args);
    return this.listenerCount(event) > 0;
  }

  listenerCount(event: string): number {
    return this.#listeners.get(event)?.length ?? 0;
  }
}

export function stripVTControlCharacters(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\x1b\[[\d;]*[A-Za-z]/g, "");
}

function outputStream(stream: typeof Deno.stdout) {
  return {
    get isTTY(): boolean {
      return stream.isTerminal();
    },
    get columns(): number | undefined {
      return Deno.consoleSize().columns || undefined;
    },
    hasColors: (): boolean => !Deno.noColor,
    write(text: string): void {
      const bytes = new TextEncoder().encode(text);
      try {
        for (let written = 0; written < bytes.length;) written += stream.writeSync(bytes.subarray(written));
      } catch (error) {
        // The reader has seen enough, as in `raccoon --help | head -1`.
        if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
      }
    },
  };
}

export const process = {
  stdout: outputStream(Deno.stdout),
  stderr: outputStream(Deno.stderr),
  env: new Proxy({}, {
    get: (_, name) => Deno.env.get(String(name)),
    has: (_, name) => Deno.env.has(String(name)),
  }),
  get exitCode(): number {
    return Deno.exitCode;
  },
  exit: (code: number): never => Deno.exit(code),
};

// commander needs the rest only for subcommands that are programs of their own. Denkit has none.
export const child_process = {}, events = {}, fs = {}, path = {}, util = {};
