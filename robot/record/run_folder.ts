import { join } from "node:path";
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { listRuns } from "./run_logs.ts";
import { LOG_HEADER, type LogRecord, type RunReport } from "../runtime/report.ts";

export const RUNS_FOLDER = ".raccoon/runs";
const MOST_RUNS = 100;
const MOST_BYTES = 200e6;

/** Makes a new, empty folder for a run, and returns its path from the project's root. */
export function createRunFolder(root: string, now: Date = new Date()): string {
  const stamp = now.toISOString().replace(/[-:]|\.\d+/g, "");
  Deno.mkdirSync(join(root, RUNS_FOLDER), { recursive: true });
  for (let count = 1;; count++) {
    const folder = `${RUNS_FOLDER}/${stamp}${count > 1 ? `-${count}` : ""}`;
    try {
      Deno.mkdirSync(join(root, folder));
      return folder;
    } catch (error) {
      if (!(error instanceof Deno.errors.AlreadyExists)) throw error;
    }
  }
}

/** Deletes the oldest runs, until there are at most so many and they take at most so much room. */
export function pruneRuns(root: string, { mostRuns = MOST_RUNS, mostBytes = MOST_BYTES } = {}): void {
  let bytes = 0;
  for (const { number, folder } of listRuns(join(root, RUNS_FOLDER))) {
    for (const { name } of Deno.readDirSync(folder)) bytes += Deno.lstatSync(join(folder, name)).size;
    if (number > mostRuns || bytes > mostBytes) Deno.removeSync(folder, { recursive: true });
  }
}

export function logLines(records: readonly object[]): string {
  return records.map((record) => `${JSON.stringify(record)}\n`).join("");
}

/** Saves a simulated run, which can be made again and so need not wait for the disk. */
export function saveRun(root: string, report: RunReport, log: readonly LogRecord[]): RunReport {
  const saved = { ...report, runFolder: createRunFolder(root) };
  const folder = join(root, saved.runFolder);
  writeFileAtomic(join(folder, "log.jsonl"), logLines([LOG_HEADER, ...log]), { durable: false });
  writeFileAtomic(join(folder, "report.json"), `${JSON.stringify(saved, null, 2)}\n`, { durable: false });
  return saved;
}
