import type { ArgHandler } from "./arg_handler.ts";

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
