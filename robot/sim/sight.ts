import type { Pose } from "../control/pose.ts";
import type { Mover, Solid } from "./contact/solid.ts";
import type { Space } from "./contact/space.ts";

/** What lies in a straight line from a robot. The robot's own body is never in the way. */
export class Sight {
  private readonly body: Mover;
  private readonly space: Space;

  constructor(body: Mover, space: Space) {
    this.body = body;
    this.space = space;
  }

  /** How far a level ray goes, `heightM` above the robot's floor. Infinity if it meets nothing within the range. */
  castRayM(xM: number, yM: number, heightM: number, cos: number, sin: number, rangeM: number): number {
    const { body, space: { solids } } = this;
    const endXM = xM + rangeM * cos, endYM = yM + rangeM * sin;
    const leastXM = Math.min(xM, endXM), mostXM = Math.max(xM, endXM);
    const leastYM = Math.min(yM, endYM), mostYM = Math.max(yM, endYM);
    let nearestM = Infinity;
    for (let index = 0; index < solids.length; index++) {
      const solid = solids[index];
      solid.update();
      if (
        solid.leastYM > mostYM || solid.mostYM < leastYM || solid.leastXM > mostXM || solid.mostXM < leastXM
      ) {
        continue;
      }
      if (this.ignores(solid) || !solid.isLevelWith(body, heightM, heightM + 1e-5)) continue;
      const distanceM = solid.castRayM(xM, yM, cos, sin);
      if (distanceM <= rangeM && distanceM < nearestM) nearestM = distanceM;
    }
    return nearestM;
  }

  /** Whether anything but `target` is in the way between two points, whose heights count from the robot's floor. */
  isHidden(from: Pose, fromM: number, to: Pose, toM: number, target: Solid): boolean {
    const { body } = this;
    const distanceM = from.distanceToM(to);
    const [cos, sin] = [(to.xM - from.xM) / distanceM, (to.yM - from.yM) / distanceM];
    return this.space.solids.some((solid) => {
      if (
        solid === target || (solid.kind !== "wall" && solid.owner === target.owner) || this.ignores(solid)
      ) return false;
      const entersM = solid.castRayM(from.xM, from.yM, cos, sin);
      if (!(entersM < distanceM)) return false;
      const leavesM = distanceM - solid.castRayM(to.xM, to.yM, -cos, -sin);
      const heightsM = [entersM, leavesM].map((alongM) => fromM + (toM - fromM) * alongM / distanceM);
      return solid.isLevelWith(body, Math.min(...heightsM), Math.max(...heightsM) + 1e-5);
    });
  }

  private ignores({ kind, owner }: Solid): boolean {
    return kind === "robot" && (owner === this.body || owner.isAbsent || this.body.isAbsent);
  }
}
