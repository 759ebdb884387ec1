import type { DigitalSensorDefinition, RobotConfig } from "../../config/types.ts";
import type { Inputs, Outputs } from "../robot_io.ts";

const REACTION_TICKS = 30;
const PRESS_TICKS = 10;

/** The person at the table, who presses the button when the robot asks for it. */
export class SimOperator {
  private readonly buttonBit: number;
  private isAsked = false;
  private ticksAsked = 0;
  private pressTicksLeft = 0;

  constructor(config: RobotConfig) {
    this.buttonBit = 1 << (config.definitions.button as DigitalSensorDefinition).port;
  }

  observe(outputs: Outputs): void {
    this.isAsked = outputs.prompt !== null;
  }

  act(inputs: Inputs): void {
    this.ticksAsked = this.isAsked && this.pressTicksLeft === 0 ? this.ticksAsked + 1 : 0;
    if (this.ticksAsked === REACTION_TICKS) this.pressTicksLeft = PRESS_TICKS;
    if (this.pressTicksLeft === 0) return;
    this.pressTicksLeft--;
    inputs.digitalBits |= this.buttonBit;
  }
}
