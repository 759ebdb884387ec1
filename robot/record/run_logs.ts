// Reads a run's log.
import { join } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { MessageParser } from "../../host/base/json_lines.ts";
import { LOG_HEADER } from "../runtime/report.ts";
import { LOG_FILE, type StoredRun } from "./run_store.ts";

export const LOG_LEVELS = ["debug", "info", "warn", "error"];
/** Followed by its name, the source of what a service prints. */
export const SERVICE_SOURCE = "service:";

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

export function hasLog({ folder }: Pick<StoredRun, "folder">): boolean {
  return statOrNull(join(folder, LOG_FILE)) !== null;
}

/** Reads a log as it grows. A line that is not yet complete waits for the next read. */
export class LogReader {
  #path: string;
  #offset = 0;
  #parser = new MessageParser<Record<string, unknown>>();

  constructor({ folder }: Pick<StoredRun, "folder">, private filter: LogFilter = {}) {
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
      for (const data of this.#parser.push(chunk.subarray(0, size))) records.push(...this.#recordsOf(data));
    }
    return [...records, ...this.#parser.takeLast().flatMap((data) => this.#recordsOf(data))];
  }

  #recordsOf(data: Record<string, unknown>): LogRecord[] {
    if (data.format === "denkit-log" && Number(data.version) > LOG_HEADER.version) {
      throw new UserError("A newer Denkit wrote this log", {
        at: { file: this.#path },
        fix: "Update Denkit.",
      });
    }
    if (typeof data.msg !== "string") return [];
    const [phase, level, source] = [data.phase, data.level, data.source].map((text) => String(text ?? ""));
    const { filter } = this;
    const isWanted = (!filter.level || LOG_LEVELS.indexOf(level) >= LOG_LEVELS.indexOf(filter.level)) &&
      source.toLowerCase().includes(filter.source?.toLowerCase() ?? "") &&
      (filter.grep?.test(data.msg) ?? true);
    return isWanted ? [{ t: Number(data.t), phase, level, source, msg: data.msg }] : [];
  }
}
