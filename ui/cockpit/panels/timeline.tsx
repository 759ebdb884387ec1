import type { VNode } from "preact";
import { Choice, IconButton, NoRun, TimeCursor } from "../controls.tsx";
import {
  currentSteps,
  cursorS,
  formatSeconds,
  isAtEnd,
  isPlaying,
  isZoomed,
  seekStep,
  seekTick,
  showWholeRun,
  speed,
  SPEEDS,
  togglePlaying,
  view,
  wrongTick,
} from "../playback.ts";
import { isLive, trace, traceId } from "../run.ts";
import { Lanes } from "../timeline/lanes.tsx";

export function setup(): VNode {
  if (!trace.value) return <NoRun />;
  return (
    <div class="panel" data-run={traceId.value}>
      <Transport />
      <Lanes run={trace.value}>
        <Scrubber />
      </Lanes>
    </div>
  );
}

function Transport(): VNode {
  const isMoving = isPlaying.value || (isLive.value && isAtEnd.value);
  return (
    <div class="toolbar one-line">
      <IconButton icon="previous" label="Step before" shortcut="J" onClick={() => seekStep(-1)} />
      <IconButton
        class="primary"
        icon={isMoving ? "pause" : "play"}
        label={isMoving ? "Pause" : "Play"}
        shortcut="Space"
        onClick={togglePlaying}
      />
      <IconButton icon="next" label="Next step" shortcut="L" onClick={() => seekStep(1)} />
      <Choice
        label="Speed"
        value={speed.value}
        options={SPEEDS.map((each) => [each, `${each} ×`])}
        onChange={(chosen) => speed.value = Number(chosen)}
      />
      <Now />
      <span class="spacer" />
      {isLive.value && !isAtEnd.value && (
        <button type="button" onClick={() => seekTick(Infinity)}>Back to live</button>
      )}
      {wrongTick.value !== null && (
        <button type="button" onClick={() => seekTick(wrongTick.value!)}>Go to the failure</button>
      )}
      {isZoomed.value && <button type="button" onClick={showWholeRun}>Show the whole run</button>}
    </div>
  );
}

function Now(): VNode {
  const [step] = currentSteps.value;
  return (
    <>
      <output class="clock" aria-label="Match time" aria-live="off">{formatSeconds(cursorS.value)}</output>
      {step && (
        <span class="current-step">
          <strong class="shrinks">{step.name}</strong>
          {step.at && (
            <span class="muted" title={step.at.file}>{step.at.file.split("/").at(-1)}:{step.at.line}</span>
          )}
          {step.at && <code class="shrinks first">{step.at.text}</code>}
        </span>
      )}
    </>
  );
}

function Scrubber(): VNode {
  const [fromS, toS] = view.value;
  return (
    <div
      class="scrubber"
      role="slider"
      tabIndex={0}
      aria-label="Time"
      aria-valuemin={fromS}
      aria-valuemax={toS}
      aria-valuenow={cursorS.value}
      aria-valuetext={formatSeconds(cursorS.value)}
    >
      <TimeCursor />
    </div>
  );
}
