import type { VNode } from "preact";
import { NoRun, ProblemNote } from "../controls.tsx";
import { failures } from "../failures.ts";
import { header, state } from "../run.ts";
import { Readings } from "../table/readings.tsx";
import { TableView } from "../table/table_view.tsx";
import { RunBar, StartBar } from "../table/toolbars.tsx";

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

function Notes(): VNode {
  const { warnings = [] } = state.value ?? {};
  return (
    <div class="notes">
      {failures.value.map((problem, index) => <ProblemNote key={index} problem={problem} level="error" />)}
      {warnings.length > 0 && (
        <details class="note warning">
          <summary>{warnings.length === 1 ? warnings[0].message : `${warnings.length} warnings`}</summary>
          {warnings.map((problem, index) => <ProblemNote key={index} problem={problem} level="warning" />)}
        </details>
      )}
    </div>
  );
}
