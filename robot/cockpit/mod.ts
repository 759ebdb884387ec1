// The three ways into the cockpit.
import { basename, join } from "node:path";
import { describeError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import type { Project } from "../config/types.ts";
import { type MissionStart, RECORDING_FILE } from "../record/recording/format.ts";
import { openProject } from "../project/open.ts";
import { loadRecording } from "../record/run_files.ts";
import type { RunFlags } from "../runtime/robot.ts";
import type { SeedResult } from "../run/sweep/seed_runner.ts";
import { RunStore } from "../record/run_store.ts";
import { Cockpit, type RobotControls, type SimulatorOptions } from "./cockpit.ts";
import { type CockpitWindowOptions, showCockpit, untilClosed } from "./window.ts";

export interface LiveCockpit {
  /** Takes the recording's next bytes. */
  push(bytes: Uint8Array): void;
  /** Says that the run is over, and resolves when the user has closed the window or pressed Ctrl+C. */
  finish(): Promise<void>;
  /** Closes the window now. */
  close(): Promise<void>;
}

/** For `raccoon run --sim --ui`, after its run or its sweep. It resolves when the cockpit has closed. */
export async function openSimulatorCockpit(
  { project, flags, options }: {
    project: Project;
    flags: RunFlags;
    options: SimulatorOptions & { screen?: boolean };
  },
  { from }: { from?: MissionStart },
  sweep?: SeedResult[],
): Promise<void> {
  const cockpit = new Cockpit(project, flags, options, from);
  // The command has saved this run already. Making it again warms the simulator up for the first edit.
  cockpit.simulate({}, { isAttended: options.screen, isSaved: options.screen === true });
  if (sweep) cockpit.showSweep(sweep);
  await untilClosed(await showCockpit(cockpit));
}

/** For `raccoon web`. Without a run, it begins with the newest that has a recording. */
export async function openPastRuns(run: string | undefined, options: CockpitWindowOptions): Promise<void> {
  const project = await openProject();
  const store = new RunStore(project.root);
  const folder = run === undefined
    ? store.list().find(({ folder }) => statOrNull(join(folder, RECORDING_FILE)))
      ?.folder
    : store.findFolder(run);
  const cockpit = new Cockpit(project);
  try {
    if (folder) cockpit.showFolder(folder, loadRecording(folder));
  } catch (error) {
    if (run !== undefined) throw error;
    console.error(`Cannot show ${basename(folder!)}. ${describeError(error)}`);
  }
  await untilClosed(await showCockpit(cockpit, options));
}

/** For `raccoon run --ui` on a robot. Closing the window leaves the robot running. */
export async function openLiveCockpit(project: Project, controls: RobotControls): Promise<LiveCockpit> {
  const cockpit = new Cockpit(project);
  const run = cockpit.followRobot(controls);
  const host = await showCockpit(cockpit);
  // A browser that fails must not end the process that attends the robot. `finish` reports it.
  const closed = host.closed.catch(() => {});
  return {
    push: run.push,
    finish() {
      run.end();
      return untilClosed(host);
    },
    close() {
      host.stop();
      return closed;
    },
  };
}
