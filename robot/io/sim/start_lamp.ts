import type { RobotConfig } from "../../config/types.ts";
import type { Noise } from "./noise.ts";

const DARK_ROOM_READING = 3500;

/** The light that reaches the robot's start sensor. */
export class StartLamp {
  constructor(_config: RobotConfig, _noise: Noise) {}

  /** The sensor's level in this tick, after the board's low-pass and before its noise. */
  reading(_timeS: number): number {
    return DARK_ROOM_READING;
  }
}
