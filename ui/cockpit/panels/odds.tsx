import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import type { SweepSummary } from "../../../robot/run/sweep/summary.ts";
import {
  confidenceText,
  incidentsText,
  NO_EXPECTATION_HINT,
  partnerText,
  percent,
  spreadRows,
  TROUBLE_TEXTS,
} from "../../../robot/run/sweep/summary_text.ts";
import { meetingText } from "../../../robot/record/verdict_text.ts";
import type { StepPlace } from "../../../robot/record/expectation.ts";
import { startSweep, stopSweep } from "../cockpit.server.ts";
import { Empty } from "../controls.tsx";
import { NumberField } from "../number_field.tsx";
import { attempt, isRobotRunning, simulate, state, sweep } from "../run.ts";
import { WaitFinder } from "../wait_finder.tsx";

const MOST_CAUSES = 5;

const runs = signal(200);

export function setup(): VNode {
  return (
    <div class="panel">
      <Controls />
      {sweep.value?.isOutdated && (
        <div class="note warning">The project, the noise or the start pose has changed since these runs.</div>
      )}
      {sweep.value ? <Summary summary={sweep.value.summary} /> : (
        <Empty>
          Simulate many seeds, to see how often the run succeeds and where it first goes wrong.
        </Empty>
      )}
    </div>
  );
}

function Controls(): VNode {
  const progress = state.value?.sweepProgress;
  if (progress) {
    return (
      <div class="toolbar">
        <progress class="spacer" aria-label="Seeds done" max={progress.runs} value={progress.done} />
        <span class="muted">{progress.done} of {progress.runs}, {progress.failed} failed</span>
        <button type="button" onClick={() => attempt(stopSweep())}>Stop</button>
      </div>
    );
  }
  return (
    <div class="toolbar">
      <NumberField
        label="Seeds"
        value={runs.value}
        min={1}
        max={100_000}
        step={1}
        onChange={(value) => runs.value = value}
        onEnter={(value) => attempt(startSweep(value))}
      />
      <button
        type="button"
        class="primary"
        disabled={isRobotRunning.value}
        onClick={() => attempt(startSweep(runs.value))}
      >
        Find the odds
      </button>
    </div>
  );
}

function Summary({ summary }: { summary: SweepSummary }): VNode {
  const { successRate, successes, runs, confidenceInterval: [low, high], firstWrong, worstSeeds } = summary;
  const { score, costliestSteps, collisions } = summary;
  const [headings, ...rows] = spreadRows(summary);
  return (
    <div class="odds">
      <p class="rate">
        <strong>{percent(successRate)}</strong> succeed: {successes} of {runs}
      </p>
      <div class="interval" aria-hidden="true">
        <div class="succeeded" style={{ width: `${successRate * 100}%` }} />
        <div class="unsure" style={{ left: `${low * 100}%`, width: `${(high - low) * 100}%` }} />
      </div>
      <p class="muted">{confidenceText(summary)} {!summary.hasExpectations && NO_EXPECTATION_HINT}</p>
      {firstWrong.length > 0 && <h3>Where runs first go wrong</h3>}
      {firstWrong.map((cause, index) => (
        <Cause key={index} {...cause}>
          <strong>{cause.step}</strong> {TROUBLE_TEXTS[cause.trouble]}
        </Cause>
      ))}
      {score && <h3>The mean score is {Number(score.mean.toFixed(1))} points</h3>}
      {costliestSteps.slice(0, MOST_CAUSES).map((cause, index) => (
        <Cause key={index} {...cause}>
          {cause.isPartner && "The partner's "}
          <strong>{cause.step}</strong> takes {Number(cause.meanPoints.toPrecision(2))} off it
        </Cause>
      ))}
      {collisions && <h3>{partnerText(summary)}</h3>}
      {collisions?.first.slice(0, MOST_CAUSES).map((cause, index) => (
        <Cause key={index} {...cause}>{meetingText(cause)}</Cause>
      ))}
      {Boolean(collisions?.runs) && !sweep.value!.isOutdated && (
        <WaitFinder key={state.value!.sweepId} of="sweep" />
      )}
      <h3>Worst seeds</h3>
      <p class="seeds">
        {worstSeeds.map(({ seed, success }) => <SeedButton key={seed} seed={seed} success={success} />)}
      </p>
      <table class="figures">
        <thead>
          <tr>{headings.map((heading) => <th key={heading}>{heading}</th>)}</tr>
        </thead>
        <tbody>
          {rows.map(([label, ...cells]) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              {cells.map((cell, index) => <td key={index}>{cell}</td>)}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="muted">
        Wall hits: {incidentsText(summary.wallHits)}. Stalls: {incidentsText(summary.stalls)}.
      </p>
    </div>
  );
}

interface CauseProps extends Pick<StepPlace, "at" | "mission"> {
  runs: number;
  seed: number;
  children: ComponentChildren;
}

function Cause({ runs, at, mission, seed, children }: CauseProps): VNode {
  return (
    <div class="cause">
      <span class="badge bad">{runs}</span>
      <span class="spacer">
        {children}
        <br />
        <span class="muted">{at ? `${at.file}:${at.line}` : mission}</span>
      </span>
      <SeedButton seed={seed} success={false} />
    </div>
  );
}

function SeedButton({ seed, success }: { seed: number; success: boolean }): VNode {
  return (
    <button
      type="button"
      class={success ? "" : "danger"}
      title="Show this run"
      onClick={() => simulate({ ...sweep.peek()!.settings, seed })}
    >
      Seed {seed}
    </button>
  );
}
