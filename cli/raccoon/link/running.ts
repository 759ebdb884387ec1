// `raccoon attach` and `raccoon stop`. Neither may depend on the state of the project's files.
import { join } from "node:path";
import { UserError } from "../../../host/base/errors.ts";
import { onSignals } from "../../../host/base/signals.ts";
import { RunRelay } from "../../../robot/link/agent/run_relay.ts";
import { robotOfRun } from "../../../robot/link/choose_robot.ts";
import { stopRobot } from "../../../robot/link/emergency_stop.ts";
import type { StopAnswer } from "../../../robot/link/protocol.ts";
import { RemoteRun } from "../../../robot/link/remote_run.ts";
import { fetchRuns } from "../../../robot/link/run_folders.ts";
import { Session } from "../../../robot/link/session.ts";
import { openOnRobot } from "../../../robot/link/sync/sync.ts";
import { openProject } from "../../../robot/project/open.ts";
import { attachToRun } from "../../../robot/onboard/supervisor/client.ts";
import { REPORT_FILE } from "../../../robot/record/run_store.ts";
import { followRun } from "../run/follow.ts";
import { printReport } from "../run/output.ts";
import {
  CONFIRMED,
  fetchResults,
  type Followed,
  followRemote,
  sayLinkIsDown,
  STOP_SIGNALS,
  UNCONFIRMED,
} from "./follow_remote.ts";
import { linkedProjectOrNull } from "./open.ts";
import { bringBack } from "./sync.ts";

interface AttachFlags {
  local?: boolean;
  json?: boolean;
  screen?: boolean;
  ui?: boolean;
}

class NoRunError extends UserError {
  constructor() {
    super("No run is under way", {
      fix: "Start one with `raccoon run`. `raccoon logs` lists the past ones.",
    });
  }
}

export async function attach(options: AttachFlags): Promise<number> {
  const project = options.ui ? await openProject() : undefined;
  const robot = await robotOfRun(options);
  if (!robot) {
    return await followRun(options, project, async (listener) => {
      const handle = await attachToRun(listener);
      if (!handle) throw new NoRunError();
      const stop = async (): Promise<void> => console.error(await handle.stop() ? CONFIRMED : UNCONFIRMED);
      const signals = onSignals(STOP_SIGNALS, stop);
      return { ...handle, report: handle.report.finally(signals[Symbol.dispose]) };
    });
  }
  using session = await Session.open(robot);
  const home = await homeOf(session);
  const begin = async (chunks: boolean): Promise<void> => {
    if (!await session.call("attach", chunks)) throw new NoRunError();
  };
  try {
    return await followRemote(options, { session, home, project, begin });
  } catch (error) {
    const report = error instanceof NoRunError && home && await missedReport(session, home);
    if (!report) throw error;
    console.error("The run has ended meanwhile.");
    return printReport(report, options);
  }
}

/** Fetches what the last run has left, and gives its report unless the laptop had that already. */
async function missedReport(session: Session, { project }: NonNullable<Followed["home"]>) {
  await bringBack(session, project);
  const [run] = await fetchRuns(session, project.root, { count: 1, withRecording: true });
  return run?.hasJustEnded &&
    JSON.parse(Deno.readTextFileSync(join(project.root, run.folder, REPORT_FILE)));
}

export async function stop(options: { local?: boolean }): Promise<number> {
  const robot = await robotOfRun(options);
  if (!robot) return announce(await new RunRelay(() => Promise.resolve()).stop());
  using session = await Session.open(robot, { acceptsAnyVersion: true });
  const run = new RemoteRun(session, () => {});
  const answer = await stopRobot(session, sayLinkIsDown).catch((error) => {
    console.error(UNCONFIRMED);
    throw error;
  });
  const status = announce(answer);
  const report = answer.hasReport && await run.report.catch(() => null);
  if (report) await fetchResults({ session, home: await homeOf(session) }, run, report);
  return status;
}

function announce({ wasRunning, isConfirmed }: StopAnswer): number {
  if (!wasRunning) console.log(`No run was under way.${isConfirmed ? " Motors and servos are off." : ""}`);
  else if (isConfirmed) console.log(CONFIRMED);
  else console.error(UNCONFIRMED);
  return wasRunning && !isConfirmed ? 1 : 0;
}

async function homeOf(session: Session): Promise<Followed["home"]> {
  try {
    const project = await linkedProjectOrNull();
    const folder = project && await openOnRobot(session, project);
    return folder?.exists ? { project: project!, robotRoot: folder.root } : undefined;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
