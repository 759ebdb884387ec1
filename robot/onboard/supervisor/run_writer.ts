import { join } from "node:path";
import { writeFileAtomic } from "../../../host/base/atomic_write.ts";
import { messageOf } from "../../../host/base/errors.ts";
import { RECORDING_FILE } from "../../record/recording/format.ts";
import { LOG_HEADER, type LogRecord, type RunReport } from "../../runtime/report.ts";
import { LOG_FILE, REPORT_FILE, reportText, RunStore } from "../../record/run_store.ts";
import { toLine } from "../../../host/base/json_lines.ts";
import { writeAllAsync } from "../../../host/base/queued_writer.ts";

const MOST_LOG_BYTES = 20e6;
const WRITE_EVERY_MS = 500;

/** Fills a run's folder as the run goes. A disk that is slow, full or read-only never ends the match. */
export class RunWriter {
  /** From the project's root. Null until `open`, and if it could not be made. */
  folder: string | null = null;
  private waiting = new Map<string, Uint8Array<ArrayBuffer>[]>();
  private readonly files = new Map<string, Deno.FsFile>();
  private logBytes = 0;
  private hasFailed = false;
  private timer: ReturnType<typeof setInterval> | undefined;
  private writing = Promise.resolve();

  constructor(private readonly root: string, private readonly onFailure: (message: string) => void) {
    this.append(LOG_FILE, new TextEncoder().encode(toLine(LOG_HEADER)));
  }

  /** Before the run and not after it, since many runs end with the power switch. */
  makeRoom(): void {
    try {
      new RunStore(this.root).prune("robot");
    } catch (error) {
      this.onFailure(`Old runs could not be deleted: ${messageOf(error)}`);
    }
  }

  open(): void {
    try {
      this.folder = new RunStore(this.root).create({ kind: "robot" });
      this.writeWaiting();
      this.timer = setInterval(() => this.writeWaiting(), WRITE_EVERY_MS);
    } catch (error) {
      this.fail(error);
    }
  }

  log(record: LogRecord): void {
    if (this.logBytes > MOST_LOG_BYTES * (record.level === "error" ? 2 : 1)) return;
    const bytes = new TextEncoder().encode(toLine(record));
    this.logBytes += bytes.length;
    this.append(LOG_FILE, bytes);
  }

  record(base64: string): void {
    this.append(RECORDING_FILE, Uint8Array.fromBase64(base64));
  }

  /** The report goes last, so a folder that has one is complete. */
  async close(report: RunReport): Promise<void> {
    clearInterval(this.timer);
    if (this.folder === null) return;
    this.writeWaiting();
    await this.writing;
    for (const file of this.files.values()) file.close();
    try {
      writeFileAtomic(join(this.root, this.folder, REPORT_FILE), reportText(report));
    } catch (error) {
      this.fail(error);
    }
  }

  private append(name: string, bytes: Uint8Array<ArrayBuffer>): void {
    if (!this.hasFailed) this.waiting.set(name, this.waiting.get(name) ?? []).get(name)!.push(bytes);
  }

  private writeWaiting(): void {
    this.writing = this.writing.then(async () => {
      const { waiting, files } = this;
      this.waiting = new Map();
      for (const [name, parts] of waiting) {
        const path = join(this.root, this.folder!, name);
        const file = files.get(name) ?? await Deno.open(path, { create: true, append: true });
        files.set(name, file);
        await writeAllAsync(file, await new Blob(parts).bytes());
        await file.syncData();
      }
    }).catch((error) => this.fail(error));
  }

  private fail(error: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    this.waiting.clear();
    this.onFailure(`This run's log and recording cannot be saved: ${messageOf(error)}`);
  }
}
