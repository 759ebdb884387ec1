import { suggestName } from "../../host/base/suggest.ts";
import type { Definition, RobotConfig } from "../config/types.ts";
import {
  AnalogSensor,
  ButtonGroup,
  DigitalSensor,
  ETSensor,
  IMU,
  IRSensor,
  Motor,
} from "../runtime/devices.ts";
import { MissionError } from "../runtime/errors.ts";
import type { ProjectDefs } from "../runtime/robot.ts";
import { SensorGroup } from "./sensors/sensor_group.ts";
import { ArmChain } from "./servo/arm_chain.ts";
import { ServoPreset } from "./servo/presets.ts";

const ANALOG_TYPES = { AnalogSensor, IRSensor, ETSensor };

/** The handles for a project's definitions, by name. */
export function createDefs({ definitions }: RobotConfig): ProjectDefs {
  const handles = new Map<string, object>();
  const handleOf = (name: string): object => {
    if (!handles.has(name)) handles.set(name, createHandle(name, definitions[name], handleOf));
    return handles.get(name)!;
  };
  const defs = Object.fromEntries(Object.keys(definitions).map((name) => [name, handleOf(name)]));
  const analog_sensors = Object.values(defs).filter((handle) => handle instanceof AnalogSensor);
  return { analog_sensors, analogSensors: analog_sensors, ...defs } as unknown as ProjectDefs;
}

function createHandle(name: string, definition: Definition, handleOf: (name: string) => object): object {
  switch (definition.type) {
    case "Motor":
      return new Motor(definition.port, name);
    case "Servo":
      return new ServoPreset(name, definition);
    case "DigitalSensor":
      return new DigitalSensor(definition.port, name);
    case "ButtonGroup":
      return new ButtonGroup(definition.ports, name);
    case "AnalogSensor":
    case "IRSensor":
    case "ETSensor":
      return new ANALOG_TYPES[definition.type](definition.port, name);
    case "IMU":
      return new IMU();
    case "SensorGroup": {
      const [left, right] = [definition.left, definition.right].map((member) =>
        member === undefined ? undefined : handleOf(member) as AnalogSensor
      );
      return new SensorGroup(name, { left, right }, definition);
    }
    case "ArmChain":
      return new ArmChain(
        name,
        definition,
        definition.servos.map((servo) => (handleOf(servo) as ServoPreset).device),
      );
  }
}

export function unknownHardware(name: string, defs: object): MissionError {
  return new MissionError(`There is no hardware named "${name}"`, {
    fix: suggestName(name, Object.keys(defs)),
  });
}

let loadedDefs: object = {};

/** Says which project's hardware `Defs` stands for, before its missions are imported. */
export function setProjectDefs(defs: ProjectDefs): void {
  loadedDefs = defs;
}

/** @internal The value of the generated `Defs`. It comes from the configuration, so it can never be out of date. */
export function projectDefs<Defs>(): Defs {
  // A partner's project may be loaded after this one.
  const defs = loadedDefs;
  const handler: ProxyHandler<object> = {
    get(_, name) {
      // `await` and JSON.stringify probe for these two.
      if (typeof name === "symbol" || name in defs || name === "then" || name === "toJSON") {
        return Reflect.get(defs, name);
      }
      throw unknownHardware(name, defs);
    },
    has: (_, name) => name in defs,
    ownKeys: () => Reflect.ownKeys(defs),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(defs, name),
  };
  return new Proxy({}, handler) as Defs;
}
