import type { VNode } from "preact";
import { describeMiss } from "../../../robot/record/expectation.ts";
import { NoRun, ProblemNote } from "../controls.tsx";
import { header, state, trace } from "../run.ts";
import { Readings } from "../table/readings.tsx";
import { TableView } from "../table/table_view.tsx";
import { RunBar, StartBar } from "../table/toolbars.tsx";

const MOST_MISSES_SHOWN = 3;

export function setup(): VNode {
  return (
    <div class="panel">
      <RunBar />
      <Notes />
      {header.value
        ? (
          <>
            <TableView header={header.value} />
            <Readings header={header.value} />
            <StartBar header={header.value} />
          </>
        )
        : <NoRun offersToSimulate />}
    </div>
  );
}

/** Why the missions cannot run, or else what went wrong in the run. */
function Notes(): VNode {
  const { problems = [], warnings = [] } = state.value ?? {};
  const { error, expectations = [] } = trace.value?.end ?? {};
  const misses = expectations.filter(({ isMet }) => !isMet).slice(0, MOST_MISSES_SHOWN)
    .map((missed) => ({ message: describeMiss(missed), at: missed.at ?? undefined }));
  const [message, ...details] = error?.split("\n") ?? [];
  const failures = problems.length > 0
    ? problems
    : [...error ? [{ message, why: details.join("\n") }] : [], ...misses];
  return (
    <div class="notes">
      {failures.map((problem, index) => <ProblemNote key={index} problem={problem} level="error" />)}
      {warnings.length > 0 && (
        <details class="note warning">
          <summary>{warnings.length === 1 ? warnings[0].message : `${warnings.length} warnings`}</summary>
          {warnings.map((problem, index) => <ProblemNote key={index} problem={problem} level="warning" />)}
        </details>
      )}
    </div>
  );
}
