import type { Problem } from "../../host/base/errors.ts";
import { BOTBALL_2026, sharedBotball2026 } from "../config/botball_2026.ts";
import type { RobotConfig } from "../config/types.ts";
import { outlineOf, Strip } from "./geometry.ts";
import { Ground, type Ramp } from "./ground.ts";
import { type Table, tableOf } from "./table.ts";

const STEPS_ALONG = 200;
const STEPS_ACROSS = 200;
const SAME_SIZE_CM = 1;
const USE_BUILT_IN = `For the 2026 table, write "scene: ${BOTBALL_2026}" under simulation.`;

/** Warnings of the ramps that the robot cannot get up. */
export function rampWarnings(config: RobotConfig): Problem[] {
  const table = tableOf(config);
  if (!table) return [];
  const at = config.locations["simulation.scene"] ?? config.locations["robot.physical.table_map"];
  const real = sharedBotball2026();
  const isOf2026 = !table.builtIn &&
    Math.abs(table.widthCm - real.widthCm) + Math.abs(table.heightCm - real.heightCm) < SAME_SIZE_CM;
  const { ramps } = new Ground(table);
  if (isOf2026 && ramps.length === 0) {
    const message = "The table map is flat, so the simulated robot has no way up a ramp to the deck";
    return [{ message, at, why: "It has the size of the 2026 table, which has both.", fix: USE_BUILT_IN }];
  }
  const { frontM, rearM, leftM, rightM } = outlineOf(config);
  // A mecanum robot can go up sideways.
  const neededM = Math.min(leftM - rightM, config.drive.type === "mecanum" ? frontM - rearM : Infinity);
  return ramps.flatMap((ramp) => {
    const widestM = widestWayM(ramp, table);
    if (widestM >= neededM) return [];
    return {
      message: `The table map leaves the robot no way up the ramp "${ramp.name}"`,
      at,
      why: `The widest way between its walls and edges is ${(100 * widestM).toFixed(1)} cm, ` +
        `and the robot is ${(100 * neededM).toFixed(1)} cm wide.`,
      fix: `Correct the walls on the ramp.${isOf2026 ? ` ${USE_BUILT_IN}` : ""}`,
    };
  });
}

/** The diameter of the largest disc that gets from the foot to the top. */
function widestWayM(ramp: Ramp, { layers }: Table): number {
  const topCm = layers[ramp.upper].zCm;
  const walls = layers.flatMap(({ segments, zCm }, layer) =>
    segments.filter(({ kind, heightCm = 0 }) =>
      kind === "wall" && (layer === ramp.upper || (zCm < topCm && zCm + heightCm > topCm))
    )
  ).map((wall) => new Strip(wall, wall.widthCm / 200))
    .filter((wall) =>
      wall.distanceToM(ramp.footX, ramp.footY) < ramp.runM + 2 * ramp.halfWidthM + wall.halfWidthM
    );
  const { footX, footY, uphillX, uphillY, halfWidthM } = ramp;
  // For each place across the ramp, the radius of the largest disc that has come this far.
  const bestM = new Array<number>(STEPS_ACROSS + 1).fill(Infinity);
  for (let step = 0; step <= STEPS_ALONG; step++) {
    const alongM = ramp.runM * step / STEPS_ALONG;
    const roomM = bestM.map((_, index) => {
      const acrossM = halfWidthM * (2 * index / STEPS_ACROSS - 1);
      const [xM, yM] = [
        footX + alongM * uphillX - acrossM * uphillY,
        footY + alongM * uphillY + acrossM * uphillX,
      ];
      return walls.reduce(
        (leastM, wall) => Math.min(leastM, wall.distanceToM(xM, yM) - wall.halfWidthM),
        halfWidthM - Math.abs(acrossM),
      );
    });
    for (let index = 0; index <= STEPS_ACROSS; index++) {
      bestM[index] = Math.min(roomM[index], Math.max(bestM[index], bestM[index - 1] ?? 0));
    }
    for (let index = STEPS_ACROSS - 1; index >= 0; index--) {
      bestM[index] = Math.min(roomM[index], Math.max(bestM[index], bestM[index + 1]));
    }
  }
  return 2 * Math.max(0, ...bestM);
}
