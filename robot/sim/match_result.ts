// What only a simulated match can say about itself.
import type { PieceState, ScoreLine } from "./piece_state.ts";
import type { RunReport, SourceLine } from "../runtime/report.ts";

/** The two robots meet. */
export interface Collision {
  /** From the start signal. */
  timeS: number;
  /** For a robot whose program has ended, this is "(finished)". */
  step: string;
  partnerStep: string;
  mission: string | null;
  partnerMission: string | null;
  /** Each from its own project's root. */
  at: SourceLine | null;
  partnerAt: SourceLine | null;
  /** Where they touch. */
  xCm: number;
  yCm: number;
}

/** One run of a step that drives, in either robot's match. */
export interface Move {
  step: string;
  mission: string | null;
  at: SourceLine | null;
  isPartner: boolean;
  /** From 1, among the moves of that name in its mission. */
  occurrence: number;
}

export const LONGEST_WAIT_S = 20;

export interface Wait extends Move {
  waitS: number;
}

/** A wait before a step, with which the collision did not happen in `avoidedRuns` of the seeds that were tried. */
export interface AvoidingWait extends Wait {
  avoidedRuns: number;
  triedRuns: number;
  /** No wait keeps them apart for the whole match, and with this one they collide somewhere else. */
  meetsLater: boolean;
}

export interface PartnerResult extends
  Pick<
    RunReport,
    "outcome" | "error" | "success" | "missions" | "failure" | "matchSeconds" | "pose" | "runFolder"
  > {
  name: string;
}

export interface MatchResult {
  /** The layer that the robot ends on. */
  layer: string;
  /** Where they lie at the end. */
  pieces: PieceState[];
  score: number;
  scoreLines: ScoreLine[];
  /** With the partner. */
  collisions: Collision[];
  partner?: PartnerResult;
}
