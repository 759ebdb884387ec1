import { clamp } from "../../../robot/control/numbers.ts";
import type { RecordingHeader } from "../../../robot/record/recording/format.ts";
import { DEFAULT_IR_SET, storedIrLevels } from "../../../robot/runtime/calibration.ts";
import type { Trace } from "../../../robot/record/trace/trace.ts";

export interface SensorReading {
  name: string;
  text: string;
  /** From 0 to 1: how black the floor is, whether a switch is pressed, or how high the reading is. */
  level: number;
}

const FULL_SCALE = 4095;

/** What each sensor reads in a tick. */
export function sensorReadings({ header, series }: Trace, tick: number): SensorReading[] {
  return series.filter(({ group, name }) =>
    group === "sensors" && Object.hasOwn(header.config.definitions, name)
  )
    .map(({ name, values }) => ({ name, ...interpret(header, name, values[tick]) }));
}

/** From white, for a sensor that sees nothing, to the colour of a lit one. */
export function litColour(level: number): string {
  return `color-mix(in srgb, var(--lit) ${Math.round(level * 100)}%, white)`;
}

function interpret(
  { config, calibration }: RecordingHeader,
  name: string,
  raw: number,
): Omit<SensorReading, "name"> {
  const definition = config.definitions[name];
  if (definition.type === "DigitalSensor" || definition.type === "ButtonGroup") {
    return { text: raw ? "pressed" : "open", level: raw };
  }
  const levels = definition.type === "IRSensor"
    ? storedIrLevels(calibration, DEFAULT_IR_SET, definition.port)
    : undefined;
  const { white, black } = levels ?? { white: 0, black: FULL_SCALE };
  const level = clamp((raw - white) / (black - white), 0, 1);
  // The start light's sensor reads less, the more light it gets.
  return { text: String(raw), level: name === "wait_for_light_sensor" ? 1 - level : level };
}
