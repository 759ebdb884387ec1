import { UserError } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import { loadTableMapData, parseFtmap, toFtmap } from "./ftmap.ts";
import type { BodyOffset, SegmentData, TableMapData } from "./types.ts";

/** A strip of black tape or a wall, in centimetres from the table's bottom left corner. */
export class MapSegment implements SegmentData {
  constructor(
    readonly startX: number,
    readonly startY: number,
    readonly endX: number,
    readonly endY: number,
    readonly widthCm: number,
    readonly kind: "line" | "wall" = "line",
  ) {}

  get length(): number {
    return Math.hypot(this.endX - this.startX, this.endY - this.startY);
  }

  /** From a point to the nearest point of the segment's centre line. */
  distanceTo(xCm: number, yCm: number): number {
    const alongX = this.endX - this.startX;
    const alongY = this.endY - this.startY;
    const toX = xCm - this.startX;
    const toY = yCm - this.startY;
    const share = Math.min(1, Math.max(0, (toX * alongX + toY * alongY) / (alongX ** 2 + alongY ** 2) || 0));
    return Math.sqrt((toX - share * alongX) ** 2 + (toY - share * alongY) ** 2);
  }
}

/**
 * The tape and walls of one level of the game table. The origin is the bottom left corner, x runs right
 * and y up, in centimetres. Queries see the map's own segments; the table's border is not one of them.
 *
 * @example
 * ```ts
 * const table = TableMap.load("config/table.ftmap");
 * table.isOnLine(50, 30);
 * ```
 */
export class TableMap {
  readonly allSegments: readonly MapSegment[];
  readonly lines: readonly MapSegment[];
  readonly walls: readonly MapSegment[];
  #data: TableMapData;

  constructor(readonly widthCm: number, readonly heightCm: number, segments: readonly SegmentData[] = []) {
    this.allSegments = segments.map(({ startX, startY, endX, endY, widthCm, kind }) => {
      return new MapSegment(startX, startY, endX, endY, widthCm, kind);
    });
    this.lines = this.allSegments.filter(({ kind }) => kind === "line");
    this.walls = this.allSegments.filter(({ kind }) => kind === "wall");
    const layer = {
      id: "layer-0",
      name: "Layer 1",
      zCm: 0,
      segments: this.allSegments.map((s) => ({ ...s })),
    };
    this.#data = { version: 1, widthCm, heightCm, layers: [layer], transitions: [], activeLayerId: layer.id };
  }

  /** One layer of a loaded map: by default, its active one. */
  static fromData(data: TableMapData, layerId: string = data.activeLayerId): TableMap {
    const layer = data.layers.find(({ id }) => id === layerId);
    if (!layer) {
      const fix = suggestName(layerId, data.layers.map(({ id }) => id));
      throw new UserError(`The table map has no layer "${layerId}"`, { fix });
    }
    const map = new TableMap(data.widthCm, data.heightCm, layer.segments);
    map.#data = { ...data, activeLayerId: layerId };
    return map;
  }

  /** From the parsed content of an `.ftmap` file. */
  static fromFtmap(json: unknown): TableMap {
    return TableMap.fromData(parseFtmap(json));
  }

  /** From an `.ftmap` file. */
  static load(path: string): TableMap {
    return TableMap.fromData(loadTableMapData(path));
  }

  /** The whole map, with all its layers and ramps. */
  get data(): TableMapData {
    return this.#data;
  }

  /** The content of an `.ftmap` file for this map. */
  toFtmap(): Record<string, unknown> {
    return toFtmap(this.#data);
  }

  /** The distance to the nearest centre line of tape, or `Infinity` on a map without any. */
  distanceToNearestLine(xCm: number, yCm: number): number {
    return nearestCm(this.lines, xCm, yCm);
  }

  /** The distance to the nearest centre line of a wall, or `Infinity` on a map without any. */
  distanceToNearestWall(xCm: number, yCm: number): number {
    return nearestCm(this.walls, xCm, yCm);
  }

  /** Whether the point is less than half a line's width from its centre. */
  isOnLine(xCm: number, yCm: number): boolean {
    return covers(this.lines, xCm, yCm);
  }

  /** Whether the point is less than half a wall's width from its centre. */
  isOnWall(xCm: number, yCm: number): boolean {
    return covers(this.walls, xCm, yCm);
  }

  /** Where a sensor is, as `[xCm, yCm]`, when the centre of the robot's body has this pose. */
  sensorFieldPosition(xCm: number, yCm: number, headingRad: number, sensor: BodyOffset): [number, number] {
    const [cos, sin] = [Math.cos(headingRad), Math.sin(headingRad)];
    const { forwardCm, strafeCm } = sensor;
    return [xCm + forwardCm * cos - strafeCm * sin, yCm + forwardCm * sin + strafeCm * cos];
  }

  /** Whether a sensor is over tape when the centre of the robot's body has this pose. */
  sensorIsOnLine(xCm: number, yCm: number, headingRad: number, sensor: BodyOffset): boolean {
    return this.isOnLine(...this.sensorFieldPosition(xCm, yCm, headingRad, sensor));
  }

  /** Whether a sensor is over a wall when the centre of the robot's body has this pose. */
  sensorIsOnWall(xCm: number, yCm: number, headingRad: number, sensor: BodyOffset): boolean {
    return this.isOnWall(...this.sensorFieldPosition(xCm, yCm, headingRad, sensor));
  }
}

function nearestCm(segments: readonly MapSegment[], xCm: number, yCm: number): number {
  return segments.reduce((least, segment) => Math.min(least, segment.distanceTo(xCm, yCm)), Infinity);
}

function covers(segments: readonly MapSegment[], xCm: number, yCm: number): boolean {
  return segments.some((segment) => segment.distanceTo(xCm, yCm) < segment.widthCm / 2);
}
