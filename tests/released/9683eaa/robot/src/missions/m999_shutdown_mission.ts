import { fullyDisableServos, Mission, seq } from "raccoon";
import { Defs } from "../hardware/defs.ts";

/** Runs last, also when time has run out: lets go of whatever the claw holds. */
export class M999ShutdownMission extends Mission {
  sequence() {
    return seq([Defs.claw_servo.open(), fullyDisableServos()]);
  }
}
