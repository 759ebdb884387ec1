// What the touchscreen says once a run is over.
import { formatProblem, type Problem } from "../../host/base/errors.ts";
import type { ScreenState } from "../io/screen_protocol.ts";
import { endText, verdictRows } from "../record/verdict_text.ts";
import type { RunReport } from "../runtime/report.ts";
import { Center, type Children, ResultsTable, StatusIcon, Text } from "../runtime/screens/widgets/mod.ts";

/** No screen of a run has this id. */
const ENDING_ID = 2 ** 30;
const FAILURE_SHOWN_MS = 5000;

export function endingScreen(report: Parameters<typeof endText>[0] & Pick<RunReport, "error">): ScreenState {
  const { outcome, success, error } = report;
  const rows = verdictRows(report);
  const [icon, color] = outcome === "stopped"
    ? ["stop_circle", "amber"]
    : success
    ? ["check_circle", "green"]
    : ["error", "red"];
  return overScreen([
    !error && rows.length === 0 && StatusIcon(icon, { color }),
    Text(endText(report), { size: "large", bold: true, color, align: "center" }),
    error !== null && Text(error, { size: "small" }),
    rows.length > 0 && ResultsTable(rows),
  ]);
}

/** How long a window shows the ending. It goes at once if all went well, or if someone stopped the run. */
export function lingerMsAfter({ success, outcome }: Pick<RunReport, "success" | "outcome">): number {
  return success || outcome === "stopped" ? 0 : FAILURE_SHOWN_MS;
}

export function refusalScreen(problems: readonly Problem[]): ScreenState {
  return overScreen([
    Text("The run did not start", { size: "large", bold: true, color: "red", align: "center" }),
    Text(problems.map(formatProblem).join("\n"), { size: "small" }),
  ]);
}

/** For a run that has gone without a word, and so cannot have stopped its motors in good order. */
export function lostScreen(): ScreenState {
  return overScreen([
    StatusIcon("error", { color: "red" }),
    Text("The program vanished without a report", {
      size: "large",
      bold: true,
      color: "red",
      align: "center",
    }),
    Text("If a motor still turns, switch the robot off.", { align: "center" }),
  ]);
}

export function overScreen(content: Children): ScreenState {
  return { id: ENDING_ID, title: "No program is running", body: Center(content), isOver: true };
}
