// What a project's src/simulation.ts works with.
import type { TablePose } from "../config/types.ts";
import type { AnalogSensor, DigitalSensor, Motor, Servo } from "../runtime/devices.ts";
import type { ServiceChannel } from "../steps/service_channel.ts";
import type { CameraMount, PieceState, SeenPiece } from "./piece_state.ts";

/** Stands in for a service's program. */
export interface ServiceModel<Heard, Told> {
  /** Sends a message to the missions, as the program would print it. `afterS` is its time to think. */
  send(message: Heard, options?: { afterS?: number }): void;
  /** Calls a function with each message from the missions. */
  onMessage(listener: (message: Told) => void): void;
}

/**
 * The simulated robot, as it truly is. The function `models` in `src/simulation.ts` gets it before each run.
 *
 * @example
 * ```ts
 * export function models(sim: SimulatedRobot) {
 *   sim.sensor(Defs.bumper, () => sim.motorTicks(Defs.third_motor) > 1200);
 * }
 * ```
 */
export interface SimulatedRobot {
  /** Seconds since the program began. */
  readonly timeS: number;
  /** Seconds since the start signal. NaN before it. */
  readonly matchS: number;
  /** The `--noise` of this run, by which a model should scale its own. */
  readonly noise: number;
  pose(): TablePose;
  /** How far a motor has turned since the program began, in the ticks of `getPosition`. */
  motorTicks(motor: Motor): number;
  /** Where a servo's shaft is. It lags behind what was commanded. */
  servoDeg(servo: Servo): number;
  /** All pieces on the table. */
  pieces(): PieceState[];
  /** The pieces that a camera at this place on the robot would see, the nearest first. */
  piecesSeenFrom(mount: CameraMount): SeenPiece[];
  /**
   * Tips out all pieces that rest on the robot. They fall side by side around this place, which is measured from
   * the body's rear left corner.
   */
  emptyTray(place: { xCm: number; yCm: number }): void;
  /** From 0 up to 1. It repeats with the run's seed. */
  random(): number;
  /** Gives a sensor its value in every tick. With undefined, it reads what it would without the model. */
  sensor(sensor: DigitalSensor, read: () => boolean | undefined): void;
  sensor(sensor: AnalogSensor, read: () => number | undefined): void;
  /** Calls a function every so many seconds. 0 means every tick. */
  every(seconds: number, action: () => void): void;
  service<Heard extends object, Told extends object>(
    channel: ServiceChannel<Heard, Told>,
  ): ServiceModel<Heard, Told>;
}
