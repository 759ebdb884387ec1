import { basename, extname, resolve } from "node:path";
import { streamFileAtomic } from "../../host/base/atomic_write.ts";
import { messageOf, printWarning, UsageError, UserError } from "../../host/base/errors.ts";
import { statOrNull, writeAll } from "../../host/base/files.ts";
import { cutWarning, openLongTrace } from "../../robot/record/run_files.ts";
import { csvOf } from "../../robot/record/trace/csv.ts";
import type { LongTrace } from "../../robot/record/trace/long_trace.ts";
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
  const trace = openLongTrace(folder);
  if (!trace.end) printWarning(cutWarning(trace, "the export"));
  if (output === "-") return printCsv(trace);
  for (const format of formats) {
    const file = output ?? `${basename(folder)}.${format}`;
    try {
      await streamFileAtomic(resolve(file), async (out) => {
        if (format === "csv") writeCsv(trace, out);
        else await writeMcap(trace, folder, out);
      });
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

function writeCsv(trace: LongTrace, out: Pick<Deno.FsFile, "writeSync">): void {
  for (const text of csvOf(trace)) writeAll(out, new TextEncoder().encode(text));
}

function printCsv(trace: LongTrace): void {
  try {
    writeCsv(trace, Deno.stdout);
  } catch (error) {
    // A reader such as `head` has seen enough.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

async function writeMcap(trace: LongTrace, folder: string, out: Deno.FsFile): Promise<void> {
  const startedAt = new Date(startTimeOf(basename(folder)).getTime() || 0);
  const mcap = await import("../../robot/record/trace/mcap.ts");
  await mcap.writeMcap(trace, startedAt, (bytes) => writeAll(out, bytes));
}
