import { buttonBar } from "../../runtime/screens/built_in/dialog.ts";
import { UIScreen } from "../../runtime/screens/ui_screen.ts";
import type { Widget } from "../../io/widget_data.ts";
import {
  Button,
  Center,
  Column,
  Container,
  Expanded,
  Icon,
  LightBulb,
  ProgressSpinner,
  SensorGraph,
  Split,
  StatusBadge,
  Text,
} from "../../runtime/screens/widgets/mod.ts";
import { LightDetector, type LightSettings } from "./light_detector.ts";

/** A lamp whose drop is less than this many times what is needed leaves little room for error. */
const WEAK_LAMP = 2;

/** The start light's states, as the operator sees and steers them. */
export class StartLightScreen extends UIScreen<void> {
  override title = "Start light";
  detector: LightDetector;

  constructor(private readonly port: number, private readonly settings: LightSettings) {
    super();
    this.detector = new LightDetector(settings);
    this.on("click", "arm", () => this.detector.arm());
    this.on("click", "disarm", () => this.detector.disarm());
    this.on("click", "lamp", () => this.detector.confirmLamp());
    this.on("click", "restart", () => this.detector = new LightDetector(settings));
  }

  build(): Widget {
    const { state, tests, isLampOn, isBlinking, baseline, threshold, mayBeLamp } = this.detector;
    const isArmed = state === "armed";
    // A second press of the button must not undo the first.
    this.primaryButtonId = state === "test" && tests > 0 ? "arm" : undefined;
    const wantsLamp = state !== "warmUp" && !isLampOn && !isBlinking && (isArmed || tests === 0);
    this.cue = { task: wantsLamp ? "lampOn" : "lampOff", port: this.port };
    const [badge, color, advice] = this.status();
    const thresholds = state === "warmUp" ? [] : [
      { value: Math.round(baseline), label: "Hall", color: "grey" },
      { value: Math.round(threshold), label: "Threshold", color: "amber" },
    ];
    const status = Center([
      state === "warmUp" ? ProgressSpinner({ size: 96 }) : LightBulb(isLampOn),
      StatusBadge(badge, { color, glow: isArmed }),
      Text(advice, { align: "center", bold: true }),
    ]);
    return Column([
      Expanded(Split([Expanded(status)], [Expanded(SensorGraph(this.port, { maxPoints: 100, thresholds }))])),
      // Each button keeps its place, so that a second tap on Arm cannot undo the first.
      buttonBar([
        Button("restart", "Measure again", { style: "secondary" }),
        mayBeLamp
          ? Button("lamp", "The lamp is on", { style: "secondary" })
          : Button("disarm", "Back to test", { style: "secondary", disabled: !isArmed }),
        Button("arm", isArmed ? "Armed" : "Arm", { style: "success", disabled: isArmed || tests === 0 }),
      ]),
    ]);
  }

  private status(): [badge: string, color: string, advice: string] {
    const { state, tests, isLampOn, isBlinking, baseline, lampReading } = this.detector;
    if (state === "warmUp") {
      return ["Warming up", "blue", "Leave the lamp off, and keep clear of the sensor."];
    }
    if (state === "armed") {
      if (isBlinking) return ["Lamp blinks", "red", "The robot is armed as soon as the lamp stays off."];
      return isLampOn
        ? ["Lamp still on", "red", "The robot is armed as soon as the lamp goes off."]
        : ["ARMED", "green", "Hands off.\nThe lamp starts the match."];
    }
    if (tests === 0) return ["Test", "amber", "Switch the lamp on. The robot will not start."];
    const seen = `Test: lamp seen ${tests}×`;
    if (isLampOn) return [seen, "amber", "Good. Now switch the lamp off."];
    const isWeak = baseline - lampReading < WEAK_LAMP * this.settings.dropFraction * baseline;
    return [
      seen,
      "amber",
      isWeak ? "The lamp is faint: aim the sensor at it, or arm anyway." : "Press the robot's button to arm.",
    ];
  }
}

export class GoScreen extends UIScreen<void> {
  override title = "Start light";

  build(): Widget {
    return Container([
      Center([Icon("sports_score", { size: 140 }), Text("GO!", { size: "xlarge", bold: true })]),
    ], { bgColor: "green" });
  }
}
