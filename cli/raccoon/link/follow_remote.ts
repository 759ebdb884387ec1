// Follows a run on the robot: Ctrl+C stops it, and afterwards its folder and measurements come back.
import { basename } from "node:path";
import { describeError, printWarning, UserError, UserErrors } from "../../../host/base/errors.ts";
import { onSignals } from "../../../host/base/signals.ts";
import { within } from "../../../host/base/time.ts";
import type { Project } from "../../../robot/config/types.ts";
import { RemoteRun } from "../../../robot/link/remote_run.ts";
import { fetchRuns } from "../../../robot/link/run_folders.ts";
import { LinkLostError, type Session } from "../../../robot/link/session.ts";
import type { SyncResult } from "../../../robot/link/sync/sync.ts";
import type { LinkedProject } from "../../../robot/link/sync/types.ts";
import type { RunReport } from "../../../robot/runtime/report.ts";
import type { AttachOptions, RunHandle } from "../../../robot/onboard/supervisor/protocol.ts";
import { followRun } from "../run/follow.ts";
import type { RunOptions } from "../run/request.ts";
import { bringBack } from "./sync.ts";

/** With Ctrl+Z and Ctrl+\, since whoever presses them does not want the robot to drive on unseen. */
export const STOP_SIGNALS: Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGTERM", "SIGTSTP", "SIGQUIT"];
const REASSURE_AFTER_MS = 500;
/** A wrapper such as `deno task` passes Ctrl+C on, so one press can arrive twice. */
const SAME_PRESS_MS = 1000;

export const CONFIRMED = "The robot has stopped: its motors and servos are off.";
export const UNCONFIRMED = "The robot has NOT confirmed, and may still be moving. Switch it off by hand.";

export interface Followed {
  session: Session;
  /** The project here and its folder on the robot. Without it, nothing is fetched. */
  home?: { project: LinkedProject; robotRoot: string; synced?: SyncResult };
  project?: Project;
  /** Has the agent start the run or attach to it. */
  begin(chunks: boolean): Promise<void>;
}

export async function followRemote(
  options: Pick<RunOptions, "json" | "screen" | "ui">,
  followed: Followed,
): Promise<number> {
  return await followRun(options, followed.project, (listener: AttachOptions): RunHandle => {
    const run = new RemoteRun(followed.session, listener.onEvent);
    const stopper = new Stopper(run);
    const begun = followed.begin(listener.chunks ?? false).catch((error) => {
      // The order may have arrived although its answer did not.
      throw error instanceof LinkLostError ? run.lostError() : error;
    });
    const report = begun.then(() => run.report).then(
      async (report) => (await stopper.finish(), await fetchResults(followed, run, report)),
      async (error) => {
        const hasStopped = await stopper.finish();
        if (error instanceof UserErrors && run.root === undefined) {
          // What follows speaks of "this machine", and means the robot.
          throw new UserErrors([
            { message: "The robot has not started the run. It says:" },
            ...error.problems,
          ]);
        }
        if (!hasStopped || !(error instanceof LinkLostError)) throw error;
        throw new UserError(error.message, {
          fix: "`raccoon attach` fetches the report and what was measured.",
        });
      },
    );
    // followRun may open a window before it asks for the report.
    report.catch(() => {});
    return {
      report,
      sendScreenEvent: (event) => run.sendScreenEvent(event),
      stop: () => stopper.stop(),
      detach: () => run.detach(),
    };
  });
}

/** The run's own outcome stands, whatever goes wrong here. */
export async function fetchResults(
  { session, home }: Omit<Followed, "begin">,
  run: RemoteRun,
  report: RunReport,
) {
  let runFolder: string | null = null;
  if (!home || home.robotRoot !== run.root) return { ...report, runFolder };
  // The measurements come first: they matter most, and are the smallest.
  const fetches = [() => bringBack(session, home.project, home.synced), async () => {
    if (!report.runFolder) return;
    const options = { onlyName: basename(report.runFolder), withRecording: true };
    runFolder = (await fetchRuns(session, home.project.root, options))[0]?.folder ?? null;
  }];
  for (const fetch of fetches) {
    await fetch().catch((error) => {
      const why = error instanceof LinkLostError ? error.message : describeError(error);
      printWarning({
        message: "Some results are still only on the robot",
        why,
        fix: "Run `raccoon attach`.",
      });
    });
    if (!session.isOpen) break;
  }
  return { ...report, runFolder };
}

export function sayLinkIsDown(): void {
  console.error("The link is down. Trying a new one…");
}

/** Turns Ctrl+C into an order to stop, and reports only what the robot answers. */
class Stopper {
  #signals = onSignals(STOP_SIGNALS, () => this.#onSignal());
  #stopping: Promise<boolean> | undefined;
  #askedAtMs = 0;
  #isSettled = false;

  constructor(private run: RemoteRun) {}

  stop(): Promise<boolean> {
    return this.#stopping ??= this.#stop();
  }

  /** Whether a stop was asked for and confirmed. From here on, Ctrl+C ends this process as usual. */
  async finish(): Promise<boolean> {
    using _signals = this.#signals;
    return await this.#stopping ?? false;
  }

  #onSignal(): void {
    if (!this.#stopping) return void this.stop();
    if (performance.now() - this.#askedAtMs < SAME_PRESS_MS) return;
    if (!this.#isSettled) console.error(UNCONFIRMED);
    this.run.detach();
    Deno.exit(1);
  }

  async #stop(): Promise<boolean> {
    this.#askedAtMs = performance.now();
    const answer = this.run.stop(sayLinkIsDown);
    if (await within(REASSURE_AFTER_MS, answer) === undefined) {
      console.error("Waiting for the robot's answer…");
    }
    const isConfirmed = await answer;
    this.#isSettled = true;
    console.error(isConfirmed ? CONFIRMED : UNCONFIRMED);
    return isConfirmed;
  }
}
