import { nameArguments } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import { LineFollower, type LineSide } from "./follower.ts";

interface Gains {
  kp?: number;
  ki?: number;
  kd?: number;
  integralMax?: number;
  integralMin?: number;
}

type Speeds = { forward?: number; strafe?: number };
type Holding = boolean | { holdHeading?: boolean };

/** A line follower that is put together from its parts. */
export class LineFollowBuilder extends LineFollower {
  constructor() {
    super("lineFollow", { sensors: [], forward: 0, strafe: 0, correction: "angular" });
  }

  /** Follows an edge with one sensor. */
  single(sensor: IRSensor, options?: LineSide | { side?: LineSide }): this {
    return this.withOptions({
      sensors: [sensor],
      ...nameArguments<{ side: LineSide }>("single", [options], ["side"]),
    });
  }

  /** Keeps the line between two sensors. */
  dual(left: IRSensor, right: IRSensor): this {
    return this.withOptions({ sensors: [left, right] });
  }

  /** The travel, in shares of the top speeds from -1 to 1. `strafe` is to the **right**. */
  move(forward?: number | Speeds, strafe?: number | Speeds): this {
    const speeds = nameArguments<Speeds>("move", [forward, strafe], ["forward", "strafe"]);
    return this.withOptions({ forward: 0, strafe: 0, ...speeds });
  }

  forwardSpeed(forward: number): this {
    return this.withOptions({ forward });
  }

  strafeSpeed(strafe: number): this {
    return this.withOptions({ strafe });
  }

  /** Corrects by steering, which is the default. */
  correctAngular(): this {
    return this.withOptions({ correction: "angular" });
  }

  /** Corrects by strafing, and holds the heading unless `holdHeading` is false. */
  correctLateral(options?: Holding): this {
    return this.correctAlong("lateral", "correctLateral", options);
  }

  /** Corrects by driving forward and back, and holds the heading unless `holdHeading` is false. */
  correctForward(options?: Holding): this {
    return this.correctAlong("forward", "correctForward", options);
  }

  /** Holds this heading, in degrees from the heading reference, in place of the one at the start. */
  holdHeading(degrees: number): this {
    return this.withOptions({ headingDeg: degrees });
  }

  /** The gains, in their order or by name. The integral is bounded by ±1 unless told otherwise. */
  pid(...gains: (number | Gains)[]): this {
    return this.withOptions(
      nameArguments<Gains>("pid", gains, ["kp", "ki", "kd", "integralMax", "integralMin"]),
    );
  }

  /** Reverses the correction, if it is given -1. */
  correctionSign(correctionSign: number): this {
    return this.withOptions({ correctionSign });
  }

  private correctAlong(
    correction: "lateral" | "forward",
    caller: string,
    options: Holding | undefined,
  ): this {
    const { holdHeading = true } = nameArguments<{ holdHeading: boolean }>(caller, [options], [
      "holdHeading",
    ]);
    return this.withOptions({ correction, holdsHeading: holdHeading });
  }
}

/**
 * Builds a line follower from its parts. It needs sensors (`.single(sensor, { side })` or `.dual(left, right)`), a
 * travel (`.move({ forward, strafe })`, with right positive) and an end (`.distanceCm()` or `.until()`). It corrects by
 * steering, unless `.correctLateral()` or `.correctForward()` says otherwise: those hold the heading at the start,
 * or the one given to `.holdHeading()`. `.pid(kp, ki, kd)` and `.correctionSign(-1)` tune it. The distance is a
 * straight line from the start.
 *
 * @example
 * ```ts
 * lineFollow().single(Defs.front.right, { side: LineSide.LEFT }).move({ forward: 0.6 }).correctLateral()
 *   .pid(0.5, { kd: 0.05 }).until(afterCm(40));
 * ```
 */
export function lineFollow(): LineFollowBuilder {
  return new LineFollowBuilder();
}
