import type { DigitalSensorDefinition } from "../../config/types.ts";
import type { Inputs, Outputs } from "../robot_io.ts";
import type { SimIo, SimSetup } from "./sim_io.ts";

const REACTION_TICKS = 30;
const PRESS_TICKS = 10;

/** The person at the table, who presses the button when the robot asks for it. */
export class SimOperator {
  private readonly buttonBit: number;
  private isAsked = false;
  private ticksAsked = 0;
  private pressTicksLeft = 0;

  constructor({ config }: SimSetup, _world: Pick<SimIo, "body" | "lamp">) {
    this.buttonBit = 1 << (config.definitions.button as DigitalSensorDefinition).port;
  }

  observe(outputs: Outputs): void {
    this.isAsked = outputs.screen !== null;
  }

  act(inputs: Inputs): void {
    this.ticksAsked = this.isAsked && this.pressTicksLeft === 0 ? this.ticksAsked + 1 : 0;
    if (this.ticksAsked === REACTION_TICKS) this.pressTicksLeft = PRESS_TICKS;
    if (this.pressTicksLeft === 0) return;
    this.pressTicksLeft--;
    inputs.digitalBits |= this.buttonBit;
  }
}
