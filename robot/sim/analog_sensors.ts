import { type Field, NOT_NEGATIVE } from "../config/field.ts";
import type { CalibrationData, RobotConfig } from "../config/types.ts";
import { clamp } from "../control/numbers.ts";
import { DEFAULT_IR_SET, IR_SECTION, type IrLevels, storedIrLevels } from "../runtime/calibration.ts";
import { type Inputs, TICK_S } from "../io/robot_io.ts";
import type { Body } from "./body.ts";
import { readSensorPose, Strip } from "./geometry.ts";
import type { Noise } from "./noise.ts";
import { NOTHING_NEAR_READING } from "./range_sensors.ts";
import type { StartLamp } from "./start_lamp.ts";
import type { World } from "./world.ts";

const USUAL_IR_LEVELS: IrLevels = { white: 200, black: 3200 };
const NOISE_RAW = 12;
/** An estimate of how far light, dust and height move white and black from their calibration, of their span. */
const LEVEL_SPREAD = 0.02;
/** The board's low-pass of 10 ms, over one tick. */
const FILTER_WEIGHT = 1 - Math.exp(-TICK_S / 0.01);
/** The spot that an IR sensor sees has this radius, plus half its height above the floor. */
const LEAST_SPOT_RADIUS_M = 0.005;
/** Tape further away than this is looked at again only after the sensor has travelled as far. */
const NEARBY_M = 0.05;

/** The stored calibration, with the simulated floor's levels for each IR sensor that has none. */
export function withIrDefaults(config: RobotConfig, stored: CalibrationData): CalibrationData {
  const levels = { ...stored[IR_SECTION] };
  for (const sensor of Object.values(config.definitions)) {
    if (sensor.type !== "IRSensor" || storedIrLevels(stored, DEFAULT_IR_SET, sensor.port)) continue;
    const { white, black } = USUAL_IR_LEVELS;
    levels[`${DEFAULT_IR_SET}_port${sensor.port}`] = { white_tresh: white, black_tresh: black };
  }
  return { ...structuredClone(stored), [IR_SECTION]: levels };
}

/** The share of a spot of radius 1 that lies beyond `x`, for a spot that is brightest in its middle. */
function shareBeyond(x: number): number {
  const t = clamp((1 - x) / 2, 0, 1);
  return t * t * (3 - 2 * t);
}

/** The spot on the floor under one IR sensor. */
class FloorSpot {
  private readonly nearby: Strip[];
  private nearbyCount = 0;
  private nearbyUntilM = -Infinity;
  private nearbyLayer = -1;
  /** The spot stays wholly on one colour until the travel has reached this. */
  private sameUntilM = -Infinity;
  private blackShare = 0;
  private readonly body: Body;
  private readonly tapeByLayer: readonly Strip[][];
  private readonly forwardM: number;
  private readonly leftM: number;
  private readonly radiusM: number;

  constructor(
    body: Body,
    tapeByLayer: readonly Strip[][],
    forwardM: number,
    leftM: number,
    radiusM: number,
  ) {
    this.body = body;
    this.tapeByLayer = tapeByLayer;
    this.forwardM = forwardM;
    this.leftM = leftM;
    this.radiusM = radiusM;
    this.nearby = tapeByLayer.flat();
  }

  /** How much of the spot is tape, from 0 to 1. */
  measure(): number {
    // Twice the body's travel, because a sensor may stick out beyond the body's corners.
    const travelM = this.body.travelM * 2;
    const { pose, terrain } = this.body;
    if (travelM <= this.sameUntilM && !terrain.ramp && terrain.layer === this.nearbyLayer) {
      return this.blackShare;
    }
    const xM = pose.xM + this.forwardM * pose.cos - this.leftM * pose.sin;
    const yM = pose.yM + this.forwardM * pose.sin + this.leftM * pose.cos;
    const layer = terrain.layerAt(xM, yM);
    if (travelM > this.nearbyUntilM || layer !== this.nearbyLayer) this.findNearby(xM, yM, layer, travelM);
    let share = 0;
    let edgeM = Infinity;
    for (let index = 0; index < this.nearbyCount; index++) {
      const strip = this.nearby[index];
      const distanceM = strip.distanceToM(xM, yM);
      const insideShare = shareBeyond((distanceM - strip.halfWidthM) / this.radiusM);
      share = Math.max(share, insideShare - shareBeyond((distanceM + strip.halfWidthM) / this.radiusM));
      edgeM = Math.min(edgeM, Math.abs(distanceM - strip.halfWidthM));
    }
    this.sameUntilM = Math.min(this.nearbyUntilM, travelM + Math.max(0, edgeM - this.radiusM));
    return this.blackShare = share;
  }

  private findNearby(xM: number, yM: number, layer: number, travelM: number): void {
    this.nearbyLayer = layer;
    this.nearbyCount = 0;
    this.nearbyUntilM = travelM + NEARBY_M;
    for (const strip of this.tapeByLayer[layer]) {
      if (strip.distanceToM(xM, yM) - strip.halfWidthM - this.radiusM < NEARBY_M) {
        this.nearby[this.nearbyCount++] = strip;
      }
    }
  }
}

interface Channel {
  port: number;
  /** The reading over white, or the fixed one. */
  base: number;
  /** What black adds. */
  span: number;
  spot: FloorSpot | undefined;
  filtered: number;
}

/** The analog ports that the project defines. */
export class SimAnalogSensors {
  /** IR sensors without a position, which can only ever see white. */
  readonly unplaced: string[] = [];
  private readonly channels: Channel[] = [];
  private readonly lamp: StartLamp;

  constructor(
    config: RobotConfig,
    calibration: CalibrationData,
    section: Field,
    { body, lamp, world }: { body: Body; lamp: StartLamp; world: World },
    private readonly noise: Noise,
  ) {
    this.lamp = lamp;
    const tape =
      world.table?.layers.map(({ segments }) =>
        segments.filter(({ kind }) => kind === "line").map((line) => new Strip(line, line.widthCm / 200))
      ) ?? [[]];
    const lasting = noise.lasting(4);
    for (const [name, sensor] of Object.entries(config.definitions)) {
      if (name === "wait_for_light_sensor") continue;
      if (sensor.type === "AnalogSensor" || sensor.type === "ETSensor") {
        const base = NOTHING_NEAR_READING;
        this.channels.push({ port: sensor.port, base, span: 0, spot: undefined, filtered: base });
      }
      if (sensor.type !== "IRSensor") continue;
      const levels = storedIrLevels(calibration, DEFAULT_IR_SET, sensor.port) ?? USUAL_IR_LEVELS;
      const spread = LEVEL_SPREAD * (levels.black - levels.white);
      const [white, black] = [levels.white + spread * lasting(), levels.black + spread * lasting()];
      const entry = section.get(name);
      const at = readSensorPose(config, entry);
      const clearanceCm = entry.get("z_cm").number(
        config.physical.sensors[name]?.clearanceCm ?? 0,
        NOT_NEGATIVE,
      );
      entry.checkKeys({ also: ["x_cm", "y_cm"] });
      if (!at) this.unplaced.push(name);
      const spot = at &&
        new FloorSpot(body, tape, at.xM, at.yM, LEAST_SPOT_RADIUS_M + Math.max(0, clearanceCm) / 200);
      this.channels.push({ port: sensor.port, base: white, span: black - white, spot, filtered: white });
    }
  }

  read({ analog, timeS }: Inputs): void {
    const lampPort = this.lamp.port;
    if (lampPort >= 0) {
      analog[lampPort] = clamp(this.lamp.reading(timeS) + NOISE_RAW * this.noise.draw() + 0.5, 0, 4095);
    }
    for (let index = 0; index < this.channels.length; index++) {
      const channel = this.channels[index];
      if (channel.port === lampPort) continue;
      const level = channel.spot ? channel.base + channel.span * channel.spot.measure() : channel.base;
      channel.filtered += FILTER_WEIGHT * (level - channel.filtered);
      analog[channel.port] = clamp(channel.filtered + NOISE_RAW * this.noise.draw() + 0.5, 0, 4095);
    }
  }
}
