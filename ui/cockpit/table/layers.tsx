import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { RecordingHeader } from "../../../robot/record/recording/format.ts";
import { outlineOf } from "../../../robot/sim/geometry.ts";
import { type Path, pathOf } from "../../../robot/record/trace/paths.ts";
import type { TableScene } from "../../../robot/record/trace/table_picture.ts";
import {
  type Bounds,
  cloudShapes,
  goalShape,
  gridStepCm,
  multiples,
  pathData,
  poseTransform,
  robotShapes,
  tableShapes,
} from "../../../robot/record/trace/table_shapes.ts";
import { poseAt } from "../../../robot/record/trace/trace.ts";
import { tick, tickIn } from "../playback.ts";
import { comparedPath, isRobotRunning, pinnedTrace, trace } from "../run.ts";
import { litColour, sensorReadings } from "./sensors.ts";
import { comingStart } from "./start_drag.ts";

const KNOB_GAP_CM = 7;

interface GroundProps extends Pick<TableScene, "cloud" | "expectations"> {
  header: RecordingHeader;
  bounds: Bounds;
  truePath: Path;
  believedPath: Path;
}

/** What the cursor does not change. */
export function Ground(
  { header, bounds, cloud = [], expectations = [], truePath, believedPath }: GroundProps,
): VNode {
  const { left, right, bottom, top } = bounds;
  const { map } = header.config.simulation;
  const stepCm = gridStepCm(bounds);
  const goals = new Set(expectations.map((expectation) => goalShape(expectation, bounds)));
  const textCm = Math.max(right - left, (top - bottom) * 1.6) / 85;
  return (
    <>
      <g transform="scale(1 -1)">
        <Shapes markup={tableShapes(map, bounds) + [...goals].join("")} />
        <Shapes markup={useMemo(() => cloudShapes(cloud), [cloud])} />
        <path class="earlier" d={pathData(comparedPath.value)} />
        <path
          class={truePath.length > 0 ? "true whole" : "believed whole"}
          d={pathData(truePath.length > 0 ? truePath : believedPath)}
        />
      </g>
      <g class="scale" font-size={textCm}>
        {multiples(stepCm, map ? 0 : left + stepCm / 2, map?.widthCm ?? right).map((xCm) => (
          <text key={`x${xCm}`} x={xCm} y={map ? textCm * 1.3 : -bottom} text-anchor="middle">{xCm}</text>
        ))}
        {multiples(stepCm, (map ? 0 : bottom) + stepCm / 2, map?.heightCm ?? top).map((yCm) => (
          <text
            key={`y${yCm}`}
            x={map ? -textCm / 2 : left}
            y={textCm / 3 - yCm}
            text-anchor={map ? "end" : "start"}
          >
            {yCm}
          </text>
        ))}
      </g>
    </>
  );
}

/** The trails up to the cursor, the robot there, and the start pose with its grips. */
export function Moving({ header }: { header: RecordingHeader }): VNode {
  const run = trace.value!;
  const now = tick.value;
  const { truePose, believedPose } = run;
  const body = useMemo(() => robotShapes(header.config), [header]);
  const start = comingStart.value ?? header.startPose;
  const dragged = now === 0 ? comingStart.value : undefined;
  const pinned = pinnedTrace.value;
  const frontCm = outlineOf(header.config).frontM * 100;
  const robot = useRef<SVGGElement>(null);
  useLayoutEffect(() => {
    const readings = sensorReadings(run, now);
    for (const circle of robot.current!.querySelectorAll<SVGElement>("[data-sensor]")) {
      circle.style.fill = litColour(readings.find(({ name }) => name === circle.dataset.sensor)?.level ?? 0);
    }
  });
  return (
    <>
      {truePose && <path class="true" d={pathData(pathOf(truePose, now))} />}
      <path class="believed" d={pathData(pathOf(believedPose, now))} />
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
        class="robot"
        data-grip="robot"
        transform={poseTransform(dragged ?? poseAt(truePose ?? believedPose, now))}
      >
        <Shapes markup={body} />
      </g>
      {!isRobotRunning.value && (
        <g class="knob" data-grip="knob" transform={poseTransform(start)}>
          <path d={`M${frontCm} 0h${KNOB_GAP_CM}`} />
          <path class="dot" d={`M${frontCm + KNOB_GAP_CM} 0h0`} />
        </g>
      )}
    </>
  );
}

/** The same markup as in a `--plot` file. It holds nothing but numbers and escaped names. */
function Shapes({ markup }: { markup: string }): VNode {
  // deno-lint-ignore react-no-danger
  return <g dangerouslySetInnerHTML={{ __html: markup }} />;
}
