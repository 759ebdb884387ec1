// What the picture of the table shows.
import type { RobotConfig, TablePose } from "../../config/types.ts";
import type { Failure } from "../../runtime/report.ts";
import type { PieceState } from "../../sim/piece_state.ts";
import type { Expectation } from "../expectation.ts";
import { endText, matchRows, verdictRows } from "../verdict_text.ts";
import { type Leg, LegBuilder, routeStartTick } from "./paths.ts";
import type { CloudRun } from "./table_shapes.ts";
import { layerAt, piecesAt, poseAt, type PoseTrack, tickAt, type Trace } from "./trace.ts";

/** Whatever has no layer is shown on all. */
export type Place = Pick<TablePose, "xCm" | "yCm"> & { layer?: string };

export interface ShownRobot {
  config: RobotConfig;
  isPartner?: boolean;
  start: Place & TablePose;
  end?: Place & TablePose;
  trueLegs?: Leg[];
  believedLegs?: Leg[];
}

export interface TableScene {
  /** Its `simulation` section gives the table. */
  config: RobotConfig;
  title: string;
  /** Lines under the title. */
  captions?: string[];
  robots?: ShownRobot[];
  pieces?: readonly PieceState[];
  expectations?: readonly Pick<Expectation, "expected" | "withinCm" | "isMet">[];
  cloud?: readonly (CloudRun & { layer?: string; legs?: Leg[] })[];
  /** Where runs were cut off. */
  stops?: (Place & { label: string })[];
  collisions?: Place[];
}

/** A whole run, with the robots and pieces where they ended. */
export function runScene(trace: Trace, partner?: Trace): TableScene {
  const { header: { config, seed }, truePose, tickCount, end, startSignalS } = trace;
  const layerThen = (matchS: number) => layerAt(trace, tickAt(trace, (startSignalS ?? Infinity) + matchS));
  const rows = end ? [...verdictRows(end), ...matchRows(end)] : [];
  const failure = end?.failure;
  return {
    config,
    title: `${config.name}${truePose ? `, seed ${seed}` : ""}${end ? `: ${endText(end)}` : ""}`,
    captions: rows.map(([label, text]) => `${label}: ${text}`),
    robots: [
      ...partner ? [{ ...robotOf(partner), believedLegs: undefined, isPartner: true }] : [],
      robotOf(trace),
    ],
    pieces: piecesAt(trace, tickCount),
    expectations: end?.expectations,
    stops: failure?.pose
      ? [{ ...failure.pose, layer: layerThen(failure.timeS), label: stopLabel(failure) }]
      : [],
    collisions: end?.collisions?.map(({ xCm, yCm, timeS }) => ({ xCm, yCm, layer: layerThen(timeS) })),
  };
}

export function stopLabel({ step, stuckOn }: Pick<Failure, "step" | "stuckOn">): string {
  return stuckOn ? `stuck on ${stuckOn}` : `cut off${step ? ` in ${step}` : ""}`;
}

function robotOf(trace: Trace): ShownRobot {
  const { header: { config }, truePose, believedPose, tickCount } = trace;
  const firstTick = routeStartTick(trace);
  const placeAt = (tick: number) => ({
    ...poseAt(truePose ?? believedPose, tick),
    layer: layerAt(trace, tick),
  });
  const legsOf = ({ xCm, yCm }: PoseTrack): Leg[] => {
    const builder = new LegBuilder();
    for (let tick = firstTick; tick < tickCount; tick++) {
      builder.add(xCm[tick], yCm[tick], layerAt(trace, tick));
    }
    return builder.toLegs();
  };
  return {
    config,
    start: placeAt(firstTick),
    end: placeAt(tickCount - 1),
    trueLegs: truePose ? legsOf(truePose) : undefined,
    believedLegs: legsOf(believedPose),
  };
}
