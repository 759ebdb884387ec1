import { connectedRobotOrNull, labelOf } from "../../../robot/link/robots.ts";
import { Session } from "../../../robot/link/session.ts";
import { syncProject } from "../../../robot/link/sync/sync.ts";
import { linkedProjectOrNull } from "./open.ts";
import { fileCounts } from "./sync.ts";

export async function printStatus(): Promise<void> {
  const show = (label: string, text: string): void => console.log(`${`${label}:`.padEnd(9)}${text}`);
  const project = await linkedProjectOrNull();
  const robot = connectedRobotOrNull(project?.connection ?? null);
  if (project) show("Project", project.name);
  if (!robot) return show("Robot", "none. Connect one with `raccoon connect ADDRESS`.");
  show("Robot", labelOf(robot));
  using session = await Session.open(robot);
  const { hostname, denkitVersion, target } = session.hello;
  show("Denkit", `${denkitVersion} for ${target}, on ${hostname}`);
  const run = await session.call("activeRun");
  show("Run", run ? `${run.name} is running` : "none");
  if (!project) return;

  const { folder, plan } = await syncProject(session, project, { direction: "push", dryRun: true });
  show("Folder", folder.root);
  const pending = fileCounts([
    [plan.robotChanges.length, "to send"],
    [plan.laptopChanges.length, "with measurements to fetch"],
    [plan.conflicts.length + (plan.calibrationConflict ? 1 : 0), "in conflict"],
    [plan.changedOnRobot.length + plan.onlyOnRobot.length, "made or changed on the robot"],
  ]);
  show("Files", pending.length > 0 ? `${pending.join(", ")}. See \`raccoon sync --dry-run\`.` : "in sync");
}
