// Reads what past runs left in .raccoon/runs/.
import { join } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { statePath } from "../config/project_paths.ts";

export const LOG_LEVELS = ["debug", "info", "warn", "error"];
/** Followed by its name, the source of what a service prints. */
export const SERVICE_SOURCE = "service:";

const RUN_NAME = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z(?:-\d+)?$/;
const LOG_FILE = "log.jsonl";
const LOG_VERSION = 1;

export interface Run {
  /** 1 is the newest. */
  number: number;
  folder: string;
  startedAt: Date;
}

export interface RunSummary {
  outcome: string;
  matchSeconds?: number;
  error?: string | null;
  /** Only a simulated run has one. */
  pose?: unknown;
}

export interface LogRecord {
  t: number;
  phase: string;
  level: string;
  source: string;
  msg: string;
}

export interface LogFilter {
  /** The least severe level to keep. */
  level?: string;
  /** Part of the source's name. */
  source?: string;
  grep?: RegExp;
}

export function runsFolder(root: string): string {
  return statePath(root, "runs");
}

/** The newest first. */
export function listRuns(folder: string): Run[] {
  if (!statOrNull(folder)?.isDirectory) return [];
  const names = [...Deno.readDirSync(folder)].filter(({ name, isDirectory }) =>
    isDirectory && RUN_NAME.test(name)
  )
    .map(({ name }) => name);
  const sortKey = (name: string) => name.slice(0, 16) + name.slice(17).padStart(9, "0");
  return names.sort((a, b) => sortKey(a) < sortKey(b) ? 1 : -1).map((name, index) => ({
    number: index + 1,
    folder: join(folder, name),
    startedAt: startTimeOf(name),
  }));
}

/** An invalid date for a name that is not a run's. */
export function startTimeOf(name: string): Date {
  return new Date(RUN_NAME.test(name) ? name.replace(RUN_NAME, "$1-$2-$3T$4:$5:$6Z") : NaN);
}

export function findRun(folder: string, number: number): Run {
  const runs = listRuns(folder);
  if (runs[number - 1]) return runs[number - 1];
  if (runs.length === 0) {
    throw new UserError("There are no runs yet", { fix: "Start one with `raccoon run --sim`." });
  }
  throw new UserError(`There is no run ${number}`, {
    fix: `Give a number from 1, the newest, to ${runs.length}.`,
  });
}

/** The run's report. A run that is under way, or lost power, has none. */
export function summarizeRun({ folder }: Run): RunSummary {
  const path = join(folder, "report.json");
  const report = statOrNull(path) ? parseLine(Deno.readTextFileSync(path)) : undefined;
  return typeof report?.outcome === "string" ? report as unknown as RunSummary : { outcome: "no report" };
}

export function hasLog({ folder }: Run): boolean {
  return statOrNull(join(folder, LOG_FILE)) !== null;
}

/** Reads a log as it grows. A line that is not yet complete waits for the next read. */
export class LogReader {
  #path: string;
  #offset = 0;
  #unfinished = "";
  #decoder = new TextDecoder();

  constructor({ folder }: Run, private filter: LogFilter = {}) {
    this.#path = join(folder, LOG_FILE);
    if (!statOrNull(this.#path)) throw new UserError("This run left no Denkit log", { at: { file: folder } });
  }

  /** The records that are new since the last call. */
  read(): LogRecord[] {
    using file = Deno.openSync(this.#path);
    file.seekSync(this.#offset, Deno.SeekMode.Start);
    const records: LogRecord[] = [];
    const chunk = new Uint8Array(2 ** 16);
    for (let size = file.readSync(chunk); size; size = file.readSync(chunk)) {
      this.#offset += size;
      const lines = (this.#unfinished + this.#decoder.decode(chunk.subarray(0, size), { stream: true }))
        .split("\n");
      this.#unfinished = lines.pop()!;
      records.push(...lines.flatMap((line) => this.#recordsOf(line)));
    }
    if (parseLine(this.#unfinished)) {
      records.push(...this.#recordsOf(this.#unfinished));
      this.#unfinished = "";
    }
    return records;
  }

  #recordsOf(line: string): LogRecord[] {
    const data = parseLine(line);
    if (data?.format === "denkit-log" && Number(data.version) > LOG_VERSION) {
      throw new UserError("A newer Denkit wrote this log", {
        at: { file: this.#path },
        fix: "Update Denkit.",
      });
    }
    if (typeof data?.msg !== "string") return [];
    const [phase, level, source] = [data.phase, data.level, data.source].map((text) => String(text ?? ""));
    const { filter } = this;
    const isWanted = (!filter.level || LOG_LEVELS.indexOf(level) >= LOG_LEVELS.indexOf(filter.level)) &&
      source.toLowerCase().includes(filter.source?.toLowerCase() ?? "") &&
      (filter.grep?.test(data.msg) ?? true);
    return isWanted ? [{ t: Number(data.t), phase, level, source, msg: data.msg }] : [];
  }
}

function parseLine(line: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(line) ?? undefined;
  } catch {
    return undefined;
  }
}
