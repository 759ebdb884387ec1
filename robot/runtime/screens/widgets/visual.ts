// Live sensor readings, charts and drawings.
import { clamp } from "../../../control/numbers.ts";
import { ANALOG_PORTS, BUTTON_PORT } from "../../../io/robot_io.ts";
import { checkNumber } from "../../arguments.ts";
import type { SensorType, WidgetFields } from "../../../io/widget_data.ts";
import {
  choice,
  defineWidget,
  type Field,
  flag,
  list,
  number,
  optionalText,
  type ThresholdLike,
  thresholds,
  type WidgetMaker,
} from "./fields.ts";

/** About as many points as a chart has room for. */
const MOST_POINTS = 400;

/** A port's number, or the sensor from `Defs` that is plugged in there. */
export type PortLike = number | { readonly port: number };
type WithLines<Fields> = Omit<Fields, "thresholds"> & { thresholds: readonly ThresholdLike[] };

export function checkPort(what: string, given: unknown, sensorType: SensorType): number {
  const max = sensorType === "analog" ? ANALOG_PORTS - 1 : BUTTON_PORT;
  return checkNumber(what, (given as { port?: number })?.port ?? given, { min: 0, max, whole: true });
}

const port: Field<number> = (value, what) => checkPort(what, value, "digital");
const sensorType = choice("analog", "digital");
const checkSensor = ({ port, sensorType }: WidgetFields["SensorValue"]): void =>
  void checkPort(`The ${sensorType} port`, port, sensorType);

/** A sensor's reading, which keeps itself up to date: `SensorValue(0)`, or `SensorValue(Defs.left_ir)`. */
export const SensorValue: WidgetMaker<"SensorValue", [port: PortLike]> = defineWidget("SensorValue", {
  port,
  sensorType,
}, checkSensor);

/** A sensor's last readings, 20 a second, as in `SensorGraph(0, { maxPoints: 100 })`. */
export const SensorGraph: WidgetMaker<
  "SensorGraph",
  [port: PortLike],
  WithLines<WidgetFields["SensorGraph"]>
> = defineWidget("SensorGraph", {
  port,
  sensorType,
  maxPoints: (value, what) => clamp(Math.round(number(50)(value, what)), 2, MOST_POINTS),
  thresholds,
}, checkSensor);

/** A lamp that is on or off: `LightBulb(true)`. */
export const LightBulb: WidgetMaker<"LightBulb", [] | [isOn: boolean]> = defineWidget("LightBulb", {
  isOn: flag(false),
});

/** A robot whose wheels turn while it is moving: `AnimatedRobot(true)`. */
export const AnimatedRobot: WidgetMaker<"AnimatedRobot", [] | [moving: boolean]> = defineWidget(
  "AnimatedRobot",
  {
    moving: flag(false),
    size: number(120),
  },
);

/** A turning ring: `ProgressSpinner()`. */
export const ProgressSpinner: WidgetMaker<"ProgressSpinner", []> = defineWidget("ProgressSpinner", {
  size: number(56),
  color: optionalText,
});

/** A bar that is filled from 0 to 100 percent: `ProgressBar(40)`. */
export const ProgressBar: WidgetMaker<"ProgressBar", [percent: number]> = defineWidget("ProgressBar", {
  percent: (value, what) => clamp(number(0)(value, what), 0, 100),
});

/** An arrow that beckons: `PulsingArrow("left")`. */
export const PulsingArrow: WidgetMaker<
  "PulsingArrow",
  [] | [direction: WidgetFields["PulsingArrow"]["direction"]]
> = defineWidget("PulsingArrow", { direction: choice("right", "up", "down", "left") });

/** A robot on its way: `RobotDrivingAnimation(30)`. It counts the centimetres driven since it appeared. */
export const RobotDrivingAnimation: WidgetMaker<"RobotDrivingAnimation", [] | [targetDistance: number]> =
  defineWidget(
    "RobotDrivingAnimation",
    { targetDistance: number(30) },
  );

/** A tape that is drawn out to some centimetres: `MeasuringTape(30)`. */
export const MeasuringTape: WidgetMaker<"MeasuringTape", [] | [distance: number]> = defineWidget(
  "MeasuringTape",
  {
    distance: number(30),
  },
);

/** Samples in their order, with lines, as in `CalibrationChart(samples, { thresholds: [[210, "White"]] })`. */
export const CalibrationChart: WidgetMaker<
  "CalibrationChart",
  [samples: readonly number[]],
  WithLines<WidgetFields["CalibrationChart"]>
> = defineWidget("CalibrationChart", {
  samples(value, what) {
    const samples = list(value, what);
    const stride = Math.ceil(samples.length / MOST_POINTS);
    // Of an [x, y] pair, the chart takes y.
    return samples.filter((_, index) => index % stride === 0).map((sample) =>
      number(0)([sample].flat().at(-1), what)
    );
  },
  thresholds,
  height: number(200),
});
