import { UsageError, UserError } from "../../../host/base/errors.ts";
import { suggestName } from "../../../host/base/suggest.ts";
import { CHECKUP_PARTS, type CheckupPart } from "../../../robot/onboard/checkup/parts.ts";
import { failuresOf, verdictOf } from "../../../robot/onboard/checkup/report.ts";
import { type CheckupOrder, runCheckup } from "../../../robot/onboard/checkup/session.ts";
import { describeChange } from "../../../robot/onboard/checkup/wiring.ts";
import { openProject } from "../../../robot/project/open.ts";
import { isWombat } from "../../../robot/wombat/device.ts";
import { findLibrary } from "../../../robot/wombat/library.ts";
import { printUndoHint } from "../../undo.ts";
import { hasTerminal } from "../terminal.ts";
import { printFinding } from "./print_finding.ts";

const NAME_WIDTH = 22;

export async function checkup(
  names: string[],
  { screen, yes }: { screen?: boolean; yes?: boolean },
): Promise<void> {
  const unknown = names.find((name) => !CHECKUP_PARTS.includes(name as CheckupPart));
  if (unknown !== undefined) {
    throw new UsageError(`A checkup has no part named ${unknown}`, {
      fix: suggestName(unknown, CHECKUP_PARTS),
    });
  }
  const project = await openProject();
  findLibrary();
  const places: CheckupOrder["places"] = [];
  if (hasTerminal()) places.push("terminal");
  if (isWombat()) places.push("robot");
  else if (screen) places.push("window");
  if (places.length === 0) {
    throw new UserError(
      "A checkup asks questions, and there is no terminal and no robot's screen to ask on",
      {
        fix: "Run it in a terminal, or add --screen.",
      },
    );
  }
  const report = await runCheckup(project, {
    parts: names.length > 0 ? names as CheckupPart[] : CHECKUP_PARTS,
    places,
    writesUnasked: yes === true,
    onResult: (result) => printFinding(result, NAME_WIDTH),
  });
  const { isComplete, changes, areChangesWritten, file } = report;
  if (changes.length > 0) {
    const heading = areChangesWritten ? "Written into the project:" : "Found, but not written:";
    console.log([heading, ...changes.map(describeChange)].join("\n  "));
    // At a laptop, that number would stand for one of the laptop's own changes.
    if (!Deno.env.get("SSH_CONNECTION")) await printUndoHint("raccoon");
  }
  console.log(`${verdictOf(report)} The report is in ${file}.`);
  const isUnwritten = changes.length > 0 && !areChangesWritten;
  if (failuresOf(report).length > 0 || !isComplete || isUnwritten) Deno.exitCode = 1;
}
