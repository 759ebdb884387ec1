import type { VNode } from "preact";
import type { TablePose } from "../../../robot/config/types.ts";
import { toDegrees, toRadians, wrapRadians } from "../../../robot/control/angles.ts";
import type { RecordingHeader } from "../../../robot/record/recording/format.ts";
import { poseAt } from "../../../robot/record/trace/trace.ts";
import { textTick } from "../playback.ts";
import { comparedPath, pinnedTrace, sweep, trace } from "../run.ts";
import { litColour, sensorReadings } from "./sensors.ts";

/** The table's legend, with the poses and the sensors' readings at the cursor. */
export function Readings({ header }: { header: RecordingHeader }): VNode {
  const run = trace.value!;
  return (
    <div class="readings">
      <div>
        {header.isSimulated && (
          <span>
            <i class="swatch true" />True{" "}
            <b data-reading="true">{poseText(poseAt(run.truePose!, textTick.value))}</b>
          </span>
        )}
        <span>
          <i class="swatch believed" />Believed{" "}
          <b data-reading="believed">{poseText(poseAt(run.believedPose, textTick.value))}</b>
        </span>
        {sweep.value?.isOutdated === false && (
          <span>
            <i class="swatch succeeded" />
            <i class="swatch failed" />
            {sweep.value.summary.runs} seeds
          </span>
        )}
        {comparedPath.value.length > 0 && (
          <span>
            <i class="swatch earlier" />
            {pinnedTrace.value ? "The pinned run" : "The run before"}
          </span>
        )}
      </div>
      <div>
        {sensorReadings(run, textTick.value).map(({ name, text, level }) => (
          <span key={name}>
            <i class="lamp" style={{ background: litColour(level) }} />
            {name} <b class="short">{text}</b>
          </span>
        ))}
      </div>
    </div>
  );
}

function poseText({ xCm, yCm, headingDeg }: TablePose): string {
  const [x, y, heading] = [xCm, yCm, toDegrees(wrapRadians(toRadians(headingDeg)))].map((value) =>
    (Math.round(value * 10) / 10 + 0).toFixed(1)
  );
  return `${x}, ${y} cm  ${heading}°`;
}
