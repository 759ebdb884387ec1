import { driveForward, Mission, onBlack, parallel, seq, turnToHeadingLeft } from "raccoon";
import { Defs } from "../hardware/defs.ts";

/** Drives up to the long line, where the cube stands, and lifts it. */
export class M02FetchCubeMission extends Mission {
  sequence() {
    return seq([
      turnToHeadingLeft(90),
      parallel(
        driveForward({ speed: 0.7 }).until(onBlack(Defs.front.left).or(onBlack(Defs.front.right))),
        Defs.arm_servo.down(),
      ),
      Defs.claw_servo.closed({ speed: 90 }),
      Defs.arm_servo.up({ speed: 90 }),
    ]);
  }
}
