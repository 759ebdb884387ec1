import { parallel, SetupMission } from "raccoon";
import { Defs } from "../hardware/defs.ts";

/** Runs before the start signal: folds the robot up to fit the start box. */
export class M00SetupMission extends SetupMission {
  sequence() {
    return parallel(Defs.arm_servo.up(), Defs.claw_servo.closed());
  }
}
