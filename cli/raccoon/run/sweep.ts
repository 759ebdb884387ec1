import { printWarning } from "../../../host/base/errors.ts";
import { onSignals } from "../../../host/base/signals.ts";
import { JudgedRun } from "../../../robot/run/sweep/judged_run.ts";
import {
  type SeedResult,
  SeedRunner,
  type SweepJob,
  sweepJobOf,
} from "../../../robot/run/sweep/seed_runner.ts";
import { summarize } from "../../../robot/run/sweep/summary.ts";
import { percent, summaryText } from "../../../robot/run/sweep/summary_text.ts";
import { runSweep } from "../../../robot/run/sweep/sweep.ts";
import { printSweepJson } from "./output.ts";
import type { RunOptions, RunRequest } from "./request.ts";
import type { PreparedMatch } from "./simulated.ts";
import { isOverMemoryLimit, outOfMemory } from "../../../robot/run/sweep/memory_limit.ts";

const BAR_CELLS = 30;
const REDRAW_MS = 100;

/** Carries out `raccoon run --sim --runs N`, and gives its exit status. */
export async function runSeeds(request: RunRequest, match: PreparedMatch): Promise<number> {
  const { options } = request;
  const job = sweepJobOf(match, options.noise);
  match.plan.slips?.forEach(printWarning);
  new JudgedRun(match).warnings.forEach(printWarning);

  // What the project's top level holds, every seed would hold.
  if (isOverMemoryLimit()) throw outOfMemory(options.seed ?? 1);
  const results = await sweepWithProgress(job, options);
  const isWhole = results.length === options.runs;
  if (!isWhole) console.error(`Stopped after ${results.length} of ${options.runs} runs.`);
  if (results.length === 0) return 1;
  const summary = summarize(results);
  const runner = new SeedRunner(job);
  if (summary.collisions?.runs && isWhole) {
    const { findAvoidingWait, LOOKING_TEXT } = await import("../../../robot/run/partner/avoidance.ts");
    console.error(LOOKING_TEXT);
    summary.collisions.avoidingWait = await findAvoidingWait(runner, results);
  }
  if (options.json) {
    printSweepJson(
      results.map((result) => ({ ...result, path: undefined, legs: undefined, scoreStory: undefined })),
      summary,
    );
  } else console.log(summaryText(summary));
  if (options.plot) {
    const { sweepScene } = await import("../../../robot/run/sweep/sweep_scene.ts");
    (await import("./plot.ts")).writePlot(options.plot, await sweepScene(runner, results, summary));
  }
  const isTooLow = summary.successRate < (options.minSuccess ?? 0);
  if (isTooLow) {
    console.error(
      `${percent(summary.successRate)} succeeded, and --min-success asks for ${
        percent(options.minSuccess!)
      }.`,
    );
  }
  if (options.ui && isWhole) {
    await (await import("../../../robot/cockpit/mod.ts")).openSimulatorCockpit(request, match, results);
  }
  return isWhole && !isTooLow ? 0 : 1;
}

/** Ctrl+C ends it early, with the results so far. */
async function sweepWithProgress(job: SweepJob, options: RunOptions): Promise<SeedResult[]> {
  const { runs = 1, seed: firstSeed, workers, plot, ui } = options;
  const stopping = new AbortController();
  const bar = Deno.stderr.isTerminal() ? new ProgressBar(runs) : undefined;
  using _interrupt = onSignals(["SIGINT"], () => stopping.abort());
  try {
    return await runSweep(job, runs, {
      firstSeed,
      workers,
      withPieces: Boolean(options.json),
      withPaths: Boolean(plot || ui),
      signal: stopping.signal,
      onResult: (result) => bar?.add(result),
    });
  } finally {
    bar?.erase();
  }
}

class ProgressBar {
  private readonly startMs = performance.now();
  private drawnMs = -Infinity;
  private done = 0;
  private failed = 0;

  constructor(private readonly runs: number) {}

  add({ success }: SeedResult): void {
    const { runs } = this;
    const done = ++this.done;
    if (!success) this.failed++;
    const nowMs = performance.now();
    if (nowMs - this.drawnMs < REDRAW_MS) return;
    this.drawnMs = nowMs;
    const bar = "█".repeat(Math.floor(BAR_CELLS * done / runs)).padEnd(BAR_CELLS, "░");
    const leftS = Math.ceil((nowMs - this.startMs) / 1000 * (runs - done) / done);
    const left = leftS < 120 ? `${leftS} s` : `${Math.round(leftS / 60)} min`;
    this.show(`${bar} ${done}/${runs}, ${this.failed} failed, ${left} left`);
  }

  erase(): void {
    this.show("");
  }

  private show(text: string): void {
    Deno.stderr.writeSync(new TextEncoder().encode(`\r${text}\x1b[K`));
  }
}
