import { activeRobot } from "../active_robot.ts";
import { AnalogSensor, DigitalSensor } from "../devices.ts";
import type { Robot } from "../robot.ts";
import { checkChoice, checkFunction, nameArgumentsOrWarn } from "../arguments.ts";
import type { Cue } from "../../io/screen_protocol.ts";
import { type EventKind, type Handler, ScreenModel } from "./screen_model.ts";
import type { SensorType, Widget } from "../../io/widget_data.ts";
import { checkPort, type PortLike } from "./widgets/visual.ts";

const EVENT_KINDS: EventKind[] = [
  "click",
  "change",
  "slider",
  "submit",
  "keypad",
  "button_press",
  "screen_tap",
];

/**
 * A screen of your own. `build` says what it shows, and methods marked with `@onClick` and its kin react to the
 * operator. It is drawn again after each of them. `Result` is what `close` hands to whoever showed it.
 *
 * @example
 * ```ts
 * class GreetingScreen extends UIScreen<string> {
 *   override title = "Hello";
 *   override primaryButtonId = "start";
 *
 *   build() {
 *     return Center([Text("Is the claw empty?", { size: "large" }), Button("start", "Start")]);
 *   }
 *
 *   @onClick("start")
 *   start() {
 *     this.close("started");
 *   }
 * }
 * ```
 */
export abstract class UIScreen<Result = unknown> {
  declare title?: string;
  /** The button that a press of the robot's own button taps. */
  declare primaryButtonId?: string;
  /** The same as `primaryButtonId`. */
  declare _primaryButtonId?: string;
  /** Tells the simulated operator what the screen asks of a person. */
  declare cue?: Cue;
  /** What the screen was closed with. */
  declare result?: Result;

  /** The widgets to show now. It is called often, and must have no other effect. */
  abstract build(): Widget;

  get robot(): Robot {
    return activeRobot();
  }

  get isClosed(): boolean {
    return ScreenModel.of(this).isClosed;
  }

  /** Takes the screen away, and ends the `show` that waits for it. */
  close(result?: Result): void {
    const model = ScreenModel.of(this);
    if (model.isClosed) return;
    model.isClosed = true;
    model.result = this.result = result;
  }

  /** Draws the screen again, after its fields have changed. */
  refresh(): Promise<void> {
    return activeRobot().screens.refresh(this);
  }

  /** What an input widget holds: a number, a text or a boolean. */
  // deno-lint-ignore no-explicit-any
  getValue<Value = any>(widgetId: string, fallback?: Value): Value {
    return (ScreenModel.of(this).getValue(widgetId) ?? fallback) as Value;
  }

  /** Changes what an input widget holds. */
  setValue(widgetId: string, value: number | string | boolean): void {
    ScreenModel.of(this).setValue(widgetId, value);
  }

  /** An analog port's reading from 0 to 4095, or a digital one's as 0 or 1. */
  readSensor(port: PortLike, options?: SensorType | { sensorType?: SensorType }): Promise<number> {
    const usual = port instanceof DigitalSensor ? "digital" : "analog";
    const { sensorType = usual } = nameArgumentsOrWarn<{ sensorType: SensorType }>("readSensor", [
      "sensorType",
    ], [
      options,
    ]);
    checkChoice("readSensor: the sensorType", sensorType, ["analog", "digital"]);
    const number = checkPort("readSensor: the port", port, sensorType);
    const sensor = sensorType === "analog" ? new AnalogSensor(number) : new DigitalSensor(number);
    const reading = Number(sensor.read());
    // A real robot only reads the ports that are known to be in use, so the first reading takes a tick.
    const isKnown = sensorType === "analog" &&
      this.robot.defs.analog_sensors.some((each) => each.port === number);
    return isKnown ? Promise.resolve(reading) : this.robot.nextTick().then(() => Number(sensor.read()));
  }

  /** Adds a handler without a decorator, as in `this.on("click", "ok", () => this.close())`. */
  protected on(kind: EventKind, widgetId: string, handler: Handler): void;
  protected on(kind: EventKind, handler: Handler): void;
  protected on(kind: EventKind, first: string | Handler, second?: Handler): void {
    const [id, handler] = typeof first === "string" ? [first, second!] : [undefined, first];
    checkChoice("on: the event", kind, EVENT_KINDS);
    ScreenModel.of(this).listen(kind, id, checkFunction("on: the handler", handler));
  }
}
