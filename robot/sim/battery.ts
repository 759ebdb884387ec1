import { TICK_S } from "../io/robot_io.ts";
import type { SimMotor } from "./motor_board.ts";
import type { Noise } from "./noise.ts";

// KIPR's library calls a LiFe pack three quarters full at 6.7 V. The rest are estimates.
const RESTING_V = 6.7;
const CHARGE_SPREAD_V = 0.05;
const RESISTANCE_OHM = 0.15;
const STALLED_MOTOR_A = 1.5;
/** Of a 2000 mAh pack, in the flat part of its curve. */
const DROP_V_PER_AS = 0.35 / 7200;
/** A robot's limits are measured at about this voltage. */
const DRIVING_V = 6.62;
/** The board's capacitors and its reading smooth the motors' pulses. */
const SMOOTHING_WEIGHT = 0.3;

/** The battery sags under the motors' current and runs down, and the motors weaken with it. */
export class Battery {
  volts = 0;
  private restingV = 0;
  private readonly motors: SimMotor[];

  constructor(motors: SimMotor[], noise: Noise) {
    this.motors = motors;
    this.volts = this.restingV = Math.max(5, RESTING_V + CHARGE_SPREAD_V * noise.lasting(5)());
  }

  tick(): void {
    const { motors } = this;
    const supply = this.volts * (1 / DRIVING_V);
    let amps = 0;
    for (let port = 0; port < motors.length; port++) {
      amps += STALLED_MOTOR_A * motors[port].effort;
      motors[port].supply = supply;
    }
    this.restingV -= DROP_V_PER_AS * TICK_S * amps;
    this.volts += SMOOTHING_WEIGHT * (this.restingV - RESISTANCE_OHM * amps - this.volts);
  }
}
