import type { Field } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
import { toRadians } from "../control/angles.ts";
import { clamp } from "../control/numbers.ts";
import { ACCEL_RAW_PER_G, GRAVITY_MPS2, GYRO_RAW_PER_RAD_S, type Inputs, TICK_S } from "../io/robot_io.ts";
import { namedEntries, namesOfType } from "./settings.ts";

type Apply = (inputs: Inputs, value: number) => void;

interface Change {
  /** From the start signal. */
  atS: number;
  /** NaN hands the input back to the simulator. */
  value: number;
}

interface Script {
  apply: Apply;
  changes: Change[];
  next: number;
  value: number;
}

/** What can be scripted besides the project's sensors. The last two add to the simulated reading. */
const BOARD_INPUTS: Record<string, Apply> = {
  battery_v: (inputs, volts) => inputs.batteryMv = Math.round(volts * 1000),
  turn_deg_s: ({ gyroRaw }, degPerS) =>
    gyroRaw[2] = clamp(gyroRaw[2] - toRadians(degPerS) * GYRO_RAW_PER_RAD_S, -32768, 32767),
  jolt_mps2: ({ accelRaw }, mps2) =>
    accelRaw[0] = clamp(accelRaw[0] + mps2 / GRAVITY_MPS2 * ACCEL_RAW_PER_G, -32768, 32767),
};

/** Inputs whose values over time a project gives under `simulation.inputs`. */
export class ScriptedInputs {
  private readonly scripts: Script[];

  constructor(config: RobotConfig, section: Field) {
    const known = [
      ...namesOfType(config, "DigitalSensor", "AnalogSensor", "IRSensor", "ETSensor"),
      ...Object.keys(BOARD_INPUTS),
    ];
    this.scripts = namedEntries(section, known).map((entry) => ({
      apply: applierFor(config, entry.key),
      changes: readChanges(entry),
      next: 0,
      value: NaN,
    }));
  }

  get isEmpty(): boolean {
    return this.scripts.length === 0;
  }

  /** `matchS` is NaN before the start signal. */
  apply(inputs: Inputs, matchS: number): void {
    const dueS = Number.isNaN(matchS) ? -Infinity : matchS + TICK_S / 2;
    for (const script of this.scripts) {
      const { changes } = script;
      while (script.next < changes.length && changes[script.next].atS <= dueS) {
        script.value = changes[script.next++].value;
      }
      if (!Number.isNaN(script.value)) script.apply(inputs, script.value);
    }
  }
}

function applierFor({ definitions }: RobotConfig, name: string): Apply {
  const definition = definitions[name];
  if (!definition || !("port" in definition)) return BOARD_INPUTS[name];
  const { port } = definition;
  if (definition.type !== "DigitalSensor") return ({ analog }, value) => analog[port] = clamp(value, 0, 4095);
  return (inputs, value) => inputs.digitalBits = inputs.digitalBits & ~(1 << port) | (value ? 1 << port : 0);
}

function readChanges(entry: Field): Change[] {
  const valueOf = (field: Field): number =>
    typeof field.node?.value === "boolean" ? Number(field.node.value) : field.number(NaN);
  if (!Array.isArray(entry.node?.value)) return [{ atS: -Infinity, value: valueOf(entry) }];
  return entry.items().map((item) => {
    const change = { atS: item.get("at_s").number(-Infinity), value: valueOf(item.get("value")) };
    item.checkKeys();
    return change;
  }).sort((a, b) => a.atS < b.atS ? -1 : Number(a.atS > b.atS));
}
