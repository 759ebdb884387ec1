// A running app holds a shared lock on its own file. That shows whoever runs it, and never mistakes an app
// in a folder of a similar name.
import { join } from "node:path";
import { UserError } from "../base/errors.ts";
import { sleep } from "../base/time.ts";
import { readHostAddress } from "../desktop/instance.ts";
import { stopApp } from "../desktop/launch.ts";
import type { InstallLog } from "./install_log.ts";

/** What to do about a running copy: refuse, ask its screens to close, or end it whatever they say. */
export type WhenRunning = "refuse" | "ask" | "force";

const EXIT_LIMIT_MS = 5000;
const POLL_MS = 25;

export class AppIsRunning extends UserError {}

/** Shows installers that the app runs, until the file is closed. */
export function markAsRunning(ownFile: Deno.FsFile): void {
  try {
    ownFile.lockSync(false);
  } catch {
    // Some network drives have no locks. The host's address still gives this user's copy away.
  }
}

function isRunningFrom(folder: string, { files, app_name }: InstallLog): boolean {
  try {
    using file = Deno.openSync(join(folder, files[0].path));
    return !file.tryLockSync(true);
  } catch {
    return isOwnCopyAt(folder, app_name);
  }
}

function isOwnCopyAt(folder: string, title: string): boolean {
  return readHostAddress(title)?.folder === Deno.realPathSync(folder);
}

export async function stopRunningCopy(folder: string, log: InstallLog, when: WhenRunning): Promise<void> {
  if (!isRunningFrom(folder, log)) return;
  const title = log.app_name;
  if (when !== "refuse" && isOwnCopyAt(folder, title)) {
    let outcome = await stopApp(title);
    if (outcome === "refused" && when === "force") outcome = await stopApp(title, { force: true });
    const deadline = Date.now() + (outcome === "refused" ? 0 : EXIT_LIMIT_MS);
    while (isRunningFrom(folder, log) && Date.now() < deadline) {
      await sleep(POLL_MS);
    }
  }
  // Another user's copy keeps its own file open, and so goes on as the version that it is.
  if (when === "force" || !isRunningFrom(folder, log)) return;
  throw new AppIsRunning(`${title} is running from ${folder}`, {
    fix: "Close it and try again. --force ends it, and loses what is unsaved.",
  });
}
