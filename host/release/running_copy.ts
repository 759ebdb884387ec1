// A running app holds a shared lock on its own file. That shows whoever runs it, and never mistakes an app
// in a folder of a similar name.
import { join } from "node:path";
import { statOrNull } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import { readHostAddress } from "../desktop/instance.ts";
import { stopApp } from "../desktop/launch.ts";
import type { InstallLog } from "./install_log.ts";

/** What to do about a running copy: refuse, ask its screens to close, or end it whatever they say. */
export type WhenRunning = "refuse" | "ask" | "force";

const EXIT_LIMIT_MS = 5000;
const POLL_MS = 25;

export class AppIsRunning extends UserError {}

export function isRunningFrom(folder: string, { files }: InstallLog): boolean {
  const path = join(folder, files[0]?.path ?? "");
  if (!statOrNull(path)?.isFile) return false;
  using file = Deno.openSync(path);
  return !file.tryLockSync(true);
}

export async function stopRunningCopy(folder: string, log: InstallLog, when: WhenRunning): Promise<void> {
  if (!isRunningFrom(folder, log)) return;
  const title = log.app_name;
  const isReachable = () => readHostAddress(title)?.folder === Deno.realPathSync(folder);
  if (when !== "refuse" && isReachable()) {
    let outcome = await stopApp(title);
    if (outcome === "refused" && when === "force") outcome = await stopApp(title, { force: true });
    const deadline = Date.now() + (outcome === "refused" ? 0 : EXIT_LIMIT_MS);
    while (isRunningFrom(folder, log) && Date.now() < deadline) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }
  // Another user's copy keeps its own file open, and so goes on as the version that it is.
  if (when === "force" || !isRunningFrom(folder, log)) return;
  throw new AppIsRunning(`${title} is running from ${folder}`, {
    fix: "Close it and try again. --force ends it, and loses what is unsaved.",
  });
}
