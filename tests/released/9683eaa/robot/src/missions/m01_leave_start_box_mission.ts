import {
  driveBackward,
  driveForward,
  markHeadingReference,
  Mission,
  onBlack,
  overLine,
  parallel,
  seq,
} from "raccoon";
import { Defs } from "../hardware/defs.ts";

/** Crosses the tape of the start box and stops just short of the centre line, opening the claw on the way. */
export class M01LeaveStartBoxMission extends Mission {
  sequence() {
    return seq([
      // Later turns count from this heading, so their errors do not add up.
      markHeadingReference(),
      parallel(
        driveForward().until(overLine(Defs.front.right).andThen(onBlack(Defs.front.right))),
        Defs.claw_servo.open(),
      ),
      driveBackward(5),
    ]);
  }
}
