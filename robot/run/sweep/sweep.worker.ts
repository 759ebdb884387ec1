import { parentPort } from "node:worker_threads";
import { type Problem, problemsOf, UserError } from "../../../host/base/errors.ts";
import { type SeedResult, SeedRunner, type SweepJob } from "./seed_runner.ts";
import type { JudgedRun } from "./judged_run.ts";
import { muteConsole } from "./fresh_globals.ts";

export type WorkerRequest = { job: SweepJob } | { seed: number; withPath: boolean } | { isProbe: true };
/** A probe is answered with the tick that the seed is at, or with null between two. */
export type WorkerReply = { result: SeedResult } | { problems: Problem[] } | { tick: number | null };

muteConsole();

const post = (reply: WorkerReply): void => parentPort!.postMessage(reply);
let runner: SeedRunner;
let queue = Promise.resolve();

parentPort!.on("message", (data: WorkerRequest) => {
  if ("job" in data) runner = new SeedRunner(data.job);
  else if ("isProbe" in data) post({ tick: tickOf(runner.current) });
  else queue = queue.then(() => runSeed(data.seed, data.withPath));
});

function tickOf(run: JudgedRun | undefined): number | null {
  return run ? run.simulation.session.loop.ticks + (tickOf(run.partner) ?? 0) : null;
}

async function runSeed(seed: number, withPath: boolean): Promise<void> {
  try {
    post({ result: await runner.run(seed, { withPath }) });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    post({ problems: problemsOf(error).map(({ message, at, why, fix }) => ({ message, at, why, fix })) });
  }
}
