/** The ways in which a user or the system asks a program to end. */
export const END_SIGNALS: readonly Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGTERM", "SIGHUP"];

/**
 * Handles signals until the result is disposed of.
 *
 * @example `using _interrupt = onSignals(["SIGINT"], () => run.stop());`
 */
export function onSignals(signals: readonly Deno.Signal[], handler: () => void): Disposable {
  for (const signal of signals) Deno.addSignalListener(signal, handler);
  return { [Symbol.dispose]: () => signals.forEach((signal) => Deno.removeSignalListener(signal, handler)) };
}

/** Signals a process, or with a negative id its group. False where there is none left. */
export function trySignal(pid: number, signal: Deno.Signal | 0): boolean {
  try {
    Deno.kill(pid, signal);
    return true;
  } catch {
    return false;
  }
}
