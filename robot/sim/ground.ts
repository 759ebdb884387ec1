// What there is to stand on: the layers' floors, ramps and platforms.
import type { TransitionData } from "../config/types.ts";
import { clamp } from "../control/numbers.ts";
import { isInArea, type Table } from "./table.ts";

/** Whatever moves gets over a step of this height, as at the ends of a ramp. */
export const STEP_M = 0.01;
/** Where a ramp is no higher than this, what comes over its side gets onto it and not under it. */
const RAMP_SIDE_M = 0.05;

/** A flat slope from an edge on a lower layer to an edge on an upper one. */
export class Ramp {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly footM: number;
  readonly riseM: number;
  readonly runM: number;
  readonly halfWidthM: number;
  readonly footX: number;
  readonly footY: number;
  readonly uphillX: number;
  readonly uphillY: number;

  constructor({ id, name, from, to, fromLayer, toLayer }: TransitionData, { layers }: Table) {
    const [foot, top] = [{ edge: from, id: fromLayer }, { edge: to, id: toLayer }]
      .map(({ edge: { startX, startY, endX, endY }, id }) => ({
        layer: layers.findIndex((layer) => layer.id === id),
        xM: (startX + endX) / 200,
        yM: (startY + endY) / 200,
        widthM: Math.hypot(endX - startX, endY - startY) / 100,
      }))
      .sort((a, b) => layers[a.layer].zCm - layers[b.layer].zCm);
    this.name = name || id;
    this.lower = foot.layer;
    this.upper = top.layer;
    this.footM = layers[foot.layer].zCm / 100;
    this.riseM = layers[top.layer].zCm / 100 - this.footM;
    this.runM = Math.hypot(top.xM - foot.xM, top.yM - foot.yM);
    this.halfWidthM = Math.max(foot.widthM, top.widthM) / 2;
    this.footX = foot.xM;
    this.footY = foot.yM;
    this.uphillX = (top.xM - foot.xM) / this.runM;
    this.uphillY = (top.yM - foot.yM) / this.runM;
  }

  /** How far past the foot a point lies, measured on the level. */
  uphillM(xM: number, yM: number): number {
    return (xM - this.footX) * this.uphillX + (yM - this.footY) * this.uphillY;
  }

  /** How far beside the ramp a point lies. Negative within its width. */
  besideM(xM: number, yM: number): number {
    return Math.abs((xM - this.footX) * this.uphillY - (yM - this.footY) * this.uphillX) - this.halfWidthM;
  }

  /** Beyond its ends, that of the nearer end. */
  heightM(xM: number, yM: number): number {
    return this.footM + this.riseM * clamp(this.uphillM(xM, yM) / this.runM, 0, 1);
  }
}

/** What lies under a point. */
export class Footing {
  heightM = 0;
  /** For contacts, a ramp is as high as its upper layer. */
  levelM = 0;
  /** A ramp belongs to its upper layer. */
  layer = 0;
  platform: string | null = null;
}

export class Ground {
  readonly ramps: Ramp[];
  readonly layerIds: string[];
  readonly layerHeightsM: number[];
  readonly lowestLayer: number;
  /** Nothing but the layers' floors. */
  readonly isFlat: boolean;
  private readonly platforms: (Table["platforms"][number] & { topM: number; layerIndex: number })[];
  /** An upper layer for which no platform gives an outline goes on for ever. */
  private readonly isEndless: boolean[];

  constructor(table: Table | null) {
    const layers = table?.layers ?? [{ id: "ground", zCm: 0 }];
    this.layerIds = layers.map(({ id }) => id);
    const heightsM = this.layerHeightsM = layers.map(({ zCm }) => zCm / 100);
    this.lowestLayer = heightsM.indexOf(Math.min(...heightsM));
    this.ramps = table?.transitions.map((each) => new Ramp(each, table)).filter((ramp) => ramp.runM > 0) ??
      [];
    this.platforms = (table?.platforms ?? []).map((platform) => {
      const topM = platform.topCm / 100;
      const deckOf = heightsM.findIndex((heightM) => Math.abs(heightM - topM) < STEP_M);
      return { ...platform, topM, layerIndex: deckOf >= 0 ? deckOf : this.layerIds.indexOf(platform.layer) };
    });
    this.isEndless = heightsM.map((heightM, layer) =>
      layer === this.lowestLayer ||
      !this.platforms.some(({ topM, layerIndex }) => layerIndex === layer && topM < heightM + STEP_M)
    );
    this.isFlat = this.ramps.length === 0 && this.platforms.length === 0;
  }

  /** Moves a footing to a point: onto the highest surface there that is at most a step above it. */
  follow(footing: Footing, xM: number, yM: number): void {
    const { ramps, platforms, layerHeightsM } = this;
    const mostM = footing.heightM + STEP_M;
    let layer = this.isEndless[footing.layer] ? footing.layer : this.lowestLayer;
    let slopeM = NaN;
    for (let index = 0; index < ramps.length; index++) {
      const ramp = ramps[index];
      if (layer !== ramp.lower && layer !== ramp.upper) continue;
      const heightM = ramp.heightM(xM, yM), uphillM = ramp.uphillM(xM, yM);
      const wasOnSlope = footing.layer === ramp.upper && footing.heightM < footing.levelM;
      if (uphillM <= 0 || ramp.besideM(xM, yM) > 0) {
        if (wasOnSlope && uphillM < ramp.runM) layer = ramp.lower;
      } else if (
        uphillM < ramp.runM + STEP_M && heightM <= (wasOnSlope ? Infinity : footing.heightM + RAMP_SIDE_M)
      ) {
        layer = ramp.upper;
        slopeM = heightM;
        break;
      }
    }
    footing.layer = layer;
    footing.levelM = layerHeightsM[layer];
    footing.heightM = Number.isNaN(slopeM) ? footing.levelM : slopeM;
    footing.platform = null;
    for (let index = 0; index < platforms.length; index++) {
      const platform = platforms[index];
      if (platform.topM > mostM || platform.topM < footing.heightM) continue;
      if (!isInArea(platform, xM * 100, yM * 100)) continue;
      footing.heightM = footing.levelM = platform.topM;
      footing.layer = platform.layerIndex;
      footing.platform = platform.name;
    }
  }

  /** The footing of what is set down on a layer: on any platform or ramp that belongs to it. */
  setDown(footing: Footing, xM: number, yM: number, layer: number): void {
    footing.layer = layer;
    footing.heightM = footing.levelM = this.layerHeightsM[layer];
    for (const platform of this.platforms) {
      if (platform.layerIndex !== layer || !isInArea(platform, xM * 100, yM * 100)) continue;
      footing.heightM = footing.levelM = Math.max(footing.heightM, platform.topM);
    }
    this.follow(footing, xM, yM);
  }
}
