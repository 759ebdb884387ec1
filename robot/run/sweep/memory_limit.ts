import { UserError } from "../../../host/base/errors.ts";
import { collectGarbage } from "../../../host/base/memory.ts";

/** What one seed may hold, in objects and typed arrays together. */
export const MOST_SEED_MB = 256;

/** For a thread's own code and its garbage. */
const SPARE_MB = 64;

export function isOverMemoryLimit(): boolean {
  const isOver = (): boolean => {
    const { heapUsed, external } = Deno.memoryUsage();
    return heapUsed + external > MOST_SEED_MB * 2 ** 20;
  };
  if (!isOver()) return false;
  // Garbage does not count. The second collection waits until the first has given the typed arrays back.
  collectGarbage();
  collectGarbage();
  return isOver();
}

/**
 * For the main thread: gives a check of whether its workers together have far more than their seeds may hold.
 * What the process held before, as the cockpit does, is not theirs.
 */
export function watchProcessMemory(workers: number): () => boolean {
  const otherThreadsBytes = (): number => {
    const { rss, heapTotal, external } = Deno.memoryUsage();
    return rss - heapTotal - external;
  };
  const limitBytes = otherThreadsBytes() + (workers + 1) * (MOST_SEED_MB + SPARE_MB) * 2 ** 20;
  return () => otherThreadsBytes() > limitBytes;
}

export function outOfMemory(seed: number): UserError {
  return new UserError(`Seed ${seed} holds more than ${MOST_SEED_MB} MB of memory`, {
    why: "That is the limit for one seed of a sweep. The robot has little more to spare.",
    fix: "Look for a very large array, or for one that grows in every tick.",
  });
}
