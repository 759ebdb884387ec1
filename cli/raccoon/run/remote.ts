import { connectedRobot } from "../../../robot/link/robots.ts";
import { Session } from "../../../robot/link/session.ts";
import type { RunRequest } from "./request.ts";

/** Runs on the connected robot. ssh logs in, and the robot gets ready, while the missions are built here. */
export async function runRemote({ project, flags, options }: RunRequest): Promise<number> {
  const robot = connectedRobot(project.connection);
  using cleanUp = new DisposableStack();
  const { signal } = cleanUp.adopt(new AbortController(), (abandoned) => abandoned.abort());
  const opening = Session.open(robot, { signal, warmsUp: true });
  opening.catch(() => {});
  const [{ prepareRemoteStart }, { openSession }, { syncOrRefuse }, { followRemote }] = await Promise.all([
    import("../../../robot/link/remote_start.ts"),
    import("../link/open.ts"),
    import("../link/sync.ts"),
    import("../link/follow_remote.ts"),
  ]);
  const { session, synced, order } = await prepareRemoteStart(project, flags, options, {
    open: async () => cleanUp.use(await openSession(robot, opening)),
    sync: syncOrRefuse,
  });
  return await followRemote(options, {
    session,
    project,
    home: { project: { ...project, name: project.config.name }, robotRoot: synced.folder.root, synced },
    begin: (chunks) => session.call("start", { ...order, chunks }),
  });
}
