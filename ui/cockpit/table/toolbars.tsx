import type { VNode } from "preact";
import { confirm, host, showBanner, useTab } from "vis";
import type { ShownRun } from "../../../robot/cockpit/protocol.ts";
import type { RecordingHeader } from "../../../robot/record/recording/format.ts";
import { endText, type Trace } from "../../../robot/record/trace/trace.ts";
import { pinRun, saveStartPose, stopRun } from "../cockpit.server.ts";
import { Choice } from "../controls.tsx";
import { toneOf } from "../failures.ts";
import { NumberField } from "../number_field.tsx";
import { attempt, isLive, isRobotRunning, simulate, state, trace } from "../run.ts";
import { layers } from "./shown_table.ts";
import { draggedStart, isOffTable } from "./start_drag.ts";

/** Which run this is and how it ended, and the simulator's settings. */
export function RunBar(): VNode | null {
  if (!state.value) return null;
  const { run, settings: { seed, noise } } = state.value;
  const isPinned = state.value.pinned?.id === run?.id;
  const togglePin = (): void => {
    attempt(pinRun(!isPinned));
    const odds = host.tabs.find(({ screen }) => screen === "Odds");
    if (!isPinned) host.open("Compare", { pane: odds?.manager });
  };
  const [tone, verdict] = verdictOf(trace.value, isLive.value);
  return (
    <div class="toolbar">
      {trace.value && run && (
        <>
          <span class={`badge ${tone}`} role="status">{verdict}</span>
          <span class="muted spacer origin">{originOf(run, trace.value)}</span>
        </>
      )}
      {isLive.value
        ? <button type="button" class="stop" onClick={() => attempt(stopRun())}>Stop the robot</button>
        : (
          <div class="group">
            <NumberField
              label="Seed"
              value={seed}
              min={0}
              step={1}
              onChange={(seed) => simulate({ seed })}
            />
            <NumberField
              label="Noise"
              value={noise}
              min={0}
              max={20}
              step="any"
              onChange={(noise) => simulate({ noise })}
            />
            <button type="button" onClick={() => simulate()}>Simulate</button>
            {run && (
              <button
                type="button"
                aria-pressed={isPinned}
                title="Compare later runs with this one"
                onClick={togglePin}
              >
                {isPinned ? "Pinned" : "Pin"}
              </button>
            )}
          </div>
        )}
    </div>
  );
}

/** The start pose in numbers, and the way to keep it. */
export function StartBar({ header }: { header: RecordingHeader }): VNode | null {
  const tab = useTab();
  const moved = state.value?.settings.start;
  if (isRobotRunning.value) return null;
  const pose = draggedStart.value ?? moved ?? header.startPose;
  const field = (label: string, part: "xCm" | "yCm" | "headingDeg") => (
    <NumberField
      label={label}
      value={Math.round(pose[part] * 100) / 100}
      step="any"
      onChange={(value) => simulate({ start: { ...pose, [part]: value } })}
    />
  );
  const isOff = isOffTable(header.config, pose);
  const save = async (): Promise<void> => {
    const message = "The robot does not stand wholly on the table. Save this start pose anyway?";
    if (isOff && !await confirm({ title: "Start pose", message, yes: "Save anyway", no: "Cancel" })) return;
    showBanner(`Saved as ${await saveStartPose()}`, { level: "info" });
  };
  return (
    <div class="toolbar bottom" role="group" aria-label="Start pose">
      <strong>Start</strong>
      {field("x (cm)", "xCm")}
      {field("y (cm)", "yCm")}
      {field("Heading (°)", "headingDeg")}
      {layers.value.length > 1 && (
        <Choice
          label="Start layer"
          value={moved?.layer ?? trace.value?.layers[0]?.layer}
          options={layers.value.map(({ id, name }) => [id, name])}
          onChange={(layer) => simulate({ start: { ...pose, layer } })}
        />
      )}
      {isOff && <span class="badge fair" role="note">Off the table</span>}
      {moved
        ? (
          <>
            <button type="button" class="primary" onClick={() => attempt(save())}>Save to YAML</button>
            <button type="button" onClick={() => simulate({ start: null })}>Put back</button>
          </>
        )
        : <span class="muted shrinks spacer">Or drag the robot.</span>}
      <div class="group">
        <button type="button" onClick={() => host.open("Editor", { pane: tab.manager })}>
          Edit the table
        </button>
      </div>
    </div>
  );
}

function verdictOf(run: Trace | undefined, isLive: boolean): [tone: string, text: string] {
  if (!run?.end) {
    return isLive ? ["live", run?.startSignalS === null ? "Setting up" : "Running"] : ["bad", "Cut short"];
  }
  return [toneOf(run.end), endText(run.end)];
}

function originOf({ source, name }: ShownRun, { header, end }: Trace): string {
  const counted = (count: number | null | undefined, noun: string) =>
    count && `${count} ${noun}${count > 1 ? "s" : ""}`;
  return [
    header.isSimulated ? `Simulated, seed ${header.seed}` : "On the robot",
    source === "folder" && name,
    counted(end?.wallHits, "wall hit"),
    counted(end?.collisions?.length, "collision"),
    counted(end?.stalls, "stall"),
  ].filter(Boolean).join(" · ");
}
