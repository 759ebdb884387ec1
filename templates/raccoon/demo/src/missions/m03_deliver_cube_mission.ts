import {
  driveBackward,
  driveForward,
  expectPiece,
  Mission,
  onBlack,
  overLine,
  parallel,
  seq,
  turnToHeadingRight,
} from "raccoon";
import { Defs } from "../hardware/defs.ts";

/** Carries the cube over the centre line, and sets it down behind the next one. */
export class M03DeliverCubeMission extends Mission {
  // A robot that misses a line would drive on. After this many seconds, the match is ended instead.
  override timeBudget = 20;

  sequence() {
    return seq([
      driveBackward(20),
      turnToHeadingRight(0),
      driveForward().until(overLine(Defs.front.left).andThen(onBlack(Defs.front.left))),
      Defs.arm_servo.down({ speed: 90 }),
      Defs.claw_servo.open(),
      parallel(driveBackward(15), Defs.arm_servo.up()),
      expectPiece("cube", { zone: "depot", heldBy: null }),
    ]);
  }
}
