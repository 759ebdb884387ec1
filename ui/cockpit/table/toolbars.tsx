import type { VNode } from "preact";
import { showBanner } from "vis";
import type { ShownRun } from "../../../robot/cockpit/protocol.ts";
import type { RecordingHeader } from "../../../robot/record/recording/format.ts";
import { endText, type Trace } from "../../../robot/record/trace/trace.ts";
import { saveStartPose, simulate, stopRun } from "../cockpit.server.ts";
import { NumberField } from "../controls.tsx";
import { attempt, isLive, isRobotRunning, state, trace } from "../run.ts";
import { draggedStart } from "./start_drag.ts";

/** Which run this is and how it ended, and the simulator's settings. */
export function RunBar(): VNode | null {
  if (!state.value) return null;
  const { run, settings: { seed, noise } } = state.value;
  const [tone, verdict] = verdictOf(trace.value, isLive.value);
  return (
    <div class="toolbar">
      {trace.value && run && (
        <>
          <span class={`badge shrinks ${tone}`} role="status">{verdict}</span>
          <span class="muted shrinks first">{originOf(run, trace.value)}</span>
        </>
      )}
      <span class="spacer" />
      {isLive.value
        ? <button type="button" class="stop" onClick={() => attempt(stopRun())}>Stop the robot</button>
        : (
          <>
            <NumberField
              label="Seed"
              value={seed}
              min={0}
              step={1}
              onChange={(seed) => attempt(simulate({ seed }))}
            />
            <NumberField
              label="Noise"
              value={noise}
              min={0}
              max={20}
              step="any"
              onChange={(noise) => attempt(simulate({ noise }))}
            />
            <button type="button" onClick={() => attempt(simulate())}>Simulate</button>
          </>
        )}
    </div>
  );
}

/** The start pose in numbers, and the way to keep it. */
export function StartBar({ header }: { header: RecordingHeader }): VNode | null {
  const moved = state.value?.settings.start;
  if (isRobotRunning.value) return null;
  const pose = draggedStart.value ?? moved ?? header.startPose;
  const field = (label: string, part: keyof typeof pose) => (
    <NumberField
      label={label}
      value={Math.round(pose[part] * 100) / 100}
      step="any"
      onChange={(value) => attempt(simulate({ start: { ...pose, [part]: value } }))}
    />
  );
  const save = async () => showBanner(`Saved as ${await saveStartPose()}`, { level: "info" });
  return (
    <div class="toolbar bottom" role="group" aria-label="Start pose">
      <strong>Start</strong>
      {field("x (cm)", "xCm")}
      {field("y (cm)", "yCm")}
      {field("Heading (°)", "headingDeg")}
      {moved
        ? (
          <>
            <button type="button" class="primary" onClick={() => attempt(save())}>Save to YAML</button>
            <button type="button" onClick={() => attempt(simulate({ start: null }))}>Put back</button>
          </>
        )
        : <span class="muted shrinks">Drag the robot to move it, and the knob to turn it.</span>}
    </div>
  );
}

function verdictOf(run: Trace | undefined, isLive: boolean): [tone: string, text: string] {
  if (!run?.end) {
    return isLive ? ["live", run?.startSignalS === null ? "Setting up" : "Running"] : ["bad", "Cut short"];
  }
  const { outcome, expectations = [] } = run.end;
  if (expectations.some(({ isMet }) => !isMet)) return ["bad", `${endText(run.end)}, off target`];
  return [
    outcome === "completed" ? "good" : outcome === "error" || outcome === "watchdog" ? "bad" : "fair",
    endText(run.end),
  ];
}

function originOf({ source, name }: ShownRun, { header, end }: Trace): string {
  const counted = (count: number | null | undefined, noun: string) =>
    count && `${count} ${noun}${count > 1 ? "s" : ""}`;
  return [
    header.isSimulated ? `Simulated, seed ${header.seed}` : "On the robot",
    source === "folder" && name,
    counted(end?.wallHits, "wall hit"),
    counted(end?.stalls, "stall"),
  ].filter(Boolean).join(" · ");
}
