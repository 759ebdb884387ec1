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
  /** The result's runs in which the robots collide. */
  collided: SeedResult[] = [];
  private stopping: AbortController | undefined;
  /** What a sweep would run now, and what the result's did. */
  private jobJson: string | undefined;
  private resultJobJson: string | undefined;

  constructor(private readonly onChange: () => void) {}

  async run(job: SweepJob, settings: Sweep["settings"], runs: number, firstSeed: number): Promise<void> {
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
      if (results.length > 0) this.show(results, settings, job);
    } finally {
      this.progress = null;
      this.onChange();
    }
  }

  /** Keeps the seeds that are done. */
  stop(): void {
    this.stopping?.abort();
  }

  /** Without a job, the results are those of the next that is noted. */
  show(results: readonly SeedResult[], { noise, start }: Sweep["settings"], job?: SweepJob): void {
    const cloud = results.slice(0, MOST_DOTS).map(({ success, pose, path }) => ({ success, pose, path }));
    this.collided = results.filter(({ collisions }) => collisions.length > 0);
    this.resultJobJson = job && JSON.stringify(job);
    this.setResult({
      summary: summarize(results),
      cloud,
      settings: { noise, start },
      isOutdated: this.isOutdated,
    });
  }

  /** Takes what a sweep would run now. The last result holds whenever that is what it ran. */
  noteJob(job: SweepJob): void {
    this.jobJson = JSON.stringify(job);
    this.resultJobJson ??= this.jobJson;
    const { result, isOutdated } = this;
    if (result && result.isOutdated !== isOutdated) this.setResult({ ...result, isOutdated });
  }

  private get isOutdated(): boolean {
    return this.resultJobJson !== undefined && this.resultJobJson !== this.jobJson;
  }

  private setResult(result: Sweep): void {
    this.result = result;
    this.version++;
    this.onChange();
  }
}
