// Brings the folders of the robot's runs to the laptop.
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { lockArea } from "../../host/base/changes/area.ts";
import { discard, lstatOrNull, writeAll } from "../../host/base/files.ts";
import { statePath } from "../config/project_paths.ts";
import {
  datedName,
  ENTRY_FILE,
  LOG_FILE,
  REPORT_FILE,
  RUNS_FOLDER,
  RunStore,
  startTimeOf,
} from "../record/run_store.ts";
import type { RobotRun } from "./protocol.ts";
import type { Session } from "./session.ts";
import { readStored, writeStored } from "./stored_json.ts";
import { isPlainPath, pathInside } from "./sync/paths.ts";

/** A Wombat's clock has no battery. One that is further off than this is corrected in the folders' names. */
const MOST_CLOCK_ERROR_MS = 60_000;
const MOST_RUN_FILE_BYTES = 2 ** 28;
const MOST_REMEMBERED = 1000;

export interface FetchedRun {
  /** From the project's root. */
  folder: string;
  nameOnRobot: string;
  /** Whether its report has only now arrived. */
  hasJustEnded: boolean;
}

export interface FetchOptions {
  onlyName?: string;
  /** How many of the newest. */
  count?: number;
  /** Also the recording, which is by far the largest file. */
  withRecording: boolean | ((folder: string) => boolean);
}

/** The newest first. The project must be open on the robot. Only what the laptop lacks is sent. */
export async function fetchRuns(
  session: Session,
  root: string,
  options: FetchOptions,
): Promise<FetchedRun[]> {
  const { onlyName, count, withRecording } = options;
  const { clockMs, runs } = await session.call("listRuns", onlyName);
  const clockErrorMs = Math.abs(Date.now() - clockMs) > MOST_CLOCK_ERROR_MS ? Date.now() - clockMs : 0;
  const wanted = runs.filter(isDenkitRun).slice(0, count).reverse();
  const folders = foldersFor(root, wanted, clockErrorMs);
  const fetched: FetchedRun[] = [];
  for (const run of wanted) {
    const folder = folders.get(run.id)!;
    const isWhole = typeof withRecording === "boolean" ? withRecording : withRecording(folder);
    fetched.unshift({
      folder,
      nameOnRobot: run.name,
      hasJustEnded: await fetchFiles(session, root, run, folder, isWhole),
    });
  }
  return fetched;
}

/** The laptop's folder for each run, by its id. Those that are missing are made, the oldest first. */
function foldersFor(root: string, runs: RobotRun[], clockErrorMs: number): Map<string, string> {
  if (runs.length === 0) return new Map();
  // `attach` and `stop` fetch the same run at the same moment.
  using _lock = lockArea({ root, folder: statePath(root, "link") });
  const indexFile = statePath(root, "link", "runs.json");
  const folders = new Map(readStored<{ folders: [string, string][] }>(indexFile)?.folders);
  for (const [index, run] of runs.entries()) {
    const known = folders.get(run.id);
    if (known && lstatOrNull(pathInside(root, known))) continue;
    const startedMs = Math.min(Date.now(), startTimeOf(run.name).getTime() + clockErrorMs);
    const later = runs.slice(index + 1).map(({ id }) => folders.get(id));
    const name = clockErrorMs ? datedName(new Date(startedMs)) : run.name;
    folders.set(run.id, new RunStore(root).create({ kind: "robot", datedName: name, before: later }));
    writeStored(indexFile, { folders: [...folders].slice(-MOST_REMEMBERED) }, { durable: false });
  }
  return folders;
}

/** The Python tool's runs lie in the same folder, with other files. */
function isDenkitRun({ name, bytesByFile }: RobotRun): boolean {
  return startTimeOf(name).getTime() >= 0 && (bytesByFile.has(LOG_FILE) || bytesByFile.has(REPORT_FILE));
}

async function fetchFiles(session: Session, root: string, run: RobotRun, folder: string, isWhole: boolean) {
  const remote = (file: string): string => `${RUNS_FOLDER}/${run.name}/${file}`;
  const files = [...run.bytesByFile].filter(([file]) =>
    isPlainPath(file) && !file.includes("/") && ![REPORT_FILE, ENTRY_FILE].includes(file) &&
    (isWhole || file === LOG_FILE)
  );
  await Promise.all(files.map(async ([file, bytes]) => {
    const path = pathInside(root, `${folder}/${file}`);
    if ((lstatOrNull(path)?.size ?? -1) < bytes) await extend(session, remote(file), path);
  }));
  const reportPath = pathInside(root, `${folder}/${REPORT_FILE}`);
  if (!run.bytesByFile.has(REPORT_FILE) || lstatOrNull(reportPath)) return false;
  const text = await new Blob(await Array.fromAsync(session.download(remote(REPORT_FILE))) as BlobPart[])
    .text();
  const renamed = text.replace(JSON.stringify(`${RUNS_FOLDER}/${run.name}`), JSON.stringify(folder));
  writeFileAtomic(reportPath, renamed, { durable: false });
  return true;
}

/** A run's files only grow. Each is extended beside itself, so that a cut leaves no torn one. */
async function extend(session: Session, remotePath: string, path: string): Promise<void> {
  const partial = `${path}.${Deno.pid}.part`;
  try {
    if (lstatOrNull(path)) Deno.copyFileSync(path, partial);
    {
      using file = Deno.openSync(partial, { append: true, create: true });
      let size = file.statSync().size;
      for await (const piece of session.download(remotePath, size)) {
        if ((size += piece.length) > MOST_RUN_FILE_BYTES) break;
        writeAll(file, piece);
      }
    }
    Deno.renameSync(partial, path);
  } finally {
    discard(partial);
  }
}
