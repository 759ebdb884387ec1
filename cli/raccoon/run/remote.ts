import { relative } from "node:path";
import { printWarning, UserError } from "../../../host/base/errors.ts";
import type { Project } from "../../../robot/config/types.ts";
import { connectedRobot } from "../../../robot/link/robots.ts";
import { Session } from "../../../robot/link/session.ts";
import type { RunRequest } from "./request.ts";

/** Runs on the connected robot. ssh logs in, and the robot gets ready, while the missions are built here. */
export async function runRemote(request: RunRequest): Promise<number> {
  const robot = connectedRobot(request.project.connection);
  const abandoned = new AbortController();
  const opening = Session.open(robot, { signal: abandoned.signal, warmsUp: true });
  opening.catch(() => {});
  try {
    return await runOver(opening, request);
  } finally {
    abandoned.abort();
  }
}

async function runOver(opening: Promise<Session>, { project, flags, options }: RunRequest): Promise<number> {
  const { root, config: { name } } = project;
  const linked = { ...project, name };
  const build = async (project: Project) => {
    const { prepareProgram } = await import("../../../robot/project/prepare.ts");
    return (await prepareProgram(project, flags, options)).program.data;
  };
  let program = options.sync ? await build(project) : undefined;
  const [{ checkpoint, openSession }, { syncOrRefuse }, { followRemote }, { relocated }, { bundleKeyOf }] =
    await Promise.all([
      import("../link/open.ts"),
      import("../link/sync.ts"),
      import("../link/follow_remote.ts"),
      import("../../../robot/link/remote_run.ts"),
      import("../../../robot/link/stored_bundle.ts"),
    ]);
  await checkpoint(linked, "before-run");
  warnOfOutsideFiles(project);

  using session = await openSession(connectedRobot(project.connection), opening);
  await refuseSecondRun(session);
  const synced = await syncOrRefuse(session, linked, { direction: options.sync ? "push" : "measured" });
  const { folder, plan } = synced;
  if (!options.sync && !folder.exists) {
    throw new UserError(`${name} is not on the robot yet`, { fix: "Leave out --no-sync." });
  }
  // The match must use what has just come back from the robot.
  if (program && plan.laptopChanges.some(({ edited }) => edited)) {
    program = await build(await (await import("../../../robot/project/open.ts")).openProject(root));
  }
  const order = {
    ...program && { program: relocated(program, folder.root), bundleKey: bundleKeyOf(root) },
    flags,
    record: options.record,
    seed: options.seed,
    services: project.services,
  };
  return await followRemote(options, {
    session,
    project,
    home: { project: linked, robotRoot: folder.root, synced },
    begin: (chunks) => session.call("start", { ...order, chunks }),
  });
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
