// The page's data, and its line to the installer.
import { signal } from "@preact/signals";
import type { Problem } from "../../host/base/errors.ts";
import type {
  InstallerCalls,
  InstallerData,
  InstallProgress,
  Outcome,
} from "../../host/release/installer_protocol.ts";
import { desktop } from "../desktop/state.ts";
import { connectLive } from "../live.ts";
import { choose } from "../widgets/confirm.tsx";

export const data: InstallerData = JSON.parse(document.getElementById("page-data")!.textContent!);
export const mode = signal(data.mode);
/** As typed. */
export const folder = signal(data.folder);
export const progress = signal<InstallProgress | undefined>(undefined);
export const hasEnded = signal(false);

const link = connectLive({ progress: (now: InstallProgress) => void (progress.value = now) });
// The host's folder dialog makes its calls through this.
desktop.link.resolve(link);
link.then((peer) => peer.closed).catch(() => {}).then(() => hasEnded.value = true);

export async function call<Name extends keyof InstallerCalls>(
  name: Name,
  ...args: Parameters<InstallerCalls[Name]>
): Promise<Awaited<ReturnType<InstallerCalls[Name]>>> {
  return await (await link).call<ReturnType<InstallerCalls[Name]>>(name, ...args);
}

/** Tries a change. If the app is running it offers to close it, and then to end it whatever is unsaved. */
export async function despiteRunningCopy<Result>(
  change: (whenRunning: "refuse" | "ask" | "force") => Promise<Outcome<Result>>,
): Promise<{ result: Result } | { problem: Problem }> {
  const offers = [
    ["ask", `${data.title} is running. Close it and go on?`, "Close it"],
    ["force", `${data.title} has not closed, and may have unsaved work. End it and lose that?`, "End it"],
  ] as const;
  let outcome = await change("refuse");
  for (const [whenRunning, message, label] of offers) {
    if ("result" in outcome || !outcome.isRunning) return outcome;
    // Enter and Escape both mean Cancel, since the other answer may lose work.
    const isAgreed = await choose({ title: data.title, message, dismissed: false }, [["Cancel", false], [
      label,
      true,
    ]]);
    if (!isAgreed) return { problem: { message: outcome.problem.message, fix: "Close it, and try again." } };
    outcome = await change(whenRunning);
  }
  return outcome;
}
