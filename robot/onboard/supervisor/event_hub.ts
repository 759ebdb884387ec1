import { UserErrors } from "../../../host/base/errors.ts";
import type { RunReport } from "../../runtime/report.ts";
import type { AttachOptions, RunEvent } from "./protocol.ts";

const LINES_KEPT = 1000;
const PRINTED_CHARACTERS_KEPT = 2000;

/** Passes a run's events to everyone who is attached, and brings latecomers up to date. */
export class EventHub {
  private readonly listeners = new Set<AttachOptions>();
  private readonly lines: RunEvent[] = [];
  private readonly chunks: RunEvent[] = [];
  private readonly latest = new Map<RunEvent["type"], RunEvent>();

  emit(event: RunEvent): void {
    if (event.type === "chunk") this.chunks.push(event);
    else if (event.type !== "log" && event.type !== "print") this.latest.set(event.type, event);
    else if (this.lines.push(shortened(event)) > LINES_KEPT) this.lines.shift();
    for (const { onEvent, chunks } of this.listeners) if (chunks || event.type !== "chunk") onEvent(event);
  }

  /** Returns the function that detaches. */
  attach(listener: AttachOptions): () => void {
    const latest = (...types: RunEvent["type"][]): RunEvent[] =>
      types.flatMap((type) => this.latest.get(type) ?? []);
    const chunks = listener.chunks ? this.chunks : [];
    const soFar = [
      ...latest("started"),
      ...this.lines,
      ...chunks,
      ...latest("step", "screen", "off", "end", "refused"),
    ];
    for (const event of soFar) listener.onEvent(event);
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

function shortened(event: RunEvent): RunEvent {
  if (event.type !== "print" || event.text.length <= PRINTED_CHARACTERS_KEPT) return event;
  // A copy, since a slice keeps the whole text alive.
  return structuredClone({ ...event, text: `${event.text.slice(0, PRINTED_CHARACTERS_KEPT)}…\n` });
}

/** The promises of a `RunHandle`, which a run's events settle. */
export class RunOutcome {
  private readonly ending = Promise.withResolvers<RunReport>();
  private readonly switchingOff = Promise.withResolvers<boolean>();
  readonly report = this.ending.promise;
  readonly off = this.switchingOff.promise;

  constructor() {
    // Whoever only stops the run, or detaches, never asks for the report.
    this.report.catch(() => {});
  }

  take(event: RunEvent): void {
    if (event.type === "off") this.switchingOff.resolve(event.isConfirmed);
    if (event.type === "end") this.ending.resolve(event.report);
    if (event.type === "refused") this.lose(new UserErrors(event.problems));
  }

  /** No more events will come. */
  lose(error: Error): void {
    this.switchingOff.resolve(false);
    this.ending.reject(error);
  }
}
