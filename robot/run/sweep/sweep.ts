import { Worker } from "node:worker_threads";
import { workerUrl } from "../../../host/base/assets.ts";
import { messageOf, UserError, UserErrors } from "../../../host/base/errors.ts";
import type { SeedResult, SweepJob } from "./seed_runner.ts";
import type { WorkerReply, WorkerRequest } from "./sweep.worker.ts";
import { MOST_SEED_MB, outOfMemory, watchProcessMemory } from "./memory_limit.ts";

export interface SweepOptions {
  firstSeed?: number;
  /** The default is one for each core. */
  workers?: number;
  /** Keep the paths of the first seeds, and of the first that fail, for drawing. */
  withPaths?: boolean;
  /** With false, results leave out their pieces, which take most of their memory. */
  withPieces?: boolean;
  /** Hears of each result as it comes, in any order. */
  onResult?(result: SeedResult): void;
  /** Ends the sweep early. It then gives the seeds from the first on that are done without a gap. */
  signal?: AbortSignal;
  /** A seed that takes longer than this in real time counts as hung. */
  mostSeedS?: number;
}

/** More would only blacken the picture. */
const MOST_PATHS = 100;
const MOST_FAILED_PATHS = 50;
/** One waits in each worker's queue, so that no worker idles while its result is on the way. */
const SEEDS_IN_HAND = 2;
/** Left to itself, each worker's heap would swell with garbage to 100 MB. A web worker takes no such limits. */
const HEAP_LIMITS = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: MOST_SEED_MB + 32 };
const PROBE_MS = 100;
/** A worker whose heap is full drops the seed without a word. It then answers probes, but its ticks stand still. */
const STILL_PROBES = 5;

/** Simulates `runs` seeds on several cores. The results are in the seeds' order, whoever ran them. */
export async function runSweep(
  job: SweepJob,
  runs: number,
  options: SweepOptions = {},
): Promise<SeedResult[]> {
  const { firstSeed = 1, workers = navigator.hardwareConcurrency, withPaths = false } = options;
  const results: SeedResult[] = [];
  const early = new Map<number, SeedResult>();
  const failed = new AbortController();
  const signal = AbortSignal.any([failed.signal, ...options.signal ? [options.signal] : []]);
  let handedOut = 0;
  let failedPaths = 0;
  const nextRequest = (): WorkerRequest | undefined => {
    if (handedOut === runs) return undefined;
    const withPath = withPaths && (handedOut < MOST_PATHS || failedPaths < MOST_FAILED_PATHS);
    return { seed: firstSeed + handedOut++, withPath };
  };
  const take = (result: SeedResult): void => {
    options.onResult?.(result);
    if (options.withPieces === false) delete result.pieces;
    early.set(result.seed, result);
    // In order, so that which paths are kept does not depend on which worker was faster.
    for (let next; (next = early.get(firstSeed + results.length));) {
      early.delete(next.seed);
      const isKeptFailure = !next.success && failedPaths++ < MOST_FAILED_PATHS;
      if (!next.path || (results.length >= MOST_PATHS && !isKeptFailure)) {
        delete next.path;
        delete next.legs;
      }
      results.push(next);
    }
  };
  try {
    const work = {
      job,
      nextRequest,
      take,
      signal,
      workers: Math.min(workers, runs),
      mostSeedS: options.mostSeedS ?? 60,
    };
    await Promise.all(Array.from({ length: work.workers }, () => keepWorkerBusy(work)));
  } finally {
    failed.abort();
  }
  return results;
}

interface Work {
  job: SweepJob;
  nextRequest(): WorkerRequest | undefined;
  take(result: SeedResult): void;
  signal: AbortSignal;
  mostSeedS: number;
  workers: number;
}

/** Keeps one worker busy until there are no more seeds. */
async function keepWorkerBusy({ job, nextRequest, take, signal, mostSeedS, workers }: Work): Promise<void> {
  if (signal.aborted) return;
  const worker = new Worker(new URL(workerUrl("robot/run/sweep/sweep.worker.ts")), {
    resourceLimits: HEAP_LIMITS,
  });
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  const inHand: number[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const handOut = (): void => {
    for (let request; inHand.length < SEEDS_IN_HAND && (request = nextRequest());) {
      if ("seed" in request) inHand.push(request.seed);
      worker.postMessage(request);
    }
    clearTimeout(timer);
    if (inHand.length === 0) resolve();
    else timer = setTimeout(() => reject(hung(inHand[0], mostSeedS)), mostSeedS * 1000);
  };
  const isProcessOverLimit = watchProcessMemory(workers);
  let isProbeOpen = false;
  const probing = setInterval(() => {
    // A seed that takes its memory within one tick cannot check itself until it has all of it.
    if (isProbeOpen && isProcessOverLimit()) reject(outOfMemory(inHand[0]));
    if (!isProbeOpen) worker.postMessage({ isProbe: true } satisfies WorkerRequest);
    isProbeOpen = true;
  }, PROBE_MS);
  let still = { tick: -1, probes: 0 };
  worker.on("message", (data: WorkerReply) => {
    if ("tick" in data) {
      still = { tick: data.tick ?? -1, probes: data.tick === still.tick ? still.probes + 1 : 0 };
      if (still.probes === STILL_PROBES) reject(outOfMemory(inHand[0]));
      return void (isProbeOpen = false);
    }
    still.probes = 0;
    if ("problems" in data) return reject(new UserErrors(data.problems));
    inHand.shift();
    handOut();
    take(data.result);
  });
  const crashed = (why: string): void =>
    reject(new UserError(`Seed ${inHand[0]} crashed: ${why}`, { fix: runAlone(inHand[0]) }));
  worker.on("error", (error) => crashed(messageOf(error)));
  worker.on("exit", () => crashed("its code ended the program"));
  signal.addEventListener("abort", () => resolve());
  worker.postMessage({ job } satisfies WorkerRequest);
  handOut();
  try {
    await promise;
  } finally {
    clearTimeout(timer);
    clearInterval(probing);
    worker.removeAllListeners("message").terminate();
  }
}

function hung(seed: number, mostSeedS: number): UserError {
  return new UserError(`Seed ${seed} has not ended after ${mostSeedS} s of real time`, {
    why: "A loop that never yields or awaits holds up the tick for ever.",
    fix: runAlone(seed),
  });
}

function runAlone(seed: number): string {
  return `Try it alone with \`raccoon run --sim --seed ${seed}\`.`;
}
