import type { Pose } from "../control/pose.ts";
import { Body } from "./body.ts";
import type { Mover, Solid } from "./contact/solid.ts";
import type { World } from "./world.ts";

/** A ray or a piece may move this far before the solids around the ray are looked for again. */
const LEEWAY_M = 0.05;

/** What lies in a straight line from a robot. The robot's own body is never in the way. */
export class Sight {
  private readonly body: Mover;
  private readonly world: World;
  /** All that a ray within the box can meet, until the loose pieces' travel has reached `nearUntilM`. */
  private near: Solid[] = [];
  private box = { leastXM: Infinity, mostXM: -Infinity, leastYM: Infinity, mostYM: -Infinity };
  private nearUntilM = -1;
  private solidCount = 0;

  constructor(body: Mover, world: World) {
    this.body = body;
    this.world = world;
  }

  /** How far a level ray goes, `heightM` above the robot's floor. Infinity if it meets nothing within the range. */
  castRayM(xM: number, yM: number, heightM: number, cos: number, sin: number, rangeM: number): number {
    const { body, box, world: { pieces, space } } = this;
    const endXM = xM + rangeM * cos, endYM = yM + rangeM * sin;
    const leastXM = Math.min(xM, endXM), mostXM = Math.max(xM, endXM);
    const leastYM = Math.min(yM, endYM), mostYM = Math.max(yM, endYM);
    if (
      pieces.looseTravelM >= this.nearUntilM || this.solidCount !== space.solids.length ||
      leastXM < box.leastXM || mostXM > box.mostXM || leastYM < box.leastYM || mostYM > box.mostYM
    ) {
      this.findNear(leastXM - LEEWAY_M, mostXM + LEEWAY_M, leastYM - LEEWAY_M, mostYM + LEEWAY_M);
    }
    const { near } = this;
    let nearestM = Infinity;
    for (let index = 0; index < near.length; index++) {
      const solid = near[index];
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
    return this.world.space.solids.some((solid) => {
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

  private findNear(leastXM: number, mostXM: number, leastYM: number, mostYM: number): void {
    const { pieces, space: { solids } } = this.world;
    const box = this.box = { leastXM, mostXM, leastYM, mostYM };
    this.nearUntilM = pieces.looseTravelM + LEEWAY_M;
    this.solidCount = solids.length;
    this.near = solids.filter((solid) => {
      solid.update();
      return solid.isWithin(box, LEEWAY_M) || solid.owner instanceof Body;
    });
  }

  private ignores({ kind, owner }: Solid): boolean {
    return kind === "robot" && (owner === this.body || owner.isAbsent || this.body.isAbsent);
  }
}
