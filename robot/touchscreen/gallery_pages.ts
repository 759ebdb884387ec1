// What `raccoon screens` shows: every widget, and every screen of the library.
import {
  ConfirmScreen,
  MessageScreen,
  ProgressScreen,
  StatusScreen,
  WaitForButtonScreen,
} from "../runtime/screens/built_in/messages.ts";
import { ChoiceScreen } from "../runtime/screens/built_in/choice.ts";
import {
  NumberInputScreen,
  SliderInputScreen,
  TextInputScreen,
} from "../runtime/screens/built_in/questions.ts";
import { UIScreen } from "../runtime/screens/ui_screen.ts";
import type { Widget } from "../io/widget_data.ts";
import * as w from "../runtime/screens/widgets/mod.ts";
import {
  driveOfferScreen,
  DrivingScreen,
  MeasureScreen,
  reviewScreen,
} from "../steps/calibration/screens.ts";
import { GoScreen, StartLightScreen } from "../steps/start/light_screen.ts";

class Sheet extends UIScreen {
  constructor(override title: string, private readonly content: w.Children) {
    super();
  }

  build(): Widget {
    return w.Column(this.content);
  }
}

/** The start light's screen after these readings, each held for a second. "arm" stands for the button. */
function startLight(...history: (number | "arm")[]): UIScreen {
  const screen = new StartLightScreen(1, { dropFraction: 0.15, confirmCount: 3, warmUpTicks: 100 });
  for (const entry of history) {
    if (entry === "arm") screen.detector.arm();
    else for (let tick = 0; tick < 100; tick++) screen.detector.update(entry);
  }
  return screen;
}

const LINE_CROSSING = Array.from(
  { length: 120 },
  (_, at) => Math.round(210 + 3000 / (1 + ((at - 60) / 14) ** 8)),
);

/** Each page by its name. */
export const GALLERY_PAGES: Record<string, () => UIScreen> = {
  text: () =>
    new Sheet("Text, Icon, Divider, Spacer, HintBox", [
      w.Row([
        w.Text("Title", { size: "title" }),
        w.Text("Large", { size: "large" }),
        w.Text("Medium"),
        w.Text("Small", { size: "small" }),
      ], { spacing: 28 }),
      w.Row([
        w.Text("Bold", { bold: true }),
        w.Text("Muted", { muted: true }),
        w.Text("Amber", { color: "amber" }),
        w.Text("#7fe3ff", { color: "#7fe3ff" }),
      ], { spacing: 28 }),
      w.Divider(),
      w.Row(
        ["check_circle", "warning", "rocket_launch", "sports_score", "settings", "battery_full"].map((name) =>
          w.Icon(name, { size: 48 })
        ),
        { spacing: 28 },
      ),
      w.Spacer(8),
      w.HintBox("A hint says what to do next."),
      w.HintBox("A prominent one cannot be missed.", { icon: "touch_app", style: "prominent" }),
    ]),
  status: () =>
    new Sheet("Status icons, badges and a table", [
      w.Row([
        w.StatusIcon("check"),
        w.StatusIcon("warning", { color: "amber", animated: true }),
        w.DistanceBadge(30.5),
      ], { spacing: 32 }),
      w.Row([
        w.StatusBadge("Idle"),
        w.StatusBadge("Armed", { color: "green", glow: true }),
        w.StatusBadge("Fault", { color: "red" }),
      ], { spacing: 24 }),
      w.Spacer(8),
      w.ResultsTable([["White", 212], ["Black", 3184], ["Contrast", "good", "green"]]),
    ]),
  buttons: () =>
    new Sheet("Button, Checkbox, Dropdown, TextInput", [
      w.Row((["primary", "secondary", "success", "danger"] as const).map((style) =>
        w.Button(style, style, { style })
      )),
      w.Row([
        w.Button("warning", "warning", { style: "warning" }),
        w.Button("icon", "With icon", { icon: "play_arrow" }),
        w.Button("off", "Disabled", { disabled: true }),
      ]),
      w.Checkbox("claw", "The claw is empty", { value: true }),
      w.Split([w.Dropdown("side", ["Side A", "Side B", "Practice table"], { label: "Table" })], [
        w.TextInput("name", { label: "Robot", placeholder: "Its name" }),
      ]),
    ]),
  sliders: () =>
    new Sheet("Slider, CircularSlider", [
      w.Slider("speed", { min: 0, max: 1, value: 0.6, label: "Speed" }),
      w.Center([w.CircularSlider("angle", { min: 0, max: 180, value: 120, label: "Claw" })]),
    ]),
  keypad: () =>
    new Sheet("NumericInput, NumericKeypad", [
      w.Expanded(
        w.Split([w.NumericInput("cm", { value: 30, unit: "cm", maxValue: 200 })], [
          w.Expanded(w.NumericKeypad()),
        ]),
      ),
    ]),
  sensors: () =>
    new Sheet("SensorValue, SensorGraph, CalibrationChart", [
      w.Row([w.SensorValue(0), w.SensorValue(3, { sensorType: "digital" })], { spacing: 60 }),
      w.SensorGraph(0, { maxPoints: 100 }),
      w.CalibrationChart(LINE_CROSSING, {
        thresholds: [[212, "White", "grey"], [3184, "Black"]],
        height: 170,
      }),
    ]),
  drawings: () =>
    new Sheet("Drawings", [
      w.Row([
        w.LightBulb(false),
        w.LightBulb(true),
        w.AnimatedRobot(true),
        w.PulsingArrow("up"),
        w.ProgressSpinner(),
      ], { spacing: 32 }),
      w.MeasuringTape(30),
      w.Spacer(),
      w.ProgressBar(64),
    ]),
  layout: () =>
    new Sheet("Split, Card, Container, Row, Expanded, Center", [
      w.Expanded(w.Split([w.Expanded(w.Card([w.Text("Five parts of the width")], { title: "Card" }))], [
        w.Expanded(w.Container([w.Center([w.Text("Three parts")])], { bgColor: "teal" })),
      ], { ratio: [5, 3] })),
      w.Row(
        [1, 2].map((flex) => w.Expanded(w.Card([w.Text(`flex ${flex}`, { align: "center" })]), { flex })),
        { spacing: 20 },
      ),
    ]),
  message: () =>
    new MessageScreen("Done", "All poms are collected.", {
      buttonLabel: "Go on",
      iconName: "check_circle",
      iconColor: "green",
    }),
  confirm: () =>
    new ConfirmScreen("Reset", "Forget the stored calibration?", {
      confirmLabel: "Yes, forget it",
      confirmStyle: "danger",
    }),
  progress: () => new ProgressScreen("Testing motor 2 of 4", { progress: 40 }),
  "status-screen": () =>
    new StatusScreen("Robot ready", {
      iconName: "rocket_launch",
      iconColor: "green",
      status: "All checks passed",
    }),
  "number-input": () =>
    new NumberInputScreen("Gap", "How wide is the gap?", {
      unit: "cm",
      initialValue: 20,
      minValue: 5,
      maxValue: 80,
    }),
  "slider-input": () => new SliderInputScreen("Sensitivity", "Set the threshold", 0, 4095, { default: 2000 }),
  "text-input": () => new TextInputScreen("Robot", "What is this robot called?"),
  choice: () =>
    new ChoiceScreen("Surface", "Where does the robot stand?", [["ground", "Ground", "The table itself"], [
      "upper",
      "Platform",
      "Up the ramp",
    ], ["ramp", "Ramp"]]),
  "wait-for-button": () =>
    new WaitForButtonScreen("Put the robot in the start box", {
      iconName: "sports_score",
      iconColor: "blue",
    }),
  place: () => driveOfferScreen("Distance", "Mark where the robot stands. It will drive 30 cm."),
  driving: () => new DrivingScreen(30),
  measure: () => new MeasureScreen("forward", 30, 2),
  result: () =>
    reviewScreen("Line sensors", [
      w.ResultsTable([["left_ir", "white 212, black 3184", "green"]]),
      w.CalibrationChart(LINE_CROSSING),
    ]),
  fault: () =>
    reviewScreen("Line sensors", [w.ResultsTable([["left_ir", "saw no line", "red"]])], {
      fault: "left_ir must see both white and black.",
    }),
  "light-warm-up": () => startLight(),
  "light-test": () => startLight(3400, 300),
  "light-armed": () => startLight(3400, 300, 3400, "arm"),
  "light-go": () => new GoScreen(),
};
