import { printWarning } from "../../host/base/errors.ts";
import { pathFrom } from "../../host/base/paths.ts";
import { openProject } from "../../robot/project/open.ts";
import { type ProjectReplayReport, replayProject } from "../../robot/run/replay/replay_project.ts";
import { cutWarning, loadRecording } from "../../robot/record/run_files.ts";
import { RunStore } from "../../robot/record/run_store.ts";
import { endText } from "../../robot/record/verdict_text.ts";
import { keepStdoutForReport, printJson, printLogRecord } from "./run/output.ts";

export interface ReplayOptions {
  json?: boolean;
  recordedConfig?: boolean;
}

const MOST_LOG_LINES = 1000;
const MOST_CHANGES_SHOWN = 6;

/** Carries out `raccoon replay`. It exits with 0 where the outputs are identical, however the run ended. */
export async function replayRun(run: string | undefined, options: ReplayOptions): Promise<never> {
  const project = await openProject();
  project.warnings.forEach(printWarning);
  const folder = new RunStore(project.root).findFolder(run ?? "1");
  const recording = loadRecording(folder);
  if (options.json) keepStdoutForReport();
  let lines = 0;
  const replayed = await replayProject(project, recording, {
    recordedConfig: options.recordedConfig,
    onLog: (record) => void (record.level !== "debug" && ++lines <= MOST_LOG_LINES && printLogRecord(record)),
  });
  const report = { ...replayed, runFolder: pathFrom(project.root, folder) };
  if (report.isCutShort) printWarning(cutWarning(recording, "the replay"));
  if (options.json) printJson(report);
  else console.log(reportLines(report).join("\n"));
  // An exit, because timers that a mission left behind would keep the process alive.
  Deno.exit(report.divergence ? 1 : 0);
}

function reportLines(report: ProjectReplayReport): string[] {
  const { divergence, loop, runFolder, changed, isCutShort } = report;
  if (!divergence) {
    const verdict = `Identical: all ${loop.ticks} ticks of ${runFolder} give the recorded outputs.`;
    return isCutShort ? [verdict] : [verdict, `${endText(report)}.`];
  }
  const { tick, timeS, step, at, recordedStep, output, recorded, replayed } = divergence;
  const changes = [...changed.files, ...changed.settings];
  const shownChanges = changes.slice(0, MOST_CHANGES_SHOWN).join(", ") +
    (changes.length > MOST_CHANGES_SHOWN ? ", …" : "");
  return [
    `Different from tick ${tick} of ${runFolder}, at ${timeS.toFixed(2)} s.`,
    `Step:      ${step ?? "none"}${at ? `  ${at.file}:${at.line}` : ""}`,
    ...recordedStep ? [`Was:       ${recordedStep}`] : [],
    `Output:    ${output}`,
    `Recorded:  ${recorded}`,
    `Today:     ${replayed}`,
    changes.length > 0
      ? `Changed:   ${shownChanges}`
      : "No file has changed. Look for Date, Math.random, a file or a timer in that step, or a newer Denkit.",
    ...changed.settings.length > 0
      ? ["With --recorded-config, the replay uses the settings of that run."]
      : [],
  ];
}
