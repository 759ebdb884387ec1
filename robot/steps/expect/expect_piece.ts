import { checkOptions, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import { type ExpectedPose, ExpectPose, type ExpectPoseOptions, PARTS } from "./expect_pose.ts";

/** What holds, carries or surrounds a piece. Each is a name from the `simulation` section, or null for none. */
export interface PieceCompany {
  /** A zone that its middle lies in. */
  zone?: string | null;
  /** A gripper. */
  heldBy?: string | null;
  /** The piece or platform under it, or the basket that it is in. */
  restsOn?: string | null;
}

/** Its place is that of its middle. What is left out may be anything. */
export interface ExpectedPiece extends ExpectedPose, PieceCompany {}

export const COMPANY = ["zone", "heldBy", "restsOn"] as const;

/** Marks where a game piece should be. */
export class ExpectPiece extends ExpectPose {
  readonly company: PieceCompany;

  constructor(readonly piece: string, expected: ExpectedPiece, options?: ExpectPoseOptions) {
    if (typeof piece !== "string" || piece === "") {
      throw new MissionError(`expectPiece: expected a piece's name, but got ${show(piece)}`, {
        fix: 'For example expectPiece("crate", { zone: "home" }).',
      });
    }
    const { zone, heldBy, restsOn, ...pose } = checkOptions("expectPiece", expected, [...PARTS, ...COMPANY]);
    super(pose, options, "expectPiece");
    this.company = { zone, heldBy, restsOn };
    const wrong = COMPANY.find((key) => typeof (this.company[key] ?? "") !== "string");
    if (wrong) {
      throw new MissionError(
        `expectPiece: ${wrong} must be a name or null, not ${show(this.company[wrong])}`,
      );
    }
    if (this.describeParts().length > 0) return;
    throw new MissionError("expectPiece expects nothing", {
      fix: "Give it zone, heldBy, restsOn, xCm or yCm.",
    });
  }

  override describe(): string {
    return `expectPiece(${
      this.name ? show(this.name) : [show(this.piece), ...this.describeParts()].join(", ")
    })`;
  }

  protected override describeParts(): string[] {
    const given = COMPANY.filter((key) => this.company[key] !== undefined);
    return [...given.map((key) => `${key} ${this.company[key] ?? "none"}`), ...super.describeParts()];
  }
}

/**
 * Says where a game piece should be by now: in a zone, in a gripper, on another piece, or near a point.
 * Like `expectPose`, it takes no time, the simulator judges it, and on the robot it does nothing.
 *
 * @example
 * ```ts
 * seq([
 *   Defs.claw_servo.closed(),
 *   expectPiece("crate", { heldBy: "claw" }),
 *   driveBackward(40),
 *   Defs.claw_servo.open(),
 *   expectPiece("crate", { zone: "home", heldBy: null }),
 *   expectPiece("crate", { xCm: 30, yCm: 25 }, { withinCm: 2 }),
 * ]);
 * ```
 */
export function expectPiece(
  piece: string,
  expected: ExpectedPiece,
  options?: ExpectPoseOptions,
): ExpectPiece {
  return new ExpectPiece(piece, expected, options);
}
