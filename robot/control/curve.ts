// A planned way, as a list of pieces: lines, arcs and turns on the spot.
import type { MotionConfig } from "../config/types.ts";
import { axisTuning } from "./chassis.ts";
import type { Kinematics } from "./kinematics.ts";
import { Pose } from "./pose.ts";
import type { AxisTuning } from "./profiled_axis.ts";

/** A stretch along which the direction of travel and the heading each change evenly. Left is positive. */
export interface Piece {
  lengthM: number;
  /** The direction of travel at its start, from the robot's forward direction. */
  directionRad: number;
  /** How much the direction of travel changes, seen from the table. */
  bendRad: number;
  /** How much the heading changes. Only a mecanum robot can have it differ from the bend. */
  turnRad: number;
  /** A share of the top speed. */
  speed: number;
  /** The share for turning, where it is another. */
  turnSpeed?: number;
  /** Whose limits apply to the travel. */
  axis: "linear" | "lateral";
}

/** Limits for a whole way, beside the robot's own. */
export interface CurveCaps {
  mostMps: number;
  /** In place of the robot's acceleration and deceleration. */
  accelMps2: number;
  /** Toward the centre of a bend. */
  sidewaysMps2: number;
}

export function linePiece(
  lengthM: number,
  directionRad = 0,
  speed = 1,
  axis: Piece["axis"] = "linear",
): Piece {
  return { lengthM, directionRad, bendRad: 0, turnRad: 0, speed, axis };
}

export function turnPiece(turnRad: number, speed = 1): Piece {
  return { ...linePiece(0, 0, speed), bendRad: turnRad, turnRad };
}

/** The share of an arc's length that its chord has. */
export function chordShare(bendRad: number): number {
  return Math.abs(bendRad) < 1e-6 ? 1 : Math.sin(bendRad / 2) / (bendRad / 2);
}

/** The direction of travel at a piece's end, from the robot's forward direction. */
export function endDirectionRad({ directionRad, bendRad, turnRad }: Piece): number {
  return directionRad + bendRad - turnRad;
}

export function endOfPieces(start: Pose, pieces: readonly Piece[]): Pose {
  return pieces.reduce((pose, { lengthM, directionRad, bendRad, turnRad }) => {
    const chordM = lengthM * chordShare(bendRad);
    const chordRad = directionRad + bendRad / 2;
    return pose.compose(new Pose(chordM * Math.cos(chordRad), chordM * Math.sin(chordRad), turnRad));
  }, start);
}

/**
 * How far the outer wheels roll along a piece. Profiles run on this length, because those wheels set the
 * pace, and their speed need not jump where a line meets an arc.
 */
export function rollM({ lengthM, turnRad }: Piece, { turnLeverM }: Kinematics): number {
  return lengthM + Math.abs(turnRad) * turnLeverM;
}

/** The tuning for a piece, in metres of `rollM`: the strictest of what travel, turning and the wheels allow. */
export function pieceTuning(
  piece: Piece,
  motion: MotionConfig,
  kinematics: Kinematics,
  caps?: CurveCaps,
): AxisTuning {
  const travel = axisTuning({ motion, kinematics }, piece.axis, 1);
  const turn = axisTuning({ motion, kinematics }, "angular", 1);
  const travelShare = piece.lengthM / rollM(piece, kinematics);
  const radPerM = Math.abs(piece.turnRad) / rollM(piece, kinematics);
  const strictest = (ofTravel: number, ofTurn: number): number =>
    Math.min(travelShare > 0 ? ofTravel / travelShare : Infinity, radPerM > 0 ? ofTurn / radPerM : Infinity);

  // On a diagonal, two mecanum wheels do all the work.
  const middleRad = (piece.directionRad + endDirectionRad(piece)) / 2;
  const slant = Math.abs(Math.cos(middleRad)) + Math.abs(Math.sin(middleRad));
  const wheelsMps = kinematics.fastestWheelRadPerS(motion) / kinematics.radPerForwardM[0] /
    (travelShare * slant + 1 - travelShare);
  const radiusM = piece.lengthM / Math.abs(piece.bendRad);
  // A robot that bends its way without turning must brake along one axis while it speeds up along the other.
  const sidewaysMps2 = caps?.sidewaysMps2 ??
    (piece.bendRad === piece.turnRad ? Infinity : travel.limits.deceleration);
  const bendingMps = radiusM > 0 ? Math.max(travel.creepSpeed, Math.sqrt(sidewaysMps2 * radiusM)) : Infinity;
  const cappedMps = Math.min(caps?.mostMps ?? Infinity, bendingMps);
  const speed = Math.max(0.01, piece.speed);
  const turnSpeed = Math.max(0.01, piece.turnSpeed ?? speed);
  const topMps = Math.min(
    wheelsMps * Math.max(speed, turnSpeed),
    strictest(travel.limits.maxVelocity * speed, turn.limits.maxVelocity * turnSpeed),
  );
  return {
    ...travel,
    limits: {
      maxVelocity: Math.min(topMps, strictest(cappedMps, Infinity)),
      acceleration: strictest(caps?.accelMps2 ?? travel.limits.acceleration, turn.limits.acceleration),
      deceleration: strictest(
        Math.min(caps?.accelMps2 ?? Infinity, travel.limits.deceleration),
        turn.limits.deceleration,
      ),
    },
    tolerance: strictest(travel.tolerance, turn.tolerance),
    restSpeed: strictest(travel.restSpeed, turn.restSpeed),
  };
}

/** The time from rest to rest, for pieces that join smoothly. */
export function idealSeconds(pieces: readonly Piece[], motion: MotionConfig, kinematics: Kinematics): number {
  if (pieces.length === 0) return 0;
  const limits = pieces.map((piece) => pieceTuning(piece, motion, kinematics).limits);
  const lengthsM = pieces.map((piece) => rollM(piece, kinematics));
  const lengthM = lengthsM.reduce((sum, each) => sum + each);
  const cruiseS = lengthsM.reduce((sum, each, index) => sum + each / limits[index].maxVelocity, 0);
  const rampSPerMps = 1 / limits[0].acceleration + 1 / limits.at(-1)!.deceleration;
  const peakMps = Math.min(lengthM / cruiseS, Math.sqrt(2 * lengthM / rampSPerMps));
  return peakMps > 0 ? lengthM / peakMps + peakMps * rampSPerMps / 2 : 0;
}
