import { join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { describeError, messageOf, UserError } from "../base/errors.ts";
import { discard, statOrNull } from "../base/files.ts";
import { END_SIGNALS, onSignals } from "../base/signals.ts";
import { sleep } from "../base/time.ts";
import type { App } from "./app.ts";
import { appFolders, instanceOf } from "./app_folders.ts";
import { startDetached } from "./detached.ts";
import type { HostOptions } from "./host.ts";
import { askHost, claimInstance, isHostRunning, readHostAddress } from "./instance.ts";
import type { OpenRequest } from "./protocol.ts";

export interface LaunchOptions {
  screen?: string;
  args?: string[];
  /** Return once the app shows, and leave the host running. It starts `app.command` to do so. */
  background?: boolean;
}

/** Tells a background host what to open, and where to report how its start went. */
const HANDOVER_VARIABLE = "DENKIT_VIS_HANDOVER";
const POLL_MS = 25;
const WAIT_LIMIT_MS = 30_000;

interface Handover {
  request: OpenRequest;
  reportFile: string;
}

interface StartReport {
  shownUrl?: string;
  error?: string;
}

/**
 * Opens a screen in the app's host, and starts the host if there is none. Where no window can open, it prints
 * the address. A process that becomes the host exits with it.
 */
export async function launchApp(
  app: App,
  { screen, args = [], background }: LaunchOptions = {},
): Promise<void> {
  const handover: Handover | null = JSON.parse(Deno.env.get(HANDOVER_VARIABLE) ?? "null");
  Deno.env.delete(HANDOVER_VARIABLE);
  const request: OpenRequest = handover?.request ?? { action: "open", screen, args };
  let hasReported = false;
  function report(outcome: StartReport): void {
    if (hasReported) return;
    hasReported = true;
    if (handover) {
      writeFileAtomic(handover.reportFile, JSON.stringify(outcome), { mode: 0o600, durable: false });
    } else if (outcome.shownUrl) console.log(outcome.shownUrl);
  }

  try {
    for (const deadline = Date.now() + WAIT_LIMIT_MS; Date.now() < deadline; await sleep(POLL_MS)) {
      const forwarded = await forward(app, request);
      if (forwarded) return report(forwarded);
      if (background && !handover) {
        if (!isHostRunning(instanceOf(app))) return report(await startInBackground(app, request));
        continue;
      }
      const lock = claimInstance(instanceOf(app));
      if (!lock) continue;
      // In the background, this process's output is the log itself.
      await runAsHost(app, { request, lock, echoes: handover ? "nothing" : undefined }, report);
      await app.updates?.afterExit();
      Deno.exit(0);
    }
    throw new UserError(`${app.registry.title} is running, but does not answer`, {
      fix: `End it with \`${app.stopCommand ?? "vis stop"} --force\`, then start it again.`,
    });
  } catch (error) {
    if (handover) report({ error: describeError(error) });
    throw error;
  }
}

async function forward(app: App, request: OpenRequest): Promise<StartReport | undefined> {
  const address = readHostAddress(instanceOf(app));
  if (address && address.folder !== app.folder) {
    throw new UserError(`Another copy of ${app.registry.title} is running, from ${address.folder}`, {
      why: "Copies with one title share their data, so only one runs at a time.",
      fix: `Close its windows, or run \`${app.stopCommand ?? "vis stop"}\`.`,
    });
  }
  if (address && app.inspectPort !== undefined) {
    throw new UserError(`${app.registry.title} is running already, without a debugger's port`, {
      fix: `End it with \`${app.stopCommand ?? "vis stop"}\`, then start it again.`,
    });
  }
  return address && await askHost(address, request) ? { shownUrl: address.shownUrl } : undefined;
}

async function runAsHost(
  app: App,
  options: HostOptions,
  report: (start: StartReport) => void,
) {
  const { Host } = await import("./host.ts");
  const host = new Host(app, options);
  onSignals(END_SIGNALS, () => host.stop());
  // A slip of ours must not take unsaved work along.
  function survive(event: Event, error: unknown): void {
    event.preventDefault();
    host.log.error(describeError(error));
    host.showProblem({ message: messageOf(error) });
  }
  addEventListener("unhandledrejection", (event) => survive(event, event.reason));
  addEventListener("error", (event) => survive(event, event.error));
  await Promise.race([host.shown, host.closed]);
  report({ shownUrl: host.shownUrl });
  await host.closed;
}

async function startInBackground(app: App, request: OpenRequest): Promise<StartReport> {
  const { root, logFile } = appFolders(instanceOf(app));
  Deno.mkdirSync(root, { recursive: true, mode: 0o700 });
  const handover: Handover = { request, reportFile: join(root, `start-${crypto.randomUUID()}.json`) };
  const env = { [HANDOVER_VARIABLE]: JSON.stringify(handover), NO_COLOR: "1" };
  let hasEnded = false;
  await startDetached(app.command!, { cwd: app.folder, env, logFile, onEnd: () => hasEnded = true });
  while (!hasEnded && !statOrNull(handover.reportFile)) await sleep(POLL_MS);
  if (!statOrNull(handover.reportFile)) {
    throw new UserError(`${app.registry.title} ended as it started`, { fix: `Read ${logFile}.` });
  }
  const report: StartReport = JSON.parse(Deno.readTextFileSync(handover.reportFile));
  discard(handover.reportFile);
  if (report.error) throw new UserError(report.error);
  return report;
}

/** Asks the app's screens to close and waits for the host to end. With `force` they are not asked. */
export async function stopApp(
  instance: string,
  { force = false } = {},
): Promise<"stopped" | "refused" | "none"> {
  if (!isHostRunning(instance)) return "none";
  let isStopping = false;
  for (const deadline = Date.now() + WAIT_LIMIT_MS; isHostRunning(instance); await sleep(POLL_MS)) {
    if (Date.now() > deadline) return "refused";
    const address = isStopping ? undefined : readHostAddress(instance);
    if (!address) continue;
    const answer = await askHost(address, { action: "quit", force });
    if (answer === false) return "refused";
    isStopping = answer === true;
    // A host that hangs hears nothing. It holds the lock, so the id is still its own.
    if (!isStopping && force && readHostAddress(instance)?.pid === address.pid) {
      Deno.kill(address.pid, "SIGKILL");
    }
  }
  return "stopped";
}
