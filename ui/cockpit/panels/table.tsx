import type { VNode } from "preact";
import { endText, meetingText, verdictLines } from "../../../robot/record/verdict_text.ts";
import { NoRun, ProblemNote } from "../controls.tsx";
import { failures } from "../failures.ts";
import { seekMatchTime } from "../playback.ts";
import { header, state, trace, traceId } from "../run.ts";
import { Readings } from "../table/readings.tsx";
import { TableView } from "../table/table_view.tsx";
import { RunBar, StartBar } from "../table/toolbars.tsx";
import { WaitFinder } from "../wait_finder.tsx";

const MOST_COLLISIONS_SHOWN = 3;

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
      <PartnerNotes />
      {warnings.length > 0 && (
        <details class="note warning">
          <summary>{warnings.length === 1 ? warnings[0].message : `${warnings.length} warnings`}</summary>
          {warnings.map((problem, index) => <ProblemNote key={index} problem={problem} level="warning" />)}
        </details>
      )}
    </div>
  );
}

function PartnerNotes(): VNode {
  const { partner, collisions = [] } = trace.value?.end ?? {};
  return (
    <>
      {collisions.length > 0 && (
        <div class="note error" role="alert">
          {collisions.slice(0, MOST_COLLISIONS_SHOWN).map((collision, index) => (
            <div key={index}>
              <button type="button" onClick={() => seekMatchTime(collision.timeS)}>
                At {collision.timeS.toFixed(1)} s
              </button>{" "}
              <strong>The robots collide:</strong> {meetingText(collision, { withLine: true })}
            </div>
          ))}
          <WaitFinder key={traceId.value} of="run" />
        </div>
      )}
      {partner?.success === false && partner.outcome !== "stopped" && (
        <ProblemNote
          level="warning"
          problem={{
            message: `${partner.name}: ${endText(partner)}`,
            why: [partner.error ?? [], verdictLines(partner)].flat().join("\n"),
          }}
        />
      )}
    </>
  );
}
