import type { Field } from "../config/field.ts";
import type { MotorDefinition, RobotConfig } from "../config/types.ts";
import { toRadians } from "../control/angles.ts";
import type { SimMotor } from "./motor_board.ts";
import { namedEntries, namesOfType } from "./settings.ts";

/** The ends of the mechanisms that `simulation.end_stops` lists. A motor stalls there. */
export class EndStops {
  private readonly stops: { motor: SimMotor; leastRad: number; mostRad: number }[];

  constructor(config: RobotConfig, section: Field, motors: SimMotor[]) {
    const known = namesOfType(config, "Motor").filter((name) => !config.drive.motors.includes(name));
    this.stops = namedEntries(section, known).map((entry) => {
      const { port, inverted } = config.definitions[entry.key] as MotorDefinition;
      const endsRad = entry.required().numbers([-90, 90]).map((deg) => toRadians(inverted ? -deg : deg));
      const [leastRad, mostRad] = [Math.min(...endsRad), Math.max(...endsRad)];
      if (leastRad > 0 || mostRad < 0) {
        entry.error(`${entry.path} must include 0`, { why: "The angles count from where the motor begins." });
      }
      return { motor: motors[port], leastRad, mostRad };
    });
  }

  /** Call it after the motors' updates of a tick. */
  hold(): void {
    for (let index = 0; index < this.stops.length; index++) {
      const { motor, leastRad, mostRad } = this.stops[index];
      motor.blockedSign = motor.angleRad >= mostRad ? 1 : motor.angleRad <= leastRad ? -1 : 0;
      if (motor.blockedSign !== 0) motor.angleRad = motor.blockedSign > 0 ? mostRad : leastRad;
    }
  }
}
