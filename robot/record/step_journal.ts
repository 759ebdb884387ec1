import type { TablePose } from "../config/types.ts";
import type { Clock } from "../runtime/clock.ts";
import type { Match } from "../runtime/match.ts";
import type { StepListener } from "../runtime/scheduler.ts";
import { CompositeStep } from "../runtime/step.ts";
import type { Ending, Frame } from "../runtime/task.ts";
import { roundSeconds, type StepRecord } from "../runtime/report.ts";

/** Far more than a match has, unless it loops over instant steps. */
const MOST_RECORDS = 100_000;
/** Of more, those just before these last ones are left out. */
const LAST_RECORDS = 1000;

/** Keeps a record of each leaf step for the run report. */
export class StepJournal implements StepListener {
  omitted = 0;
  private readonly records: StepRecord[] = [];
  private readonly open = new Map<Frame, StepRecord>();

  constructor(
    private readonly clock: Clock,
    private readonly match: Match,
    private readonly truePose: () => TablePose | null,
  ) {}

  stepStarted(frame: Frame): void {
    if (frame.step instanceof CompositeStep) return;
    if (this.records.length >= MOST_RECORDS + LAST_RECORDS) this.dropSurplus();
    const { nowS } = this.clock;
    const name = String(frame.step.describe());
    const record: StepRecord = {
      name,
      mission: this.match.missionName,
      startS: nowS,
      endS: nowS,
      ended: "done",
      pose: null,
    };
    this.records.push(record);
    this.open.set(frame, record);
  }

  stepEnded(frame: Frame, ending: Ending): void {
    const record = this.open.get(frame);
    if (!record) return;
    this.open.delete(frame);
    record.endS = this.clock.nowS;
    record.ended = ending;
    record.pose = this.truePose();
  }

  /** The records, with times from the start signal, or from the end of a run that never started. */
  toRecords(): StepRecord[] {
    this.dropSurplus();
    const { hasMatchStarted, startSignalS, nowS } = this.clock;
    const zeroS = hasMatchStarted ? startSignalS : nowS;
    return this.records.map((record) => ({
      ...record,
      startS: roundSeconds(record.startS - zeroS),
      endS: roundSeconds(record.endS - zeroS),
    }));
  }

  private dropSurplus(): void {
    const surplus = Math.max(0, this.records.length - MOST_RECORDS);
    this.omitted += this.records.splice(MOST_RECORDS - LAST_RECORDS, surplus).length;
  }
}
