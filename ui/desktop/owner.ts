import type { ArgHandler } from "./arg_handler.ts";
import type { Tab } from "./tab.ts";

/** Collects what a screen makes while its files load and its `setup` first runs. */
export interface Owner {
  argHandlers: ArgHandler[];
  cleanups: (() => void)[];
}

let current: Owner | undefined;

export function currentOwner(): Owner | undefined {
  return current;
}

export function withOwner<Result>(owner: Owner | undefined, action: () => Result): Result {
  const outer = current;
  current = owner;
  try {
    return action();
  } finally {
    current = outer;
  }
}

let working: Tab | undefined;

/** The tab whose screen is being drawn or is running a hook, if any. */
export function tabAtWork(): Tab | undefined {
  return working;
}

/** Lasts to the end of the running task, since a component's children are drawn after it has returned. */
export function noteTabAtWork(tab: Tab): void {
  if (!working) queueMicrotask(() => working = undefined);
  working = tab;
}
