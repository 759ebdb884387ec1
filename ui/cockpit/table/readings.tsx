import type { VNode } from "preact";
import type { TablePose } from "../../../robot/config/types.ts";
import { toDegrees, toRadians, wrapRadians } from "../../../robot/control/angles.ts";
import type { RecordingHeader } from "../../../robot/record/recording/format.ts";
import { piecesAt, poseAt, scoreAt } from "../../../robot/record/trace/trace.ts";
import { Choice } from "../controls.tsx";
import { formatNumber, secondsAt, textTick, tickIn } from "../playback.ts";
import { comparedPath, hasScore, partnerTrace, pinnedTrace, sweep, trace } from "../run.ts";
import { LAYER_CHOICES, layerChoice, layers } from "./shown_table.ts";
import { litColour, sensorReadings } from "./sensors.ts";

/** The table's legend, with the poses and the sensors' readings at the cursor. */
export function Readings({ header }: { header: RecordingHeader }): VNode {
  const run = trace.value!;
  const partner = partnerTrace.value;
  return (
    <div class="readings">
      <Game />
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
        {partner && (
          <span>
            <i class="swatch partner" />
            {partner.header.config.name}{" "}
            <b data-reading="partner">
              {poseText(poseAt(partner.truePose!, tickIn(partner, secondsAt(run, textTick.value))))}
            </b>
          </span>
        )}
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

/** The score so far, what the grippers hold, and the layer on show. */
function Game(): VNode {
  const [run, now] = [trace.value!, textTick.value];
  const held = Map.groupBy(piecesAt(run, now).filter(({ heldBy }) => heldBy), ({ heldBy }) => heldBy);
  const holds = Array.from(
    held,
    ([gripper, pieces]) => `${gripper} holds ${pieces.map(({ name }) => name).join(", ")}`,
  );
  return (
    <div class="game">
      {run.truePose && hasScore(run) && (
        <span>
          Score <strong data-reading="score">{scoreAt(run, now)}</strong> now, and{" "}
          {scoreAt(run, run.tickCount - 1)} at the end
        </span>
      )}
      <span class="spacer shrinks" data-reading="held">{holds.join("; ")}</span>
      {layers.value.length > 1 && (
        <Choice
          label="Layer on show"
          value={layerChoice.value}
          options={[
            ...Object.entries(LAYER_CHOICES),
            ...layers.value.map(({ id, name }) => [`layer ${id}`, name]),
          ]}
          onChange={(choice) => layerChoice.value = choice}
        />
      )}
    </div>
  );
}

function poseText({ xCm, yCm, headingDeg }: TablePose): string {
  const wrappedDeg = toDegrees(wrapRadians(toRadians(headingDeg)));
  return `${formatNumber(xCm, 1)}, ${formatNumber(yCm, 1)} cm  ${formatNumber(wrappedDeg, 1)}°`;
}
