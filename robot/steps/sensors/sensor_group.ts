import type { SensorGroupDefinition } from "../../config/types.ts";
import type { AnalogSensor, IRSensor } from "../../runtime/devices.ts";
import { MissionError } from "../../runtime/errors.ts";

/** The line sensors at one end of the robot. */
export class SensorGroup {
  constructor(
    readonly label: string,
    private readonly members: { left?: AnalogSensor; right?: AnalogSensor },
    readonly settings: SensorGroupDefinition,
  ) {}

  get left(): IRSensor {
    return this.member("left");
  }

  get right(): IRSensor {
    return this.member("right");
  }

  private member(side: "left" | "right"): IRSensor {
    const sensor = this.members[side];
    if (sensor) return sensor as IRSensor;
    throw new MissionError(`The sensor group ${this.label} has no ${side} sensor`, {
      fix: `Use ${this.label}.${side === "left" ? "right" : "left"}, or give its definition a "${side}".`,
    });
  }
}
