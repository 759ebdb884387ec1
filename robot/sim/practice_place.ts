import { Pose } from "../control/pose.ts";
import { type Outline, Strip } from "./geometry.ts";
import type { Place } from "./places.ts";
import type { World } from "./world.ts";

const BEFORE_TAPE_M = 0.06;
const SIDE_ROOM_M = 0.02;
const ENOUGH_ROOM_M = 2;
const SPOTS_ON_A_TAPE = 9;
const MOST_TAPES = 40;
const FIFTHS = [0, 0.25, 0.5, 0.75, 1];

/** Where a student sets a robot down for a calibration drive: before a tape, with the most free floor beyond. */
export function findPracticePlace({ table, ground, space }: World, outline: Outline): Place | undefined {
  const { id, zCm, segments } = table?.layers[ground.lowestLayer] ?? { id: "", zCm: 0, segments: [] };
  const obstacles = space.solids.filter(({ kind, onlyLayer, bottomM }) =>
    kind === "wall" && (onlyLayer >= 0 ? onlyLayer === ground.lowestLayer : bottomM < zCm / 100 + 0.1)
  );
  const tapes = segments.filter(({ kind }) => kind === "line").map((line) =>
    new Strip(line, line.widthCm / 200)
  );
  const { rearM, frontM, leftM, rightM } = outline;
  const rays = (pose: Pose) =>
    FIFTHS.map((share) =>
      pose.compose(new Pose(rearM, rightM - SIDE_ROOM_M + share * (leftM - rightM + 2 * SIDE_ROOM_M)))
    );
  const roomM = (pose: Pose): number => {
    const starts = rays(pose);
    const isOnTable = table!.widthCm === 0 ||
      starts.every(({ xM, yM }) =>
        xM > 0 && yM > 0 && 100 * xM < table!.widthCm && 100 * yM < table!.heightCm
      );
    const isOnRamp = ground.ramps.some((ramp) =>
      FIFTHS.some((aheadM) => {
        const { xM, yM } = pose.compose(new Pose(aheadM));
        return ramp.besideM(xM, yM) < 0 && ramp.uphillM(xM, yM) > 0 && ramp.uphillM(xM, yM) < ramp.runM;
      })
    );
    if (!isOnTable || isOnRamp) return 0;
    return starts.reduce(
      (leastM, { xM, yM, cos, sin }) =>
        obstacles.reduce((nearM, solid) => Math.min(nearM, solid.castRayM(xM, yM, cos, sin)), leastM),
      ENOUGH_ROOM_M,
    );
  };
  let best: { pose: Pose; roomM: number } | undefined;
  for (const tape of tapes.slice(0, MOST_TAPES)) {
    for (let spot = 0; spot < 2 * SPOTS_ON_A_TAPE; spot++) {
      const alongM = tape.lengthM * ((spot >> 1) + 1) / (SPOTS_ON_A_TAPE + 1);
      const acrossRad = Math.atan2(tape.alongY, tape.alongX) + (spot % 2 ? 1 : -1) * Math.PI / 2;
      const pose = new Pose(tape.startX + alongM * tape.alongX, tape.startY + alongM * tape.alongY, acrossRad)
        .compose(new Pose(-frontM - tape.halfWidthM - BEFORE_TAPE_M));
      // Every sensor must cross the tape.
      const crosses = Math.min(alongM, tape.lengthM - alongM) > Math.max(leftM, -rightM);
      const aheadM = crosses ? roomM(pose) : 0;
      if (aheadM < 2 * (frontM - rearM)) continue;
      // Of equal places, one that also has room for a drive sideways.
      const asideM = Math.min(
        ...[1, -1].map((side) => roomM(pose.copy(pose.headingRad + side * Math.PI / 2))),
      );
      if (aheadM + asideM / 10 > (best?.roomM ?? 0)) best = { pose, roomM: aheadM + asideM / 10 };
    }
  }
  return best && { pose: best.pose, layerId: id };
}
