import { checkNumber } from "../arguments.ts";
import type { Clock } from "../clock.ts";

/** The countdown on the screen during set-up. It limits nothing. */
export class SetupTimer {
  /** 0 where there is no countdown. */
  totalS = 0;
  private endS = 0;
  private pausedLeftS: number | undefined;

  constructor(private readonly clock: Clock) {}

  get isShown(): boolean {
    return this.totalS > 0 && !this.clock.hasMatchStarted;
  }

  get isPaused(): boolean {
    return this.pausedLeftS !== undefined;
  }

  /** Negative once the time is over. */
  get leftS(): number {
    return this.pausedLeftS ?? this.endS - this.clock.nowS;
  }

  begin(totalS: number | undefined): void {
    this.totalS = checkNumber("The setupTime", totalS ?? 0, { min: 0 });
    this.restart();
  }

  restart(): void {
    this.pausedLeftS = undefined;
    this.endS = this.clock.nowS + this.totalS;
  }

  pause(): void {
    this.pausedLeftS = this.leftS;
  }

  resume(): void {
    this.endS = this.clock.nowS + this.leftS;
    this.pausedLeftS = undefined;
  }
}
