import type { Field } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
import { SeededRandom } from "../control/random.ts";
import { TICKS_PER_SECOND } from "../io/robot_io.ts";

const FULL_READING = 4095;

/** Flicker and flashes are quicker than a tick. */
const SUBSTEPS = 8;
const SUBSTEP_S = 1 / TICKS_PER_SECOND / SUBSTEPS;
/** The board's low-pass of 10 ms. */
const FILTER_WEIGHT = 1 - Math.exp(-SUBSTEP_S / 0.01);
/** A filament takes this time constant to glow and to fade. */
const FILAMENT_WEIGHT = 1 - Math.exp(-SUBSTEP_S / 0.02);
const DRIFT_PERIOD_S = 90;
const FLASH_S = 0.005;
/** Enough to saturate the sensor. */
const FLASH_LIGHT = 200;

// The sensor is a light-dependent resistor in a voltage divider: more light reads lower.
const lightOf = (reading: number): number => FULL_READING / reading - 1;

/** Somebody blocks the share `depth` of the hall's light, and takes `edgeS` to come and to go. */
export interface Shadow {
  startS: number;
  endS: number;
  edgeS: number;
  depth: number;
}

const NO_SHADOW: Shadow = { startS: 0, endS: 0, edgeS: 1, depth: 0 };

function shadeOf({ startS, endS, edgeS, depth }: Shadow, timeS: number): number {
  return depth * Math.max(0, Math.min(1, (timeS - startS) / edgeS, (endS - timeS) / edgeS));
}

/** The light that reaches the robot's start sensor: the lamp and the hall, as `simulation.start_lamp` has them. */
export class StartLamp {
  isOn = false;
  /** The analog port whose sensor looks at the lamp, or -1. */
  port: number;
  private readonly lampLight: number;
  private readonly ambientLight: number;
  private readonly drift: number;
  private readonly flicker: number;
  private readonly flickerRadPerS: number;
  private readonly shadowsPerS: number;
  private readonly flashesPerS: number;
  private isCalm: boolean;
  private readonly random: SeededRandom;
  private readonly phaseRad: number;
  private shadow = NO_SHADOW;
  private lean = NO_SHADOW;
  private flashS: number;
  private onFromS = -Infinity;
  private glow = 0;
  private filtered: number;
  private isSettled = true;

  constructor(config: RobotConfig, section: Field, seed: number) {
    const read = (key: string, usual: number, min: number, max: number): number =>
      section.get(key).number(usual, { min, max });
    const sensor = config.definitions.wait_for_light_sensor;
    this.port = sensor && "port" in sensor ? sensor.port : -1;
    this.filtered = read("ambient_reading", 3500, 1, FULL_READING);
    this.ambientLight = lightOf(this.filtered);
    this.lampLight = lightOf(read("reading", Math.min(300, this.filtered), 1, this.filtered)) -
      this.ambientLight;
    this.drift = read("drift", 0, 0, 1);
    this.flicker = read("flicker", 0, 0, 1);
    this.shadowsPerS = read("shadows_per_minute", 0, 0, 600) / 60;
    this.flashesPerS = read("flashes_per_minute", 0, 0, 600) / 60;
    this.isCalm = this.drift + this.flicker + this.shadowsPerS + this.flashesPerS === 0;
    this.random = new SeededRandom(seed, 50);
    // The mains and the robot's clock are never quite in step.
    this.flickerRadPerS = 4 * Math.PI * read("mains_hz", 50, 1, 100) * this.between(0.998, 1.002);
    this.phaseRad = this.between(0, 2 * Math.PI);
    this.flashS = this.waitS(this.flashesPerS);
    section.checkKeys();
  }

  /** Switches the lamp on at a moment between two ticks. */
  switchOnAt(timeS: number): void {
    this.isOn = true;
    this.onFromS = timeS;
  }

  /** Somebody leans over the robot, besides those who pass by. */
  castShadow(shadow: Shadow): void {
    this.lean = shadow;
    this.isCalm = false;
  }

  /** The sensor's level in this tick, after the board's low-pass and before its noise. */
  reading(timeS: number): number {
    if (!this.isCalm || !this.isSettled || this.isOn !== this.glow > 0.5) this.advance(timeS);
    return this.filtered;
  }

  private advance(timeS: number): void {
    const before = this.filtered;
    const drifted = 1 + this.drift * Math.sin(2 * Math.PI * timeS / DRIFT_PERIOD_S + this.phaseRad);
    const ambient = this.ambientLight * drifted * (1 - this.shadeAt(timeS)) * (1 - shadeOf(this.lean, timeS));
    for (let back = SUBSTEPS - 1; back >= 0; back--) {
      const nowS = timeS - back * SUBSTEP_S;
      if (nowS >= this.flashS + FLASH_S) this.flashS = nowS + this.waitS(this.flashesPerS);
      this.glow += FILAMENT_WEIGHT * (Number(this.isOn && nowS > this.onFromS) - this.glow);
      const light = ambient * (1 + this.flicker * Math.sin(this.flickerRadPerS * nowS + this.phaseRad)) +
        // A filament's light grows far faster than its temperature.
        this.lampLight * this.glow * this.glow + (nowS >= this.flashS ? FLASH_LIGHT : 0);
      this.filtered += FILTER_WEIGHT * (FULL_READING / (1 + light) - this.filtered);
    }
    this.isSettled = Math.abs(this.filtered - before) < 0.01 &&
      Math.abs(this.glow - Number(this.isOn)) < 0.001;
  }

  /** The share of the hall's light that someone blocks: from a quick hand to a person who stands for a while. */
  private shadeAt(timeS: number): number {
    if (timeS >= this.shadow.endS) {
      const startS = timeS + this.waitS(this.shadowsPerS);
      const lengthS = 0.3 * 30 ** this.random.uniform();
      const edgeS = lengthS * this.between(0.1, 0.3);
      this.shadow = { startS, endS: startS + lengthS, edgeS, depth: this.between(0.2, 0.8) };
    }
    return shadeOf(this.shadow, timeS);
  }

  private between(least: number, most: number): number {
    return least + (most - least) * this.random.uniform();
  }

  private waitS(perS: number): number {
    return perS > 0 ? -Math.log(1 - this.random.uniform()) / perS : Infinity;
  }
}
