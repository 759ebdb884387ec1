// The screens that the calibration steps share. On each, the robot's button does the usual thing.
import type { Robot } from "../../runtime/robot.ts";
import { dialog, headline } from "../../runtime/screens/built_in/dialog.ts";
import { NumberInputScreen } from "../../runtime/screens/built_in/questions.ts";
import type { Cue } from "../../io/screen_protocol.ts";
import { UIScreen } from "../../runtime/screens/ui_screen.ts";
import type { Widget } from "../../io/widget_data.ts";
import {
  AnimatedRobot,
  Button,
  type Children,
  HintBox,
  PulsingArrow,
  RobotDrivingAnimation,
  Row,
  StatusIcon,
} from "../../runtime/screens/widgets/mod.ts";
import { ask, type Procedure } from "../ui/ask.ts";

export type Verdict = "accept" | "retry" | "skip" | "retype";
export type TrimAxis = "forward" | "lateral";

/** The labels of a panel's buttons. The robot's button accepts, or else retries. */
export type PanelOptions = Partial<Record<Verdict, string>> & { cue?: Cue };

/** Any content above up to three buttons. */
export class PanelScreen extends UIScreen<Verdict> {
  constructor(
    override title: string,
    private readonly content: () => Children,
    private readonly options: PanelOptions,
  ) {
    super();
    this.cue = options.cue;
    this.primaryButtonId = (["accept", "retype", "retry"] as const).find((verdict) => options[verdict]);
    this.on("click", (verdict: Verdict) => this.close(verdict));
  }

  build(): Widget {
    const buttons = (["skip", "retry", "retype", "accept"] as const).map((id) => {
      const label = this.options[id];
      const style = id !== this.primaryButtonId ? "secondary" : id === "accept" ? "success" : "primary";
      return label !== undefined && Button(id, label, { style });
    });
    return dialog(this.content(), buttons);
  }
}

export interface ReviewOptions {
  /** Why the result cannot be used. */
  fault?: string | false;
  canSkip?: boolean;
  /** Whether the result rests on a typed number, which can be typed again. */
  canRetype?: boolean;
  cue?: Cue;
}

/** A result. A good one can be accepted; a faulty one is explained, and can only be repeated or skipped. */
export function reviewScreen(title: string, content: Widget[], options: ReviewOptions = {}): PanelScreen {
  const { fault, canSkip = true, cue } = options;
  const retry = "Try again";
  const retype = options.canRetype ? "Type again" : undefined;
  if (!fault) return new PanelScreen(title, () => content, { accept: "Use this", retry, retype, cue });
  const explained = [
    ...content.length > 0 ? content : [StatusIcon("warning", { color: "amber" })],
    HintBox(fault, { icon: "warning", style: "prominent" }),
  ];
  const labels: PanelOptions = canSkip
    ? { retry, retype, skip: "Go on without", cue: { task: "giveUp", buttonId: "skip" } }
    : { retry, retype, cue };
  return new PanelScreen(title, () => explained, labels);
}

export function review(
  robot: Robot,
  title: string,
  content: Widget[],
  options: ReviewOptions = {},
): Procedure<Verdict> {
  if (options.fault) robot.log.warn(`${title}: ${options.fault}`);
  return ask(robot, reviewScreen(title, content, options));
}

export function driveOfferScreen(title: string, advice: string): PanelScreen {
  const content =
    () => [Row([AnimatedRobot({ size: 130 }), PulsingArrow("right")], { spacing: 24 }), headline(advice)];
  return new PanelScreen(title, content, { accept: "Drive", skip: "Skip" });
}

/** Asks for the robot to be put in place for a drive. False if the operator skips it. */
export function* offerDrive(robot: Robot, title: string, advice: string): Procedure<boolean> {
  return (yield* ask(robot, driveOfferScreen(title, advice))) === "accept";
}

export class DrivingScreen extends UIScreen<void> {
  override title = "Driving";
  override primaryButtonId = "stop";
  override cue: Cue = { task: "watchDrive" };

  constructor(private readonly cm: number) {
    super();
    this.on("click", "stop", () => this.close());
  }

  build(): Widget {
    return dialog([RobotDrivingAnimation(this.cm)], [
      Button("stop", "End this drive", { style: "danger", icon: "stop" }),
    ]);
  }
}

/** Asks what the tape reads, and takes nothing that is more than `mostFactor` from what the wheels counted. */
export class MeasureScreen extends NumberInputScreen {
  constructor(axis: TrimAxis, countedCm: number, private readonly mostFactor: number) {
    const prompt = `Measure how far the robot ${axis === "forward" ? "drove" : "moved sideways"}.`;
    super("Distance", prompt, { unit: "cm", initialValue: Number(countedCm.toFixed(1)), minValue: 0 });
    this.cue = { task: "measure", axis };
  }

  protected override complaintAbout(cm: number): string | undefined {
    const [least, most] = [this.initialValue / this.mostFactor, this.initialValue * this.mostFactor];
    if (cm >= least && cm <= most) return undefined;
    return `The wheels counted ${this.initialValue} cm, so it must be from ${Math.ceil(least)} to ${
      Math.floor(most)
    } cm.`;
  }
}

/** Asks for the distance until one is entered, or the operator goes on without. */
export function* askDistance(
  robot: Robot,
  ...question: ConstructorParameters<typeof MeasureScreen>
): Procedure<number | null> {
  const content = () => [StatusIcon("warning", { color: "amber" }), headline("No distance was entered.")];
  const labels: PanelOptions = {
    retype: "Type again",
    skip: "Go on without",
    cue: { task: "giveUp", buttonId: "skip" },
  };
  for (;;) {
    const { value } = yield* ask(robot, new MeasureScreen(...question));
    if (value !== null || (yield* ask(robot, new PanelScreen("Distance", content, labels))) === "skip") {
      return value;
    }
  }
}

/** A change as a signed percentage, from its factor. */
export function percentChange(factor: number): string {
  const percent = Number(((factor - 1) * 100).toFixed(1));
  return `${percent > 0 ? "+" : ""}${percent.toFixed(1)} %`;
}
