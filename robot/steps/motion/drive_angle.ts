import { toRadians } from "../../control/angles.ts";
import { callLabel, checkNumber, nameArguments } from "../../runtime/arguments.ts";
import { type DriveOptions, StraightMove } from "./drive.ts";

type Named = DriveOptions & { angleDeg?: number };

/** A straight move at an angle to the heading. */
export class DriveAngle extends StraightMove<Named> {
  constructor(
    angleDeg: number,
    cm?: number | DriveOptions,
    options?: DriveOptions,
    private readonly name: "driveAngle" | "driveAngleLeft" | "driveAngleRight" = "driveAngle",
  ) {
    super(
      nameArguments<Named>(name, [angleDeg, cm, options], ["angleDeg", "cm"], ["speed", "heading", "until"]),
    );
    this.checkValues();
  }

  get axis(): "linear" {
    return "linear";
  }

  get directionRad(): number {
    return toRadians(this.options.angleDeg!) * (this.name === "driveAngleLeft" ? 1 : -1);
  }

  angleDeg(angleDeg: number): this {
    return this.withOptions({ angleDeg });
  }

  protected describeCall(): string {
    return callLabel(this.name, this.options.angleDeg, this.options.cm);
  }

  protected checkValues(): void {
    checkNumber(`${this.name}: the angle`, this.options.angleDeg);
    this.checkMove(this.name, "To go the other way, add 180 to the angle.");
  }
}

/**
 * Drives a straight line at an angle without turning, and steers back onto that line. 0 is forward, 90 is
 * **right**, -90 is left. It ends like `driveForward`, and needs a mecanum drive.
 *
 * @example
 * ```ts
 * seq([driveAngle(45, 30), driveAngle(-60, { speed: 0.5 }).until(afterCm(10))]);
 * ```
 */
export function driveAngle(angleDeg: number, cm?: number | DriveOptions, options?: DriveOptions): DriveAngle {
  return new DriveAngle(angleDeg, cm, options);
}

/**
 * Like `driveAngle`, with the angle counted to the left.
 *
 * @example
 * ```ts
 * driveAngleLeft(30, 25);
 * ```
 */
export function driveAngleLeft(
  angleDeg: number,
  cm?: number | DriveOptions,
  options?: DriveOptions,
): DriveAngle {
  return new DriveAngle(angleDeg, cm, options, "driveAngleLeft");
}

/**
 * The same as `driveAngle`.
 *
 * @example
 * ```ts
 * driveAngleRight(30, 25);
 * ```
 */
export function driveAngleRight(
  angleDeg: number,
  cm?: number | DriveOptions,
  options?: DriveOptions,
): DriveAngle {
  return new DriveAngle(angleDeg, cm, options, "driveAngleRight");
}
