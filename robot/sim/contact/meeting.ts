// Where two convex solids are nearest, by separating axes and by clipping one edge to another.
import type { Solid } from "./solid.ts";

/** An edge must be this much better than the other solid's, so that the choice does not flicker. */
const EDGE_BIAS_M = 1e-5;

/** Up to two points at which two solids touch or are about to. */
export class Meeting {
  /** The solids are at least this far apart. Negative where they overlap. */
  gapM = 0;
  count = 0;
  /** From the first solid toward the second. */
  normalX = 0;
  normalY = 0;
  /** x, y and the gap, for each point. */
  readonly points: Float64Array = new Float64Array(6);
  private edgeAt = 0;
  private edgeGapM = 0;
  private rangeM = 0;

  set range(rangeM: number) {
    this.rangeM = rangeM;
  }

  /** Finds no points if the solids are further apart than the range. */
  find(first: Solid, second: Solid): void {
    first.update();
    second.update();
    this.count = 0;
    if (second.count === 1) return this.findForCircle(first, second, 1);
    if (first.count === 1) return this.findForCircle(second, first, -1);
    this.findEdge(first, second);
    const { edgeAt, edgeGapM } = this;
    this.findEdge(second, first);
    this.gapM = Math.max(edgeGapM, this.edgeGapM) - first.radiusM - second.radiusM;
    if (this.gapM > this.rangeM) return;
    if (this.edgeGapM > edgeGapM + EDGE_BIAS_M) return this.clip(second, first, -1);
    this.edgeAt = edgeAt;
    this.clip(first, second, 1);
  }

  /** The edge of `own` that `other` lies furthest outside of. */
  private findEdge({ corners }: Solid, { corners: others }: Solid): void {
    let mostM = -Infinity;
    for (let at = 0; at < corners.length; at += 4) {
      let leastM = Infinity;
      for (let other = 0; other < others.length; other += 4) {
        const outsideM = (others[other] - corners[at]) * corners[at + 2] +
          (others[other + 1] - corners[at + 1]) * corners[at + 3];
        if (outsideM < leastM) leastM = outsideM;
      }
      if (leastM <= mostM) continue;
      mostM = leastM;
      this.edgeAt = at;
    }
    this.edgeGapM = mostM;
  }

  private findForCircle(own: Solid, circle: Solid, sign: number): void {
    const { corners } = own;
    if (own.count === 1) return this.joinCorners(own, 0, circle, 0, sign);
    this.findEdge(own, circle);
    const { edgeAt: at, edgeGapM } = this;
    if (edgeGapM >= 0) {
      const next = (at + 4) % corners.length;
      const xM = circle.corners[0], yM = circle.corners[1];
      const alongX = -corners[at + 3], alongY = corners[at + 2];
      if ((xM - corners[at]) * alongX + (yM - corners[at + 1]) * alongY < 0) {
        return this.joinCorners(own, at, circle, 0, sign);
      }
      if ((xM - corners[next]) * alongX + (yM - corners[next + 1]) * alongY > 0) {
        return this.joinCorners(own, next, circle, 0, sign);
      }
    }
    this.normalX = sign * corners[at + 2];
    this.normalY = sign * corners[at + 3];
    this.gapM = edgeGapM - own.radiusM - circle.radiusM;
    this.keepPointOn(circle, 0, sign);
  }

  private joinCorners(own: Solid, at: number, other: Solid, otherAt: number, sign: number): void {
    const xM = other.corners[otherAt] - own.corners[at];
    const yM = other.corners[otherAt + 1] - own.corners[at + 1];
    const distanceM = Math.sqrt(xM * xM + yM * yM);
    this.normalX = distanceM > 0 ? sign * xM / distanceM : sign;
    this.normalY = distanceM > 0 ? sign * yM / distanceM : 0;
    this.gapM = distanceM - own.radiusM - other.radiusM;
    this.keepPointOn(other, otherAt, sign);
  }

  private keepPointOn({ corners, radiusM }: Solid, at: number, sign: number): void {
    if (this.gapM > this.rangeM) return;
    this.points[0] = corners[at] - sign * this.normalX * radiusM;
    this.points[1] = corners[at + 1] - sign * this.normalY * radiusM;
    this.points[2] = this.gapM;
    this.count = 1;
  }

  /** Takes the part of the facing edge of `other` that lies abreast of the chosen edge of `own`. */
  private clip(own: Solid, other: Solid, sign: number): void {
    const { corners } = own, others = other.corners, at = this.edgeAt;
    const next = (at + 4) % corners.length;
    const xM = corners[at], yM = corners[at + 1], normalX = corners[at + 2], normalY = corners[at + 3];
    let facing = 0;
    for (let each = 4; each < others.length; each += 4) {
      const against = (others[each + 2] - others[facing + 2]) * normalX +
        (others[each + 3] - others[facing + 3]) * normalY;
      if (against < 0) facing = each;
    }
    // The facing edge runs the other way, so its end is abreast of this edge's start.
    const low = (facing + 4) % others.length, high = facing;
    const lengthM = (corners[next + 1] - yM) * normalX - (corners[next] - xM) * normalY;
    const lowAlongM = (others[low + 1] - yM) * normalX - (others[low] - xM) * normalY;
    const highAlongM = (others[high + 1] - yM) * normalX - (others[high] - xM) * normalY;
    const lowOutM = (others[low] - xM) * normalX + (others[low + 1] - yM) * normalY;
    const highOutM = (others[high] - xM) * normalX + (others[high + 1] - yM) * normalY;
    const spanM = highAlongM - lowAlongM, riseM = highOutM - lowOutM;
    if (highAlongM < 0) return this.joinCorners(own, at, other, high, sign);
    if (lowAlongM > lengthM) return this.joinCorners(own, next, other, low, sign);
    if (lowAlongM < 0 && lowOutM > 0 && lowAlongM * spanM + lowOutM * riseM >= 0 && riseM > 0) {
      return this.joinCorners(own, at, other, low, sign);
    }
    const pastM = highAlongM - lengthM;
    if (pastM > 0 && highOutM > 0 && pastM * spanM + highOutM * riseM <= 0 && riseM < 0) {
      return this.joinCorners(own, next, other, high, sign);
    }
    this.normalX = sign * normalX;
    this.normalY = sign * normalY;
    for (let end = 0; end < 2; end++) {
      // In the same order, whichever solid gives the edge.
      const isLow = (end === 0) === (sign > 0);
      const alongM = isLow ? Math.max(lowAlongM, 0) : Math.min(highAlongM, lengthM);
      const share = spanM > 1e-9 ? (alongM - lowAlongM) / spanM : isLow ? 0 : 1;
      const outM = lowOutM + share * riseM - other.radiusM;
      if (outM - own.radiusM > this.rangeM) continue;
      const point = 3 * this.count++;
      this.points[point] = xM - alongM * normalY + outM * normalX;
      this.points[point + 1] = yM + alongM * normalX + outM * normalY;
      this.points[point + 2] = outM - own.radiusM;
    }
  }
}
