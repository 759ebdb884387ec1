// How commands find the robot and get a session with it.
import { printWarning } from "../../../host/base/errors.ts";
import { projectRootOrNull } from "../../../robot/config/project_root.ts";
import { ownHello } from "../../../robot/link/identity.ts";
import type { InstallOptions } from "../../../robot/link/install.ts";
import type { RobotAddress } from "../../../robot/link/robots.ts";
import { Session, WrongDenkitError } from "../../../robot/link/session.ts";
import type { LinkedProject } from "../../../robot/link/sync/types.ts";

/** Null outside a project. */
export async function linkedProjectOrNull(root = projectRootOrNull()): Promise<LinkedProject | null> {
  return root === null ? null : (await import("../../../robot/link/project_link.ts")).readLinkedProject(root);
}

/** A session, for which Denkit is first installed if the robot lacks it or has another version. */
export async function openSession(robot: RobotAddress, opening = Session.open(robot)): Promise<Session> {
  const session = await opening.catch(async (error) => {
    if (!(error instanceof WrongDenkitError)) throw error;
    console.error(`${error.message}.`);
    await install(robot, { force: true });
    return await Session.open(robot);
  });
  const [own, { target, buildId }] = [ownHello(), session.hello];
  if (own.target === target && own.buildId && own.buildId !== buildId) {
    printWarning({ message: "The robot has another build of Denkit", fix: "Run `raccoon connect`." });
  }
  return session;
}

export async function install(
  robot: RobotAddress,
  options: Omit<InstallOptions, "onProgress">,
): Promise<boolean> {
  const isTerminal = Deno.stderr.isTerminal();
  let shown = "";
  const onProgress = (text: string, share?: number): void => {
    const line = isTerminal && share !== undefined ? `${text}: ${Math.floor(share * 100)} %` : text;
    if (line === shown) return;
    console.error(isTerminal && shown.startsWith(text) ? `\x1b[A${line}` : line);
    shown = line;
  };
  return await (await import("../../../robot/link/install.ts")).installOnRobot(robot, {
    ...options,
    onProgress,
  });
}

/** Takes the git checkpoint that a project asks for. */
export async function checkpoint({ root, autoCheckpoints }: LinkedProject, label: string): Promise<void> {
  if (autoCheckpoints) {
    (await import("../../../robot/project/edit/checkpoints.ts")).takeCheckpoint(root, label);
  }
}
