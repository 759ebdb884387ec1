import { createInheritableMemory, mapMemory, monotonicMs } from "./posix.ts";

const BYTES = 512;
const ACTIVITY_FROM = 64;

/** Under an emulator, a first call can take seconds. Only the giving up waits longer there, never the halt. */
const SLOWDOWN = Deno.env.get("DENKIT_EMULATOR") ? 20 : 1;

export const TimeLimit = {
  /** Without a tick for this long, the motors are halted. They go on if the ticks do. */
  haltMs: 200,
  /** The tick that ends the match must have been written this long after the time limit. */
  pastLimitMs: 30,
  /** Without a tick for this long, the run is over. */
  matchS: 2 * SLOWDOWN,
  setupS: 5 * SLOWDOWN,
  /** For the project's top-level code, and for building its missions. */
  loadingS: 10 * SLOWDOWN,
  /** A mission process that was asked to stop gets this long before the motors are halted for it... */
  stopHaltMs: 40,
  /** ...and this long to report. */
  stopS: SLOWDOWN,
} as const;

/** With Ctrl+Z among them, because a supervisor that is put to sleep guards nothing. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP"] as const;

/** Each has one writer, named here. Times are by `monotonicMs`, and 0 is never. */
export const Vital = {
  /** Mission process: counts its signs of life. */
  beats: 0,
  /** Mission process: what is to happen, and when, if there is no further sign. */
  haltAtMs: 1,
  killAtMs: 2,
  /** Guard: raised before and after each halt, so it is odd during one. */
  halts: 3,
  /** Supervisor: when it asked for the run to end. */
  stopAskedAtMs: 4,
} as const;

/** Memory that the mission process and the supervisor share, so that neither ever waits for the other. */
export class Vitals {
  readonly values: Float64Array;
  private readonly activityBytes: Uint8Array;
  private readonly encoder = new TextEncoder();

  constructor(readonly descriptor: number = createInheritableMemory(BYTES)) {
    const memory = mapMemory(descriptor, BYTES);
    this.values = new Float64Array(memory, 0, ACTIVITY_FROM / 8);
    this.activityBytes = new Uint8Array(memory, ACTIVITY_FROM);
  }

  get isStopAsked(): boolean {
    return this.values[Vital.stopAskedAtMs] > 0;
  }

  readonly askToStop = (): void => {
    this.values[Vital.stopAskedAtMs] ||= monotonicMs();
  };

  beat(haltAtMs: number, killAtMs: number): void {
    this.values[Vital.haltAtMs] = haltAtMs;
    this.values[Vital.killAtMs] = killAtMs;
    this.values[Vital.beats]++;
  }

  /** The step that began last, which a mission that hangs in it could not tell any more. */
  get activity(): string {
    return new TextDecoder().decode(this.activityBytes).split("\0")[0];
  }

  set activity(text: string) {
    this.activityBytes[this.encoder.encodeInto(text, this.activityBytes).written] = 0;
  }
}
