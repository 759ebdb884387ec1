import type { Field } from "../config/field.ts";
import type { MotorDefinition, RobotConfig } from "../config/types.ts";
import { type Inputs, MOTOR_PORTS, MotorMode, type Outputs } from "../io/robot_io.ts";
import type { SimMotor } from "./motor_board.ts";
import { namesOfType, readName } from "./settings.ts";

/** The cables from the board's ports to the motors, with the mistakes that `simulation.wiring` lists. */
export class Wiring {
  /** For each port, the motor that it leads to, and the sense in which that turns: 0 if it is unplugged. */
  private readonly motors: SimMotor[];
  private readonly signs = new Int32Array(MOTOR_PORTS).fill(1);

  constructor(config: RobotConfig, section: Field, motors: SimMotor[]) {
    const known = namesOfType(config, "Motor");
    const [reversed, swapped, unplugged] = ["reversed", "swapped", "unplugged"].map((key) =>
      section.get(key).items().flatMap((item) => readName(item, known) ?? [])
        .map((name) => config.definitions[name] as MotorDefinition)
    );
    section.checkKeys();
    this.motors = [...motors];
    if (swapped.length % 2 === 1) {
      section.get("swapped").error("simulation.wiring.swapped must list motors in twos");
    }
    for (let index = 0; index + 1 < swapped.length; index += 2) {
      const [one, other] = swapped.slice(index);
      [this.motors[one.port], this.motors[other.port]] = [this.motors[other.port], this.motors[one.port]];
      // As when the two names are exchanged in the YAML: forward is still forward.
      if (one.inverted !== other.inverted) this.signs[one.port] = this.signs[other.port] = -1;
    }
    for (const { port } of reversed) this.signs[port] *= -1;
    for (const { port } of unplugged) this.signs[port] = 0;
  }

  command({ motorModes, motorValues }: Outputs): void {
    const { motors, signs } = this;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      motors[port].mode = signs[port] === 0 ? MotorMode.OFF : motorModes[port];
      motors[port].value = Math.imul(signs[port], motorValues[port]);
    }
  }

  read({ counters }: Inputs): void {
    const { motors, signs } = this;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      counters[port] = Math.imul(signs[port], motors[port].counter);
    }
  }
}
