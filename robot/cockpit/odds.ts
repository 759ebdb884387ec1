import type { SeedResult, SweepJob } from "../run/sweep/seed_runner.ts";
import { summarize } from "../run/sweep/summary.ts";
import { runSweep } from "../run/sweep/sweep.ts";
import type { CockpitState, Sweep } from "./protocol.ts";

const MOST_DOTS = 5000;

/** The cockpit's sweep: the one under way, and the last result. */
export class Odds {
  result: Sweep | null = null;
  progress: CockpitState["sweepProgress"] = null;
  /** Goes up whenever `result` changes. */
  version = 0;
  private stopping: AbortController | undefined;
  private jobJson: string | undefined;

  constructor(private readonly onChange: () => void) {}

  async run(job: SweepJob, runs: number, firstSeed: number): Promise<void> {
    if (this.progress) return;
    const progress = this.progress = { runs, done: 0, failed: 0 };
    const { signal } = this.stopping = new AbortController();
    const onResult = ({ success }: SeedResult): void => {
      progress.done++;
      if (!success) progress.failed++;
      this.onChange();
    };
    this.onChange();
    try {
      const results = await runSweep(job, runs, { firstSeed, withPaths: true, signal, onResult });
      if (results.length > 0) this.show(results, JSON.stringify(job) !== this.jobJson);
    } finally {
      this.progress = null;
      this.onChange();
    }
  }

  /** Keeps the seeds that are done. */
  stop(): void {
    this.stopping?.abort();
  }

  show(results: readonly SeedResult[], isOutdated = false): void {
    const cloud = results.slice(0, MOST_DOTS).map(({ success, pose, path }) => ({ success, pose, path }));
    this.setResult({ summary: summarize(results), cloud, isOutdated });
  }

  /** Takes what a sweep would run now. If that is something new, the last result no longer holds. */
  noteJob(job: SweepJob): void {
    const json = JSON.stringify(job);
    const hasChanged = this.jobJson !== undefined && json !== this.jobJson;
    this.jobJson = json;
    if (hasChanged && this.result?.isOutdated === false) this.setResult({ ...this.result, isOutdated: true });
  }

  private setResult(result: Sweep): void {
    this.result = result;
    this.version++;
    this.onChange();
  }
}
