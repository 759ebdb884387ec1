import { basename, extname, resolve } from "node:path";
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { messageOf, printWarning, UsageError, UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { cutWarning, loadRecording } from "../../robot/record/run_files.ts";
import { traceToCsv } from "../../robot/record/trace/csv.ts";
import { type Trace, traceOf } from "../../robot/record/trace/trace.ts";
import { RunStore, startTimeOf } from "../../robot/record/run_store.ts";
import { projectRoot } from "./terminal.ts";

type Format = "csv" | "mcap";

export interface ExportOptions {
  format?: Format;
  output?: string;
  dir?: string;
}

/** Carries out `raccoon logs export`. */
export async function exportRun(run: string, options: ExportOptions): Promise<void> {
  const { output, dir } = options;
  const formats = formatsOf(options);
  // A folder that a team mate sent needs no project around it.
  const folder = new RunStore(dir !== undefined || statOrNull(run) ? "." : await projectRoot(), dir)
    .findFolder(run);
  const recording = loadRecording(folder);
  const trace = traceOf(recording);
  if (!trace.end) printWarning(cutWarning(recording, "the export"));
  if (output === "-") return console.log(traceToCsv(trace).trimEnd());
  for (const format of formats) {
    const file = output ?? `${basename(folder)}.${format}`;
    const content = format === "csv" ? traceToCsv(trace) : await mcapOf(trace, folder);
    try {
      writeFileAtomic(resolve(file), content);
    } catch (error) {
      throw new UserError(`Cannot write ${file}`, {
        why: messageOf(error),
        fix: "Give another path with -o.",
      });
    }
    console.log(`Wrote ${file}`);
  }
}

function formatsOf({ format, output }: ExportOptions): Format[] {
  if (output === undefined) return format ? [format] : ["csv", "mcap"];
  const ending = output === "-" ? "csv" : extname(output).slice(1).toLowerCase();
  const implied = ending === "csv" || ending === "mcap" ? ending : undefined;
  if (format && implied && format !== implied) {
    throw new UsageError(`-o ${output} stands for ${implied}, but --format is ${format}`);
  }
  if (format ?? implied) return [format ?? implied!];
  throw new UsageError(`The name ${output} does not tell its format`, {
    fix: "End it in .csv or .mcap, or add --format.",
  });
}

async function mcapOf(trace: Trace, folder: string): Promise<Uint8Array> {
  const startedAt = new Date(startTimeOf(basename(folder)).getTime() || 0);
  return await (await import("../../robot/record/trace/mcap.ts")).traceToMcap(trace, startedAt);
}
