export interface WaitOptions {
  /** With false, the process may end during the wait. */
  keepsAlive?: boolean;
}

export function sleep(timeMs: number, options?: WaitOptions): Promise<void> {
  return new Promise((resolve) => startTimer(resolve, timeMs, options));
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
