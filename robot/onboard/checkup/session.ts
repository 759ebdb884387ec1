// One checkup on this machine's Wombat, from the first question to the saved report.
import { messageOf } from "../../../host/base/errors.ts";
import type { Project } from "../../config/types.ts";
import { openCalibration } from "../../project/open.ts";
import { Text } from "../../runtime/screens/widgets/mod.ts";
import { overScreen } from "../../touchscreen/ending.ts";
import type { Touchscreen, TouchscreenOptions } from "../../touchscreen/mod.ts";
import { openTouchscreen } from "../../touchscreen/mod.ts";
import { boardSettingsOf } from "../../wombat/wombat_io.ts";
import { failed, runChecks } from "../doctor.ts";
import { ManualSession, SessionStoppedError } from "../supervisor/manual_session.ts";
import { wombatChecks } from "../wombat_checks.ts";
import { runParts } from "./checkup.ts";
import type { CheckupPart } from "./parts.ts";
import { type CheckupReport, saveReport, verdictOf } from "./report.ts";
import type { Result } from "./steps.ts";
import { Student } from "./student.ts";
import { describeChange, Wiring, type WiringChange, writeChanges } from "./wiring.ts";

export interface CheckupOrder {
  parts: readonly CheckupPart[];
  /** Every question shows in all of these, and the first answer counts. */
  places: TouchscreenOptions["place"][];
  /** Write what was found without asking. */
  writesUnasked: boolean;
  onResult(result: Result): void;
}

/** The report is saved however the checkup ends. */
export async function runCheckup(
  project: Project,
  order: CheckupOrder,
): Promise<CheckupReport & { file: string }> {
  const report: CheckupReport = { isComplete: false, results: [], changes: [], areChangesWritten: false };
  const record = (result: Result): void => {
    report.results.push(result);
    order.onResult(result);
  };
  for await (const finding of runChecks(wombatChecks(), project.root)) record(finding);
  const isBoardSilent = !report.results.some(({ name }) => name === "Firmware");
  try {
    if (!isBoardSilent) await askStudent(project, order, report, record);
  } catch (error) {
    if (!(error instanceof SessionStoppedError)) record({ name: "Checkup", ...failed(messageOf(error)) });
  }
  return { ...report, file: saveReport(project, report) };
}

async function askStudent(
  { root, config }: Project,
  order: CheckupOrder,
  report: CheckupReport,
  record: CheckupOrder["onResult"],
): Promise<void> {
  const settings = boardSettingsOf(config, await openCalibration(root));
  const openHardware = (): Promise<ManualSession> => ManualSession.open(settings);
  const screens: Touchscreen[] = [];
  const student = new Student(
    await openHardware(),
    (state) => screens.forEach((screen) => screen.show(state)),
  );
  const wiring = new Wiring(config);
  try {
    for (const place of order.places) {
      const screen = await openTouchscreen({
        place,
        fallback: "nowhere",
        onEvent: (event) => student.take(event),
      });
      if (screen.place !== "nowhere") screens.push(screen);
      screen.closedByUser.then(() => student.stop());
    }
    if (screens.length === 0) throw new Error("there is no terminal, and the robot's display cannot be used");
    await runParts({ student, wiring, record, openHardware }, order.parts);
    report.isComplete = true;
    report.changes = wiring.changes();
    report.areChangesWritten = await offerChanges(student, root, report.changes, order);
  } finally {
    report.changes = wiring.changes();
    await student.hardware[Symbol.asyncDispose]();
    const ending = overScreen([Text(verdictOf(report), { size: "large", align: "center" })]);
    for (const screen of screens.filter(({ place }) => place !== "terminal")) screen.show(ending);
    await Promise.all(screens.map((screen) => screen.close()));
  }
}

async function offerChanges(
  student: Student,
  root: string,
  changes: WiringChange[],
  { writesUnasked }: CheckupOrder,
): Promise<boolean> {
  student.title = "Checkup: result";
  const question = {
    text: "Write what was found into the project?",
    detail: changes.map(describeChange).join("\n"),
    answers: ["Write it", "Leave it as it is"],
  };
  const isWanted = changes.length > 0 &&
    (writesUnasked || await student.ask(question) === question.answers[0]);
  if (isWanted) writeChanges(root, changes);
  return isWanted;
}
