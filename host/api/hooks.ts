type Hook = () => unknown;

const starts: Hook[] = [];
const stops: Hook[] = [];
let starting: Promise<void> | undefined;

/**
 * Runs a function once its file has loaded. Calls from screens wait for it, and fail if it throws.
 * To run it as the app starts, put it in `.VIS/Host.server.ts`.
 *
 * @example `onStart(() => migrate(database));`
 */
export function onStart(hook: () => unknown): void {
  starts.push(hook);
}

/**
 * Runs a function before the app ends, and before a saved file replaces this code. The last one runs first.
 *
 * @example `onStop(() => database.close());`
 */
export function onStop(hook: () => unknown): void {
  stops.push(hook);
}

/** A hook that throws stays first in line, so the next attempt begins with it. @internal */
export async function runStartHooks(): Promise<void> {
  while (starts.length > 0) {
    await (starting ??= Promise.try(starts[0]).then(() => void starts.shift()).finally(() =>
      starting = undefined
    ));
  }
}

/** @internal */
export async function runStopHooks(onError: (error: unknown) => void): Promise<void> {
  for (let hook; (hook = stops.pop());) await Promise.try(hook).catch(onError);
}
