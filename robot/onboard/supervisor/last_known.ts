import { type LogRecord, REPORT_VERSION, roundSeconds, type RunReport } from "../../runtime/report.ts";
import type { Phase } from "../../runtime/match.ts";
import type { FromMission, Progress } from "./messages.ts";
import type { MatchOrder } from "./protocol.ts";

/** What the supervisor knows of a match, for its own log lines and for a report that nobody else can give. */
export class LastKnown {
  private progress: Progress;
  private phase: Phase = "setup";
  /** When the clock that log lines go by stood at 0. */
  private zeroMs: number | undefined;

  constructor(private readonly order: MatchOrder) {
    this.progress = {
      matchSeconds: 0,
      wallSeconds: 0,
      estimatedPose: order.program.config.physical.startPose,
      loop: { ticks: 0, lateP50Ms: 0, lateP99Ms: 0, overruns: 0 },
      servoDegrees: [],
    };
  }

  take(message: FromMission): void {
    if (message.type === "built") this.zeroMs = performance.now();
    if (message.type === "progress") this.progress = message.progress;
    if (message.type !== "step" || message.matchS === null) return;
    this.phase = message.phase;
    this.zeroMs = performance.now() - message.matchS * 1000;
  }

  time(): Pick<LogRecord, "t" | "phase"> {
    return { t: this.zeroMs ? roundSeconds((performance.now() - this.zeroMs) / 1000) : 0, phase: this.phase };
  }

  /** The steps of such a run are only in its recording. */
  report(): RunReport {
    const { servoDegrees, ...progress } = this.progress;
    const motors: RunReport["motors"] = {};
    const servos: RunReport["servos"] = {};
    for (const [name, definition] of Object.entries(this.order.program.config.definitions)) {
      if (definition.type === "Motor") motors[name] = { powered: false };
      if (definition.type === "Servo") servos[name] = { degrees: servoDegrees[definition.port] ?? null };
    }
    return {
      version: REPORT_VERSION,
      outcome: "stopped",
      error: null,
      success: false,
      missions: [],
      failure: null,
      seed: this.order.seed ?? 1,
      pose: null,
      ...progress,
      motors,
      servos,
      wallHits: null,
      stalls: 0,
      steps: [],
      stepsOmitted: 0,
      runFolder: null,
    };
  }
}
