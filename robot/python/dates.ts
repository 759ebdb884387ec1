// `datetime`, as far as time stamps need it.
import { runningRobot } from "../runtime/active_robot.ts";
import { ValueError } from "./errors.ts";
import type { Any } from "./kinds.ts";

const startsMs = new WeakMap<object, number>();

export class Timedelta {
  constructor(private readonly ms: number) {}

  totalSeconds(): number {
    return this.ms / 1000;
  }
}

/** A local time without a zone. */
export class Datetime {
  /** Its UTC fields hold the local time. */
  private readonly date: Date;

  constructor(year: number, month: number, day: number, hour = 0, minute = 0, second = 0, microsecond = 0) {
    this.date = new Date(Date.UTC(year, month - 1, day, hour, minute, second, microsecond / 1000));
  }

  /** During a run it goes on with the robot's clock, so that a difference is the same in a replay. */
  static now(): Datetime {
    const robot = runningRobot();
    const elapsedMs = Math.round((robot?.clock.nowS ?? 0) * 1000);
    const localMs = Date.now() - new Date().getTimezoneOffset() * 60_000;
    if (robot && !startsMs.has(robot)) startsMs.set(robot, localMs - elapsedMs);
    const now = new Datetime(1970, 1, 1);
    now.date.setTime(robot ? startsMs.get(robot)! + elapsedMs : localMs);
    return now;
  }

  strftime(format: string): string {
    const [Y, m, d, H, M, S, ms] = this.date.toISOString().split(/\D/);
    const [F, T] = [`${Y}-${m}-${d}`, `${H}:${M}:${S}`];
    const [a, , b] = this.date.toUTCString().split(/,? /);
    const codes: Record<string, string> = { Y, m, d, H, M, S, F, T, a, b, y: Y.slice(2), f: `${ms}000` };
    return format.replace(/%(.)/g, (_, code) => {
      if (code !== "%" && !codes[code]) throw new ValueError(`The time code %${code} has no counterpart`);
      return codes[code] ?? "%";
    });
  }

  isoformat({ sep = "T", timespec = "auto" } = {}): string {
    const usual = this.date.getUTCMilliseconds() === 0 ? 19 : 26;
    const length = { hours: 13, minutes: 16, seconds: 19, milliseconds: 23, microseconds: 26 }[timespec];
    return this.strftime(`%F${sep}%T.%f`).slice(0, length ?? usual);
  }

  toString(): string {
    return this.isoformat({ sep: " " });
  }

  __format__(spec: string): string {
    return this.strftime(spec);
  }

  __sub__(other: Datetime): Timedelta {
    return new Timedelta(this.date.getTime() - other.date.getTime());
  }

  __lt__(other: Datetime): boolean {
    return this.date < other.date;
  }

  __eq__(other: Any): boolean {
    return other instanceof Datetime && other.date.getTime() === this.date.getTime();
  }
}
