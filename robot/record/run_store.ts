// The folders in which a project keeps its runs.
import { basename, dirname, join, resolve } from "node:path";
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { messageOf, UserError } from "../../host/base/errors.ts";
import { discard, exists, readJson, statOrNull } from "../../host/base/files.ts";
import { toLine } from "../../host/base/json_lines.ts";
import { statePath } from "../config/project_paths.ts";
import { LOG_HEADER, type LogRecord, type RunReport } from "../runtime/report.ts";
import { joinBytes } from "./recording/chunks.ts";
import { PARTNER_FILE, RECORDING_FILE } from "./recording/format.ts";

/** From a project's root, as reports name it. */
export const RUNS_FOLDER = statePath("", "runs").replaceAll("\\", "/");
export const REPORT_FILE = "report.json";
export const LOG_FILE = "log.jsonl";
/** What this store knows of a run. Each computer has its own, so it is never sent. */
export const ENTRY_FILE = "run.json";

/** A trial is a simulated run that the cockpit makes by itself, as a field changes. */
export type RunKind = "robot" | "simulated" | "trial";

/** The one rule for deleting: a new run pushes out the oldest of its own kind past these, and none that is kept. */
export const MOST_RUNS: Record<RunKind, number> = { robot: 100, simulated: 30, trial: 10 };
const MOST_BYTES_OF_A_KIND = 200e6;

const ENTRY_VERSION = 1;
const DATED_NAME = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z(?:-\d+)?$/;
const MOST_NAME_CHARACTERS = 60;

interface Entry {
  /** Gives the order, since a clock can be wrong. Runs from before there were entries have 0. */
  counter: number;
  kind: RunKind;
  isKept?: boolean;
  name?: string;
}

export interface StoredRun {
  /** 1 is the newest. */
  number: number;
  counter: number;
  folder: string;
  /** By the clock of that time. */
  startedAt: Date;
  /** Null for a folder that the Python tool made. */
  readonly kind: RunKind | null;
  isKept: boolean;
  name?: string;
}

export interface NewRun {
  kind: RunKind;
  /** The name for its folder, if that is free. The default is the time. */
  datedName?: string;
  /** The folders of runs that came after it. Without any that is here, it is the newest. */
  before?: (string | undefined)[];
}

export class RunStore {
  /** `folder` is for runs that lie elsewhere than in the project. */
  constructor(private readonly root: string, readonly folder: string = statePath(root, "runs")) {}

  /** The newest first. */
  list(): StoredRun[] {
    if (!statOrNull(this.folder)?.isDirectory) return [];
    const runs = [...Deno.readDirSync(this.folder)].filter(({ isDirectory }) => isDirectory)
      .flatMap(({ name }) => readRun(join(this.folder, name)) ?? []);
    const dateKey = ({ folder, startedAt }: StoredRun): string =>
      datedName(startedAt) + basename(folder).slice(17).padStart(9, "0");
    runs.sort((a, b) => b.counter - a.counter || (dateKey(a) < dateKey(b) ? 1 : -1));
    runs.forEach((run, index) => run.number = index + 1);
    return runs;
  }

  /** The run with that number or name. */
  find(wanted: number | string): StoredRun {
    const runs = this.list();
    const found = /^\d+$/.test(String(wanted))
      ? runs[Number(wanted) - 1]
      : runs.find(({ name, folder }) => name === wanted || basename(folder) === wanted);
    if (found) return found;
    if (runs.length === 0) {
      throw new UserError("There are no runs yet", { fix: "Start one with `raccoon run --sim`." });
    }
    throw new UserError(`There is no run ${wanted}`, {
      fix: `Give a number from 1, the newest, to ${runs.length}, or a name. \`raccoon logs\` lists them.`,
    });
  }

  /** The folder that a user means: by its number or name, or by a path, which may lead anywhere. */
  findFolder(given: string): string {
    if (/^\d+$/.test(given) || this.list().some(({ name }) => name === given)) return this.find(given).folder;
    // A report's `runFolder` counts from the project's root, wherever the user stands.
    for (const base of [".", this.root, this.folder]) {
      const path = resolve(base, given);
      const details = statOrNull(path);
      if (details) return details.isDirectory ? path : dirname(path);
    }
    throw new UserError(`There is no run folder ${given}`, { fix: "`raccoon logs` lists the runs." });
  }

  /** Makes a folder for a new run, and returns its path from the project's root. */
  create({ kind, datedName: wanted = datedName(new Date()), before = [] }: NewRun): string {
    const runs = this.list();
    const next = runs.findLast(({ folder }) => before.includes(`${RUNS_FOLDER}/${basename(folder)}`));
    const counter = next
      ? (next.counter + (runs[next.number]?.counter ?? 0)) / 2
      : Math.floor(Math.max(0, runs.at(0)?.counter ?? 0)) + 1;
    Deno.mkdirSync(this.folder, { recursive: true });
    for (let count = 1;; count++) {
      const name = count > 1 ? `${wanted.slice(0, 16)}-${count}` : wanted;
      const folder = join(this.folder, name);
      try {
        Deno.mkdirSync(folder);
      } catch (error) {
        if (error instanceof Deno.errors.AlreadyExists) continue;
        throw error;
      }
      try {
        // A run on the robot often ends with the power switch.
        writeEntry(folder, { counter, kind }, kind === "robot");
      } catch (error) {
        discard(folder);
        throw error;
      }
      return `${RUNS_FOLDER}/${name}`;
    }
  }

  /** Gives the report with its `runFolder`. If it throws, it leaves nothing behind. */
  saveSimulated<Report extends RunReport>(
    report: Report,
    log: readonly LogRecord[],
    chunks: readonly Uint8Array[],
    { isTrial = false, partnerChunks = [] as readonly Uint8Array[] } = {},
  ): Report & { runFolder: string } {
    const kind = isTrial ? "trial" : "simulated";
    let folder: string | undefined;
    try {
      const saved = { ...report, runFolder: this.create({ kind }) };
      folder = join(this.folder, basename(saved.runFolder));
      // It can be made again, and so need not wait for the disk. The report goes last, as the sign of a whole run.
      const write = (file: string, data: string | Uint8Array): void =>
        writeFileAtomic(join(folder!, file), data, { durable: false });
      write(LOG_FILE, [LOG_HEADER, ...log].map(toLine).join(""));
      if (chunks.length > 0) write(RECORDING_FILE, joinBytes(chunks));
      if (partnerChunks.length > 0) write(PARTNER_FILE, joinBytes(partnerChunks));
      write(REPORT_FILE, reportText(saved));
      folder = undefined;
      this.prune(kind);
      return saved;
    } catch (error) {
      if (folder) discard(folder);
      throw new UserError("The run could not be saved", { at: { file: this.folder }, why: messageOf(error) });
    }
  }

  /** Applies the rule for deleting. */
  prune(kind: RunKind, { mostRuns = MOST_RUNS[kind], mostBytes = MOST_BYTES_OF_A_KIND } = {}): void {
    let bytes = 0;
    for (
      const [index, { folder }] of this.list().filter((run) => !run.isKept && run.kind === kind).entries()
    ) {
      bytes += sizeOf(folder);
      if (index >= mostRuns || (index > 0 && bytes > mostBytes)) discard(folder);
    }
  }

  /** No later run pushes this one out. Without a name, it keeps the one that it has. */
  keep(folder: string, name?: string): void {
    const run = this.find(basename(folder));
    name = name?.trim() || run.name;
    if (name !== undefined && name !== run.name) this.checkName(name);
    writeEntry(run.folder, { counter: run.counter, kind: run.kind ?? "robot", isKept: true, name });
  }

  /** Undoes `keep`. */
  release(folder: string): void {
    const run = this.find(basename(folder));
    if (!DATED_NAME.test(basename(run.folder))) {
      throw new UserError("A run whose folder has been renamed is always kept", {
        at: { file: run.folder },
        fix: "Delete the folder if you no longer need it.",
      });
    }
    if (run.kind) writeEntry(run.folder, { counter: run.counter, kind: run.kind });
  }

  private checkName(name: string): void {
    if (/^\d+$|\p{Cc}/u.test(name) || name.length > MOST_NAME_CHARACTERS) {
      throw new UserError(`A run cannot be named ${JSON.stringify(name.slice(0, MOST_NAME_CHARACTERS))}`, {
        fix: `Give one line of at most ${MOST_NAME_CHARACTERS} characters that is not just a number.`,
      });
    }
    const other = this.list().find((run) => run.name === name);
    if (other) {
      throw new UserError(`Run ${other.number} is already named "${name}"`, { fix: "Choose another name." });
    }
  }
}

/** The report of a run. One that is under way, or lost power, has none, and an old one lacks the newer fields. */
export function readReport(folder: string): Partial<RunReport> & Pick<RunReport, "outcome"> | undefined {
  const report = readJson<Record<string, unknown>>(join(folder, REPORT_FILE));
  return typeof report?.outcome === "string" ? report as unknown as RunReport : undefined;
}

export function reportText(report: RunReport): string {
  return `${JSON.stringify(report, null, 2)}\n`;
}

export function datedName(time: Date): string {
  return time.toISOString().replace(/[-:]|\.\d+/g, "");
}

/** An invalid date for a name that is not a run's. */
export function startTimeOf(name: string): Date {
  return new Date(DATED_NAME.test(name) ? name.replace(DATED_NAME, "$1-$2-$3T$4:$5:$6Z") : NaN);
}

function readRun(folder: string): StoredRun | undefined {
  const entry = readEntry(folder);
  const dated = startTimeOf(basename(folder));
  const isRenamed = Number.isNaN(dated.getTime());
  if (isRenamed && !entry && !exists(join(folder, REPORT_FILE))) return undefined;
  return {
    number: 0,
    counter: entry?.counter ?? 0,
    folder,
    startedAt: isRenamed ? statOrNull(join(folder, LOG_FILE))?.mtime ?? new Date(0) : dated,
    get kind() {
      return entry?.kind ?? kindWithoutEntry(folder);
    },
    // Whoever renames a folder wants it. So may whoever wrote an entry that cannot be read here.
    isKept: isRenamed || (entry ? entry.isKept === true : exists(join(folder, ENTRY_FILE))),
    name: entry?.name ?? (isRenamed ? basename(folder) : undefined),
  };
}

function kindWithoutEntry(folder: string): RunKind | null {
  // Only the simulator knows a true pose.
  if (readReport(folder)?.pose) return "simulated";
  return exists(join(folder, LOG_FILE)) || exists(join(folder, REPORT_FILE)) ? "robot" : null;
}

function readEntry(folder: string): Entry | undefined {
  const { version, counter, kind, isKept, name } =
    readJson<Record<string, unknown>>(join(folder, ENTRY_FILE)) ?? {};
  if (version !== ENTRY_VERSION || !Number.isFinite(counter) || !Object.hasOwn(MOST_RUNS, String(kind))) {
    return undefined;
  }
  return { counter, kind, isKept, name: typeof name === "string" ? name : undefined } as Entry;
}

function writeEntry(folder: string, entry: Entry, durable = true): void {
  writeFileAtomic(join(folder, ENTRY_FILE), toLine({ version: ENTRY_VERSION, ...entry }), { durable });
}

function sizeOf(folder: string): number {
  try {
    return [...Deno.readDirSync(folder)].reduce(
      (sum, { name }) => sum + Deno.lstatSync(join(folder, name)).size,
      0,
    );
  } catch {
    // Another run is deleting it too.
    return 0;
  }
}
