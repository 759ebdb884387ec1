import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { RecordingHeader, RunEnd } from "../../../robot/record/recording/format.ts";
import { type Path, routeOf } from "../../../robot/record/trace/paths.ts";
import {
  type Bounds,
  type CloudRun,
  cloudShapes,
  collisionShape,
  goalShape,
  pathData,
  pieceShapes,
  poseTransform,
  robotShapes,
  tableShapes,
} from "../../../robot/record/trace/table_shapes.ts";
import { layerAt, piecesAt, poseAt, type Trace } from "../../../robot/record/trace/trace.ts";
import { outlineOf } from "../../../robot/sim/geometry.ts";
import { tick, tickIn } from "../playback.ts";
import { comparedPath, isRobotRunning, partnerTrace, pinnedTrace, trace } from "../run.ts";
import { litColour, sensorReadings } from "./sensors.ts";
import { shownLayerId, table } from "./shown_table.ts";
import { comingStart } from "./start_drag.ts";
import { Shapes } from "./viewport.tsx";

const KNOB_GAP_CM = 7;

interface GroundProps {
  bounds: Bounds;
  cloud: readonly CloudRun[];
  end: RunEnd | null;
  truePath: Path;
  believedPath: Path;
}

/** What the cursor does not change, unless the robot changes its layer. */
export function Ground({ bounds, cloud, end, truePath, believedPath }: GroundProps): VNode {
  const goals = new Set(end?.expectations?.map((expectation) => goalShape(expectation, bounds)));
  const partner = partnerTrace.value;
  return (
    <>
      <Shapes markup={tableShapes(table.value, bounds, shownLayerId.value) + [...goals].join("")} />
      <Shapes markup={useMemo(() => cloudShapes(cloud), [cloud])} />
      <path class="earlier" d={pathData(comparedPath.value)} />
      <path
        class={truePath.length > 0 ? "true whole" : "believed whole"}
        d={pathData(truePath.length > 0 ? truePath : believedPath)}
      />
      {partner && <path class="partner true whole" d={pathData(routeOf(partner, partner.truePose!))} />}
    </>
  );
}

/** The trails up to the cursor, the robots and pieces there, and the start pose with its grips. */
export function Moving({ header }: { header: RecordingHeader }): VNode {
  const run = trace.value!;
  const now = tick.value;
  const { truePose, believedPose } = run;
  const body = useMemo(() => robotShapes(header.config), [header]);
  const start = comingStart.value ?? header.startPose;
  const dragged = now === 0 ? comingStart.value : undefined;
  const [pinned, partner] = [pinnedTrace.value, partnerTrace.value];
  const frontCm = outlineOf(header.config).frontM * 100;
  const robot = useRef<SVGGElement>(null);
  useLayoutEffect(() => {
    const readings = sensorReadings(run, now);
    for (const circle of robot.current!.querySelectorAll<SVGElement>("[data-sensor]")) {
      circle.style.fill = litColour(readings.find(({ name }) => name === circle.dataset.sensor)?.level ?? 0);
    }
  });
  // A real robot knows nothing of pieces, so they lie where the table has them.
  const pieces = truePose ? piecesAt(run, now) : table.value?.pieces ?? [];
  const [held, loose] = [true, false].map((isHeld) =>
    pieceShapes(
      pieces.filter((piece) => ("heldBy" in piece && piece.heldBy !== null) === isHeld),
      shownLayerId.value,
    )
  );
  return (
    <>
      <Shapes class="pieces" markup={loose} />
      {partner && <Partner run={partner} />}
      {truePose && <path class="true" d={pathData(routeOf(run, truePose, now))} />}
      <path class="believed" d={pathData(routeOf(run, believedPose, now))} />
      <g class="start" data-grip="start" transform={poseTransform(start)}>
        <Shapes markup={body} />
      </g>
      {pinned && (
        <g
          class="ghost pinned"
          transform={poseTransform(poseAt(pinned.truePose ?? pinned.believedPose, tickIn(pinned)))}
        >
          <Shapes markup={body} />
        </g>
      )}
      {truePose && !dragged && (
        <g class="ghost" transform={poseTransform(poseAt(believedPose, now))}>
          <Shapes markup={body} />
        </g>
      )}
      <g
        ref={robot}
        class={`robot${layerClass(run, now)}`}
        data-grip="robot"
        transform={poseTransform(dragged ?? poseAt(truePose ?? believedPose, now))}
      >
        <Shapes markup={body} />
      </g>
      <Shapes markup={held + (run.end?.collisions ?? []).map(collisionShape).join("")} />
      {!isRobotRunning.value && (
        <g class="knob" data-grip="knob" transform={poseTransform(start)}>
          <path d={`M${frontCm} 0h${KNOB_GAP_CM}`} />
          <path class="dot" d={`M${frontCm + KNOB_GAP_CM} 0h0`} />
        </g>
      )}
    </>
  );
}

function Partner({ run }: { run: Trace }): VNode {
  const now = tickIn(run);
  const body = useMemo(() => robotShapes(run.header.config), [run.header]);
  return (
    <g class="partner">
      <path class="true" d={pathData(routeOf(run, run.truePose!, now))} />
      <g class={`robot${layerClass(run, now)}`} transform={poseTransform(poseAt(run.truePose!, now))}>
        <Shapes markup={body} />
      </g>
    </g>
  );
}

function layerClass(run: Trace, tick: number): string {
  const [own, shown] = [layerAt(run, tick), shownLayerId.value];
  return own && shown && own !== shown ? " on-other-layer" : "";
}
