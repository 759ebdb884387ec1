import { WaitForButtonScreen } from "../../runtime/screens/built_in/messages.ts";
import { StartPlace } from "../../runtime/start_place.ts";
import { CompositeStep, defineStep, type StepRun } from "../../runtime/step.ts";
import type { Robot } from "../../runtime/robot.ts";
import { ask, pause } from "../ui/ask.ts";

/** What the simulator takes to carry a robot back. */
const CARRYING_S = 0.3;

class PutBackScreen extends WaitForButtonScreen {
  override title = "Start position";
  override message = "The robot has driven. Make sure that it stands at its start position";
  override iconName = "flag";
}

/** After a set-up that drove, has the robot put at its start. Otherwise it does nothing, and leaves no trace. */
export class PutBack extends CompositeStep {
  constructor() {
    super([]);
  }

  *executeStep(robot: Robot): StepRun {
    const place = robot.getService(StartPlace);
    if (!place.isPutBack || !place.hasDrivenOff) return;
    // A real match that waits for nothing begins where the robot is.
    if (robot.flags.noWait && !robot.isSimulated) return;
    place.onAsking?.();
    yield defineStep(
      "putRobotAtStart()",
      () => robot.flags.noWait ? pause(robot, CARRYING_S) : ask(robot, new PutBackScreen()),
    );
    place.mark();
  }
}
