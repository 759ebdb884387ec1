import type { TablePose } from "../../config/types.ts";
import { sourceLineOf, withBriefStack } from "../replay/step_notes.ts";
import { roundSeconds, type RunReport } from "../../runtime/report.ts";
import type { Program } from "../../project/program.ts";
import type { Simulation } from "../simulation.ts";
import { buildSequence, type MatchPlan } from "../../runtime/mission.ts";
import { isMove } from "../failure_watch.ts";
import type { StepListener } from "../../runtime/scheduler.ts";
import { CompositeStep, type Step } from "../../runtime/step.ts";
import type { Ending, Frame } from "../../runtime/task.ts";
import { ExpectPiece } from "../../steps/expect/expect_piece.ts";
import { ExpectPose } from "../../steps/expect/expect_pose.ts";
import { Parallel } from "../../steps/flow/parallel.ts";
import { Sequential } from "../../steps/flow/sequence.ts";
import type { Expectation, PieceFinding, StepPlace } from "../../record/expectation.ts";
import { sightPiece } from "./piece_sighting.ts";

export interface Verdict {
  /** Nothing cut a main mission off, and every expectation is met. */
  success: boolean;
  /** Each that the run reached, in that order, and then each that it was cut off from. */
  expectations: Expectation[];
}

/** A step, and how things truly stood as it ended. */
export interface Sighting {
  step: Step;
  mission: string | null;
  nowS: number;
  pose: TablePose;
}

/** The same for an expectation, whose pose may be that of a piece. */
type Finding = Omit<Sighting, "pose"> & { pose?: TablePose; piece?: PieceFinding };

/** Far more than a match has, unless it loops over instant steps. */
const MOST_SIGHTINGS = 5000;

/** Watches a simulated run from outside, where the true pose is known. */
export class Judge implements StepListener {
  /** The steps that drove. */
  readonly moves: Sighting[] = [];
  private readonly reached: Finding[] = [];
  private readonly reachedSteps = new Set<Step>();
  private readonly skipped = new Map<ExpectPose, string | null>();
  private hasMissed = false;

  constructor(
    private readonly simulation: Simulation,
    private readonly plan: MatchPlan,
    private readonly program: Pick<Program, "data" | "locate">,
  ) {
    simulation.session.robot.scheduler.listeners.push(this);
  }

  stepEnded({ step, task }: Frame, ending: Ending): void {
    const { missionName } = this.simulation.session.match;
    if (step instanceof ExpectPose) return this.judge(step);
    if (step instanceof Sequential && ending !== "done") this.noteSkipped(step, missionName);
    if (step instanceof CompositeStep || task.background) return;

    if (this.moves.length < MOST_SIGHTINGS && isMove(step)) {
      this.moves.push(this.sight(step));
    }
  }

  /** For after the run. */
  verdict(report: RunReport): Verdict {
    if (report.outcome === "timeLimit") this.noteMissionsNotBegun(report);
    const skipped = [...this.skipped].filter(([step]) => !this.reachedSteps.has(step));
    const expectations = [
      ...this.reached.map((sighting) =>
        this.expectation(sighting.step as ExpectPose, sighting.mission, sighting)
      ),
      ...skipped.map(([step, mission]) => this.expectation(step, mission)),
    ];
    return { success: report.success && expectations.every(({ isMet }) => isMet), expectations };
  }

  placeOf({ step, mission }: Pick<Sighting, "step" | "mission">): StepPlace {
    const { locate, data } = this.program;
    const at = sourceLineOf(locate(withBriefStack(step.callSite)), data.root) ?? null;
    return { step: step.describe(), mission, at };
  }

  /** From the start signal, or from the end of a run that never started, as in a report. */
  matchSecondsOf({ nowS }: Pick<Sighting, "nowS">): number {
    const { clock } = this.simulation.session.robot;
    return roundSeconds(nowS - (clock.hasMatchStarted ? clock.startSignalS : clock.nowS));
  }

  private sight(step: Step): Sighting {
    const { io, session: { robot, match } } = this.simulation;
    return { step, mission: match.missionName, nowS: robot.clock.nowS, pose: io.body.pose.toTable() };
  }

  private judge(step: ExpectPose): void {
    const sighting: Finding = step instanceof ExpectPiece
      ? { ...this.sight(step), pose: undefined, ...sightPiece(step, this.simulation.io.world) }
      : this.sight(step);
    const isFirstMiss = !this.hasMissed && !missOf(step, sighting).isMet;
    this.hasMissed ||= isFirstMiss;
    if (this.reached.length >= MOST_SIGHTINGS && !isFirstMiss) return;
    this.reached.push(sighting);
    this.reachedSteps.add(step);
  }

  // Only through the groups that run all of their steps: an expectation in a branch may be left out.
  private noteSkipped(step: Step, mission: string | null): void {
    if (step instanceof ExpectPose) this.skipped.set(step, mission);
    if (step instanceof Sequential || step instanceof Parallel) {
      for (const child of step.childSteps()) this.noteSkipped(child, mission);
    }
  }

  private noteMissionsNotBegun({ missions }: RunReport): void {
    const { main } = this.plan;
    const count = missions.filter(({ ended }) => ended === "notStarted").length;
    for (const planned of main.slice(main.length - count)) {
      this.noteSkipped(buildSequence(planned), planned.name);
    }
  }

  private expectation(step: ExpectPose, mission: string | null, sighting?: Finding): Expectation {
    const { cm, deg, isMet } = missOf(step, sighting);
    return {
      ...this.placeOf({ step, mission }),
      expected: step.expected,
      withinCm: step.withinCm,
      isMet,
      timeS: sighting ? this.matchSecondsOf(sighting) : null,
      pose: sighting?.pose ?? null,
      missCm: Number(cm.toFixed(3)),
      missDeg: Number(deg.toFixed(3)),
      ...sighting?.piece && { piece: sighting.piece },
    };
  }
}

function missOf(step: ExpectPose, finding: Finding | undefined): { cm: number; deg: number; isMet: boolean } {
  if (!finding?.pose) return { cm: 0, deg: 0, isMet: false };
  const { cm, deg } = step.missOf(finding.pose);
  return { cm, deg, isMet: cm + deg === 0 && !finding.piece?.fault };
}
