// The screens and steps that the manual of the Python library teaches, as a mission file would have them.
import {
  Button,
  Center,
  ChoiceScreen,
  Column,
  ConfirmScreen,
  Divider,
  driveForward,
  MessageScreen,
  NumberInputScreen,
  NumericInput,
  NumericKeypad,
  onButtonPress,
  onChange,
  onClick,
  onKeypad,
  onScreenTap,
  onSlider,
  onSubmit,
  ProgressScreen,
  ResultsTable,
  type Robot,
  Row,
  SensorGraph,
  SensorValue,
  Slider,
  SliderInputScreen,
  Spacer,
  StatusScreen,
  Text,
  TextInput,
  UIScreen,
  UIStep,
  WaitForButtonScreen,
  waitForSeconds,
} from "raccoon";

/** A step that keeps what it learns. */
abstract class Example extends UIStep {
  readonly results: unknown[] = [];
}

export class Helpers extends Example {
  async executeStep() {
    await this.message("The wheels are measured.");
    this.results.push(
      await this.confirm("Begin?"),
      await this.inputNumber("How far?", { unit: "cm", minValue: 10, maxValue: 200 }),
      await this.inputText("Which robot?"),
      await this.inputSlider("How fast?", { min: 0, max: 100, default: 50 }),
      await this.choose("Which plan?", ["Bold", "Safe", "Own"]),
    );
    await this.waitForButton("Press to go on");
  }
}

export class BuiltIns extends Example {
  async executeStep() {
    await this.show(
      new MessageScreen("Done", "All poms are in.", { buttonLabel: "Next", iconName: "check_circle" }),
    );
    const reset = new ConfirmScreen({
      title: "Careful",
      message: "Forget it all?",
      confirmLabel: "Forget",
      cancelLabel: "Keep",
    });
    const surfaces = [["ground", "Ground", "The table"], ["upper", "Platform"]];
    this.results.push(
      (await this.show(reset)).confirmed,
      (await this.show(
        new NumberInputScreen("Distance", "How far?", {
          unit: "cm",
          initialValue: 50,
          minValue: 1,
          maxValue: 500,
        }),
      )).value,
      (await this.show(new SliderInputScreen("Sensitivity", "Threshold", 0, 4095, { default: 2000 }))).value,
      (await this.show(new ChoiceScreen("Set", "Which surface?", surfaces, { cancelLabel: "None" }))).choice,
    );
    await this.show(
      new WaitForButtonScreen({ message: "To the line", iconName: "sports_score", iconColor: "blue" }),
    );
  }
}

export class DisplayModes extends Example {
  async executeStep(robot: Robot) {
    {
      await using shown = this.showing(
        new ProgressScreen({ message: "Motors", showSpinner: true, showProgress: true }),
      );
      for (let percent = 0; percent < 100; percent += 25) {
        shown.screen.progress = percent;
        shown.screen.message = `Motor ${percent / 25 + 1} of 4`;
        await shown.screen.refresh();
        await waitForSeconds(0.1).runStep(robot);
      }
    }
    const status = new StatusScreen("Ready", {
      iconName: "rocket_launch",
      iconColor: "green",
      status: "All set",
    });
    await this.display(status);
    for (let round = 0; round < 3; round++) {
      await this.pumpEvents();
      status.message = `Round ${round}`;
      await status.refresh();
      await waitForSeconds(0.1).runStep(robot);
    }
    await this.closeUi();
    this.results.push(await this.runWithUi(new ProgressScreen("Checking"), this.diagnose));
    await this.showing(new ProgressScreen("On the way"), () => driveForward(20).runStep(robot));
    await this.show(new MessageScreen("Arrived", "The robot is there."));
  }

  async diagnose(robot: Robot) {
    await waitForSeconds(0.2).runStep(robot);
    return this.results.length === 0 ? "healthy" : "odd";
  }
}

export class GreetingScreen extends UIScreen<string> {
  override title = "Hello";

  build() {
    return Center([
      Text("Welcome", { size: "large", bold: true }),
      Spacer({ height: 24 }),
      Button("start", "Start", { style: "success" }),
    ]);
  }

  @onClick("start")
  onStart() {
    this.close("started");
  }
}

export class LevelsScreen extends UIScreen<{ white: number; black: number; confirmed: boolean }> {
  override title = "Sensor levels";
  override _primaryButtonId = "confirm";
  white = 0;
  black = 0;

  constructor(readonly port: number) {
    super();
  }

  build() {
    return Column([
      SensorValue(this.port, { sensorType: "analog" }),
      SensorGraph(this.port, { maxPoints: 100 }),
      Divider(),
      Row([
        Button("read_white", "Read white", { style: "secondary" }),
        Button("read_black", "Read black", { style: "secondary" }),
      ]),
      Spacer(16),
      ResultsTable([["White", this.white.toFixed(0)], ["Black", this.black.toFixed(0)]]),
      Spacer(16),
      Row([
        Button("cancel", "Cancel", { style: "secondary" }),
        Button("confirm", "Confirm", { style: "success" }),
      ]),
    ]);
  }

  @onClick("read_white")
  async readWhite() {
    this.white = await this.readSensor(this.port);
    await this.refresh();
  }

  @onClick("read_black")
  async readBlack() {
    await driveForward(10).runStep(this.robot);
    this.black = await this.readSensor(this.port, { sensorType: "analog" });
  }

  @onClick("confirm")
  @onClick("cancel")
  finish(buttonId: string) {
    this.close({ white: this.white, black: this.black, confirmed: buttonId === "confirm" });
  }
}

export class MonitorScreen extends UIScreen<Record<number, number>> {
  values: Record<number, number> = {};

  constructor(private readonly ports: number[]) {
    super();
  }

  build() {
    return Column([
      ...this.ports.map((port) => Row([Text(`Port ${port}`), SensorValue(port)])),
      Button("done", "Done"),
    ]);
  }

  @onClick("done")
  async done() {
    for (const port of this.ports) this.values[port] = await this.readSensor(port);
    this.close(this.values);
  }
}

export class EventsScreen extends UIScreen<number | string> {
  heard: string[] = [];

  build() {
    return Column([
      Button("go", "Go", { style: "success" }),
      Slider("speed", { min: 0, max: 100, value: 50, label: "Speed" }),
      NumericKeypad(),
      NumericInput("distance", { value: 0, unit: "cm" }),
      TextInput("name"),
    ]);
  }

  @onClick("go")
  go() {
    this.close(this.getValue("speed"));
  }

  @onSlider("speed")
  slide(value: number) {
    this.heard.push(`slider ${value}`);
  }

  @onChange("name")
  rename(value: string) {
    this.heard.push(`change ${value}`);
  }

  @onSubmit()
  submit(values: Record<string, unknown>) {
    this.heard.push(`submit ${values.name} ${values.distance}`);
  }

  @onScreenTap
  tap() {
    this.heard.push("tap");
  }

  @onKeypad()
  async key(key: string) {
    const current = this.getValue("distance") || "";
    this.setValue("distance", key === "back" ? current.slice(0, -1) : current + key);
    await this.refresh();
  }

  @onButtonPress()
  press() {
    this.close("button");
  }
}

export class MeasureUntilContent extends Example {
  async executeStep() {
    while (true) {
      const levels = await this.show(new LevelsScreen(0));
      this.results.push(levels.confirmed);
      if (levels.confirmed) return;
    }
  }
}
