const STACK_FRAMES = 30;

/** What server code and scripts can rely on beyond Deno's own ways. */
export function prepareGlobals(): void {
  // The author's frame must be in the trace, however deep in a package the error began.
  Error.stackTraceLimit = STACK_FRAMES;
  // Deno refuses a worker that does not say that it is a module, and every one of ours is.
  globalThis.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, { ...options, type: "module" });
    }
  };
}
