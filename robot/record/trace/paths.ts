import { type PoseTrack, tickAt, type Trace } from "./trace.ts";

/** Points on the table in centimetres: x, y, x, y and so on. */
export type Path = number[];

/** No drawing shows a finer wobble. */
const TOLERANCE_CM = 0.1;

/** Collects a path, and keeps only the points where it bends. */
export class PathBuilder {
  private readonly points: Path = [];
  /** The unit vector along the stretch that is being followed. Both are 0 until it has a direction. */
  private alongX = 0;
  private alongY = 0;
  private reachedCm = 0;
  private lastX = 0;
  private lastY = 0;

  add(xCm: number, yCm: number): void {
    const { points } = this;
    if (points.length === 0) points.push(xCm, yCm);
    const dx = xCm - points[points.length - 2];
    const dy = yCm - points[points.length - 1];
    const alongCm = dx * this.alongX + dy * this.alongY;
    const isOff = Math.abs(dx * this.alongY - dy * this.alongX) > TOLERANCE_CM;
    if (isOff || alongCm < this.reachedCm - TOLERANCE_CM) {
      points.push(this.lastX, this.lastY);
      this.alongX = this.alongY = this.reachedCm = 0;
    } else if (this.reachedCm > 0) {
      this.reachedCm = Math.max(this.reachedCm, alongCm);
    } else if (dx * dx + dy * dy > (5 * TOLERANCE_CM) ** 2) {
      this.reachedCm = Math.hypot(dx, dy);
      this.alongX = dx / this.reachedCm;
      this.alongY = dy / this.reachedCm;
    }
    this.lastX = xCm;
    this.lastY = yCm;
  }

  toPath(): Path {
    if (this.points.length === 0) return [];
    return [...this.points, this.lastX, this.lastY].map((value) => Math.round(value * 100) / 100);
  }
}

/** The way that a track takes between two ticks. */
export function pathOf({ xCm, yCm }: PoseTrack, lastTick: number = xCm.length - 1, firstTick = 0): Path {
  const builder = new PathBuilder();
  for (let tick = firstTick; tick <= lastTick; tick++) builder.add(xCm[tick], yCm[tick]);
  return builder.toPath();
}

/** The tick after the start signal, if there was one: a set-up is not part of the route. */
export function routeStartTick(trace: Trace): number {
  const { header: { from }, startSignalS } = trace;
  return startSignalS === null ? 0 : tickAt(trace, startSignalS + (from?.matchS ?? 0) + 0.011);
}

/** The route of one of a run's tracks, up to a tick. For a tick of the set-up, it is the set-up's way so far. */
export function routeOf(trace: Trace, track: PoseTrack, lastTick: number = trace.tickCount - 1): Path {
  const firstTick = routeStartTick(trace);
  return pathOf(track, lastTick, lastTick < firstTick ? 0 : firstTick);
}

/** The part of a path that lies on one layer. Without a layer, it is shown on all. */
export interface Leg {
  layer?: string;
  path: Path;
}

/** Collects a path, cut where it changes its layer. */
export class LegBuilder {
  private readonly legs: { layer?: string; builder: PathBuilder }[] = [];

  add(xCm: number, yCm: number, layer?: string): void {
    const last = this.legs.at(-1);
    last?.builder.add(xCm, yCm);
    if (last && last.layer === layer) return;
    this.legs.push({ layer, builder: new PathBuilder() });
    this.legs.at(-1)!.builder.add(xCm, yCm);
  }

  toLegs(): Leg[] {
    return this.legs.map(({ layer, builder }) => ({ layer, path: builder.toPath() }));
  }
}
