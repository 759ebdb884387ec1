// What happens between `raccoon run` on the laptop and the order to start, and in which order.
import { relative } from "node:path";
import { printWarning, UserError } from "../../host/base/errors.ts";
import type { Project } from "../config/types.ts";
import { takeCheckpoint } from "../project/edit/checkpoints.ts";
import { openProject } from "../project/open.ts";
import { prepareProgram } from "../project/prepare.ts";
import { readStoredBundle } from "../project/stored_bundle.ts";
import type { RunFlags } from "../runtime/robot.ts";
import type { StartRequest } from "./protocol.ts";
import { relocated } from "./remote_run.ts";
import type { Session } from "./session.ts";
import type { syncProject, SyncResult } from "./sync/sync.ts";

export interface RemoteOptions {
  codegen: boolean;
  /** False runs the files that the robot has. */
  sync: boolean;
  record: boolean;
  seed?: number;
}

/** The steps that talk to the user. */
export interface RemoteLink {
  /** Whoever gives the session also closes it. */
  open(): Promise<Session>;
  /** It throws if there are conflicts. */
  sync: typeof syncProject;
}

/** Builds first, so that a mistake stops the command before anything is sent. */
export async function prepareRemoteStart(
  project: Project,
  flags: RunFlags,
  options: RemoteOptions,
  link: RemoteLink,
): Promise<{ session: Session; synced: SyncResult; order: Omit<StartRequest, "chunks"> }> {
  const { root, services, config: { name } } = project;
  const build = async (project: Project) => (await prepareProgram(project, flags, options)).program.data;
  let program = options.sync ? await build(project) : undefined;
  if (project.autoCheckpoints) takeCheckpoint(root, "before-run");
  warnOfOutsideFiles(project);
  const session = await link.open();
  await refuseSecondRun(session);
  const synced = await link.sync(session, { ...project, name }, {
    direction: options.sync ? "push" : "measured",
  });
  if (!options.sync && !synced.folder.exists) {
    throw new UserError(`${name} is not on the robot yet`, { fix: "Leave out --no-sync." });
  }
  // The match must use what has just come back from the robot.
  if (program && synced.plan.laptopChanges.some(({ edited }) => edited)) {
    program = await build(await openProject(root));
  }
  const sent = program &&
    { program: relocated(program, synced.folder.root), bundleKey: readStoredBundle(root).key };
  return { session, synced, order: { ...sent, flags, record: options.record, seed: options.seed, services } };
}

async function refuseSecondRun(session: Session): Promise<void> {
  const run = await session.call("activeRun");
  if (!run) return;
  throw new UserError(`The robot is already running ${run.name}`, {
    fix: "Follow that run with `raccoon attach`, or end it with `raccoon stop`.",
  });
}

function warnOfOutsideFiles({ root, files }: Project): void {
  for (const file of files.filter((file) => /^\.\.[\\/]/.test(relative(root, file)))) {
    printWarning({
      message: "This file is outside the project, so the robot cannot store measured values",
      at: { file },
      fix: "Move it into the project's folder.",
    });
  }
}
