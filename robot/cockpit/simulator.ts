import { workerUrl } from "../../host/base/assets.ts";
import { formatProblem, type Problem, UserError } from "../../host/base/errors.ts";
import type { Job, Nudge, Reply } from "./simulator.worker.ts";

/** A job that says nothing for this long has hung. */
const SILENCE_LIMIT_MS = 20_000;
/** A job that a newer one replaces gets this long to end, since a warm worker is much faster than a new one. */
const HANDOVER_MS = 400;

const HUNG: Problem = {
  message: `The code has not ended after ${SILENCE_LIMIT_MS / 1000} s of real time`,
  why: "A loop that never yields or awaits holds up the tick for ever.",
  fix: "Look at the loops that you changed last.",
};

interface Order {
  job: Job;
  isStopping?: boolean;
  /** Hears the job's replies, of which the last is always `done`. */
  onReply(reply: Reply): void;
}

/** A worker that does one job at a time. The newest job replaces any other. */
export class Simulator {
  private worker: Worker | undefined;
  private current: Order | undefined;
  private next: Order | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  start(job: Job, onReply: Order["onReply"]): void {
    this.next?.onReply({ kind: "done" });
    this.next = { job, onReply };
    if (this.current) this.stop();
    else this.startNext();
  }

  /** Does a job for its one reply of this kind. */
  ask<Kind extends Reply["kind"]>(job: Job, kind: Kind): Promise<Extract<Reply, { kind: Kind }>> {
    return new Promise((resolve, reject) => {
      this.start(job, (reply) => {
        if (reply.kind === kind) resolve(reply as Extract<Reply, { kind: Kind }>);
        if (reply.kind === "failed") reject(new UserError(reply.problems.map(formatProblem).join("\n")));
        if (reply.kind === "done") reject(new UserError("This gave way to another run"));
      });
    });
  }

  /** Ends the job that is under way: in good order if it listens, and otherwise by force. */
  stop(): void {
    if (!this.current || this.current.isStopping) return;
    this.current.isStopping = true;
    this.nudge({ kind: "stop" });
    this.allow(HANDOVER_MS, []);
  }

  nudge(nudge: Nudge): void {
    this.worker?.postMessage(nudge);
  }

  close(): void {
    this.next = undefined;
    this.abandon([]);
  }

  private startNext(): void {
    this.current = this.next;
    this.next = undefined;
    if (!this.current) return;
    (this.worker ??= this.createWorker()).postMessage(this.current.job);
    this.allow(SILENCE_LIMIT_MS, [HUNG]);
  }

  private createWorker(): Worker {
    const worker = new Worker(workerUrl("robot/cockpit/simulator.worker.ts"), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if (data.kind === "done") return this.finish();
      if (!this.current?.isStopping) this.allow(SILENCE_LIMIT_MS, [HUNG]);
      this.current?.onReply(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      if (worker === this.worker) this.abandon([{ message: event.message }]);
    };
    return worker;
  }

  private allow(limitMs: number, problems: Problem[]): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.abandon(problems), limitMs);
  }

  private abandon(problems: Problem[]): void {
    this.worker?.terminate();
    this.worker = undefined;
    if (problems.length > 0) this.current?.onReply({ kind: "failed", problems });
    this.finish();
  }

  private finish(): void {
    clearTimeout(this.timer);
    const { current } = this;
    this.startNext();
    current?.onReply({ kind: "done" });
  }
}
