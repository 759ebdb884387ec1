import { DRIVE } from "../../../runtime/resources.ts";
import type { Robot } from "../../../runtime/robot.ts";
import { defineStep, type Step } from "../../../runtime/step.ts";
import { dialog, headline } from "../../../runtime/screens/built_in/dialog.ts";
import type { Cue } from "../../../io/screen_protocol.ts";
import { UIScreen } from "../../../runtime/screens/ui_screen.ts";
import type { Widget } from "../../../io/widget_data.ts";
import { AnimatedRobot, Button } from "../../../runtime/screens/widgets/mod.ts";
import { pause, type Procedure } from "../../ui/ask.ts";
import { comeToRest, HANDS_OFF_S, runWatched } from "../sampling.ts";
import { offerDrive, review } from "../screens.ts";
import type { Finding, Phase } from "./bench.ts";

export interface BenchOptions {
  /** Whether the results go into the project's files. The default is true. */
  persist?: boolean;
  /** Whether each phase waits for the operator, who can also skip it. */
  stepConfirm?: boolean;
}

export class TuningScreen extends UIScreen<void> {
  override cue: Cue = { task: "watchDrive" };

  constructor(override title: string) {
    super();
    this.on("click", "stop", () => this.close());
  }

  build(): Widget {
    return dialog(
      [AnimatedRobot({ moving: true, size: 150 }), headline("Measuring. Keep clear of the robot.")],
      [Button("stop", "Stop", { style: "danger", icon: "stop" })],
    );
  }
}

function* measureOnScreen(robot: Robot, { title, measure }: Phase): Procedure<Finding> {
  let finding: Finding = { fault: "It was stopped." };
  const open = robot.screens.open(new TuningScreen(title), { isAwaited: true });
  const step = defineStep(title, function* () {
    yield* pause(robot, HANDS_OFF_S);
    finding = yield* measure(robot);
  });
  yield* runWatched(robot, step, () => {
    open.handleEventsNow();
    return open.isOver;
  });
  yield* comeToRest(robot);
  open.dismiss();
  return finding;
}

function* runPhase(robot: Robot, phase: Phase, { persist = true, stepConfirm }: BenchOptions): Procedure {
  const { title } = phase;
  if (stepConfirm && !(yield* offerDrive(robot, title, "Give the robot a metre of free floor all around."))) {
    return;
  }
  let finding = yield* measureOnScreen(robot, phase);
  while ("fault" in finding) {
    if ((yield* review(robot, title, [], finding)) === "skip") return;
    finding = yield* measureOnScreen(robot, phase);
  }
  const { changes, notes = [] } = finding;
  for (const note of [...notes, ...changes.map(({ path, value }) => `${path.join(".")} is ${value}`)]) {
    robot.log.info(`${title}: ${note}`);
  }
  if (persist) robot.save({ kind: "config", changes });
}

/** A step that runs the phases in turn, and stores what each finds. `--no-calibrate` skips it. */
export function benchStep(name: string, phases: Phase[], options: BenchOptions): Step {
  return defineStep(`${name}()`, function* (robot) {
    if (robot.flags.noCalibrate) return;
    for (const phase of phases) yield* runPhase(robot, phase, options);
  }, { uses: [DRIVE] });
}
