export interface WaitOptions {
  /** With false, the process may end during the wait. */
  keepsAlive?: boolean;
}

export const IN_BACKGROUND: WaitOptions = { keepsAlive: false };

/** A `signal` ends the wait early, and that is no error. */
export function sleep(timeMs: number, options: WaitOptions & { signal?: AbortSignal } = {}): Promise<void> {
  const { signal } = options;
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = startTimer(end, signal?.aborted ? 0 : timeMs, options);
    signal?.addEventListener("abort", end);
  });
}

/** The promise's value, or undefined once the time is up. */
export function within<Value>(
  limitMs: number,
  promise: Promise<Value>,
  options?: WaitOptions,
): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const timer = startTimer(() => resolve(undefined), limitMs, options);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function startTimer(onTime: () => void, timeMs: number, { keepsAlive = true }: WaitOptions = {}) {
  const timer = setTimeout(onTime, timeMs);
  if (!keepsAlive) Deno.unrefTimer(timer);
  return timer;
}
