import { driveForward, Mission, onBlack, seq, turnLeft } from "raccoon";
import { Defs } from "../hardware/defs.ts";

/** Change these steps, then watch what happens with `raccoon run --sim`. */
export class FirstDriveMission extends Mission {
  sequence() {
    return seq([
      driveForward(60),
      turnLeft(90),
      driveForward().until(onBlack(Defs.front.left)),
      Defs.claw_servo.open(),
    ]);
  }
}
