import type { PieceData, TablePose } from "../config/types.ts";

/** A piece as it is at one moment. Its place is that of its middle, and `zCm` the height of its underside. */
export interface PieceState
  extends TablePose, Pick<PieceData, "name" | "kind" | "color" | "shape" | "sizeCm"> {
  zCm: number;
  layer: string;
  /** The gripper that holds it, or holds what it rests on. */
  heldBy: string | null;
  /** The piece, platform or robot under it, or the basket that it is in. Null on a floor and in a gripper. */
  restsOn: string | null;
  /** The first zone that its middle lies in. */
  zone: string | null;
}

/** A camera's place is measured from the body's rear left corner, and its heading to the left. */
export interface CameraMount {
  xCm: number;
  yCm: number;
  /** Above the floor. Default 10. */
  zCm?: number;
  headingDeg?: number;
  /** The whole angle that it sees, from left to right. Default 60. */
  fovDeg?: number;
  /** Default 150. */
  rangeCm?: number;
}

export interface SeenPiece extends PieceState {
  /** From the camera to the piece's middle, on the level. */
  distanceCm: number;
  /** Left of the camera's heading is positive. */
  bearingDeg: number;
}

export interface RobotState extends TablePose {
  name: string;
  layer: string;
  /** The zones that its whole body lies in. */
  zones: string[];
}

/** All that a score depends on. */
export interface TableState {
  pieces: PieceState[];
  robots: RobotState[];
}

export interface ScoreLine {
  name: string;
  points: number;
}

export interface Score {
  total: number;
  /** Only those that gave points. */
  lines: ScoreLine[];
}

/** A game's rules: the points for how things lie, as one number or as the lines of a score sheet. */
export type Scoring = (table: TableState) => number | ScoreLine[];
