// Syncs, and tells the user what came of it.
import { join } from "node:path";
import { printWarning, type Problem, UserErrors } from "../../../host/base/errors.ts";
import { findProjectRoot } from "../../../robot/config/project_root.ts";
import { connectedRobot } from "../../../robot/link/robots.ts";
import type { Session } from "../../../robot/link/session.ts";
import { replacedCopy } from "../../../robot/link/sync/paths.ts";
import type { SyncOptions, SyncPlan } from "../../../robot/link/sync/plan.ts";
import { syncProject, type SyncResult } from "../../../robot/link/sync/sync.ts";
import type { Conflict, LinkedProject, Side } from "../../../robot/link/sync/types.ts";
import { changedLines } from "../../../robot/project/edit/changed_lines.ts";
import { printUndoHint } from "../../undo.ts";
import { counted } from "../terminal.ts";
import { checkpoint, linkedProjectOrNull, openSession } from "./open.ts";

const MOST_LISTED = 10;
const RESOLVE =
  "Choose with `raccoon sync --keep laptop` or `raccoon sync --keep robot`, or make the two agree.";

interface SyncFlags {
  pull?: boolean;
  keep?: Side;
  delete?: boolean;
  takeOver?: boolean;
  dryRun?: boolean;
  verbose?: boolean;
}

export async function syncCommand({ pull, keep, dryRun, verbose, ...flags }: SyncFlags): Promise<void> {
  const project = (await linkedProjectOrNull(findProjectRoot()))!;
  using session = await openSession(connectedRobot(project.connection));
  if (!dryRun) await checkpoint(project, "before-sync");
  const direction = pull ? "pull" : "push";
  const options = {
    direction,
    keep,
    dryRun,
    keepsDeleted: flags.delete === false,
    takesOver: flags.takeOver,
  } as const;
  const { plan, links } = await syncOrRefuse(session, project, options);
  if (verbose || dryRun) {
    for (const { path, version } of plan.robotChanges) {
      console.log(`${version ? "send  " : "delete"}  ${path}`);
    }
    for (const { path } of plan.laptopChanges) console.log(`fetch   ${path}`);
  }
  if (links.length > 0) console.error(`Symbolic links are not synced: ${listed(links)}`);
  if (plan.onlyOnRobot.length > 0) {
    console.error(`Only on the robot, for \`raccoon sync --pull\`: ${listed(plan.onlyOnRobot)}`);
  }
  console.log(`${summaryOf(plan)}${dryRun ? " This was a dry run: nothing was changed." : ""}`);
  await printUndoHint("raccoon");
  if (plan.calibrationConflict?.hasChangedOnBothSides) Deno.exitCode = 1;
}

export function summaryOf({ robotChanges, laptopChanges, isPush }: SyncPlan): string {
  const deleted = robotChanges.filter(({ version }) => version === null).length;
  const parts = fileCounts([
    [robotChanges.length - deleted, "sent"],
    [deleted, "deleted on the robot"],
    [laptopChanges.length, "fetched"],
  ]);
  return parts.length > 0 ? `${parts.join(", ")}.` : isPush ? "Nothing to send." : "Nothing to fetch.";
}

/** Such as "2 files sent", for each count that is not 0. */
export function fileCounts(counts: [count: number, what: string][]): string[] {
  return counts.filter(([count]) => count > 0).map(([count, what]) => `${counted(count, "file")} ${what}`);
}

/** Throws the conflicts, if there are any. */
export async function syncOrRefuse(
  session: Session,
  project: LinkedProject,
  options: SyncOptions,
): Promise<SyncResult> {
  const result = await syncProject(session, project, options);
  const { folder, plan } = result;
  if (folder.twin && !folder.exists) {
    printWarning({
      message:
        `"${folder.twin}" on the robot has the same uuid, so "${project.name}" gets a folder of its own`,
      fix: "If this is that project renamed, run `raccoon sync --take-over` to go on with its calibration.",
    });
  }
  printNews(project.root, plan);
  if (plan.changedOnRobot.length > 0) {
    printWarning({
      message: `Changed on the robot, and left as it is on both sides: ${listed(plan.changedOnRobot)}`,
      fix: "Fetch that with `raccoon sync --pull`, or undo it with `raccoon sync --keep laptop`.",
    });
  }
  if (plan.conflicts.length === 0) return result;
  const problems = plan.conflicts.map((conflict) => problemOf(project.root, conflict));
  throw new UserErrors([...problems, {
    message: "Nothing was sent, and both versions are kept.",
    fix: RESOLVE,
  }]);
}

/** After the robot has done something: fetches what it measured, and the files it made that were not `before`. */
export async function bringBack(
  session: Session,
  project: LinkedProject,
  before?: SyncResult,
): Promise<void> {
  const wantsNewFile = (path: string): boolean => before !== undefined && !before.robotPaths.has(path);
  const { plan } = await syncProject(session, project, { direction: "measured", wantsNewFile });
  printNews(project.root, plan, before?.plan);
  for (const conflict of plan.conflicts) printWarning({ ...problemOf(project.root, conflict), fix: RESOLVE });
  const changed = plan.changedOnRobot.filter((path) => !before?.plan.changedOnRobot.includes(path));
  if (changed.length > 0) {
    console.error(`Changed on the robot, for \`raccoon sync --pull\`: ${listed(changed)}`);
  }
}

function printNews(root: string, plan: SyncPlan, earlier?: SyncPlan): void {
  const { laptopChanges, replacedValues, calibrationConflict, options: { dryRun, direction } } = plan;
  for (const { path, edited } of laptopChanges) {
    if (edited) {
      console.error(
        [`Measured on the robot: ${path}`, ...changedLines(edited.oldText, edited.text)].join("\n  "),
      );
    }
  }
  const fetched = laptopChanges.filter(({ edited }) => !edited).map(({ path }) => path);
  if (fetched.length > 0 && !dryRun && direction !== "pull") {
    console.error(`From the robot: ${listed(fetched)}`);
  }
  for (const [side, changes] of [["laptop", laptopChanges], ["robot", plan.robotChanges]] as const) {
    for (const change of dryRun ? [] : changes.filter(({ keepsCopy, expected }) => keepsCopy && expected)) {
      console.error(
        `The ${side}'s earlier ${change.path} is kept there, as ${
          replacedCopy(".", change).replaceAll("\\", "/")
        }`,
      );
    }
  }
  for (const value of replacedValues) console.error(`The laptop's value replaces a measured one in ${value}`);
  if (
    calibrationConflict && `${calibrationConflict.details}` !== `${earlier?.calibrationConflict?.details}`
  ) {
    printWarning({
      ...problemOf(root, calibrationConflict),
      fix: `The robot goes on with its own. ${RESOLVE}`,
    });
  }
}

function problemOf(root: string, { path, details }: Conflict): Problem {
  return {
    message: "The laptop's version is in conflict with the robot's",
    at: { file: join(root, path) },
    why: listed(details, "\n       "),
  };
}

function listed(items: string[], separator = ", "): string {
  const more = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [...items.slice(0, MOST_LISTED), ...more].join(separator).replace(/[^\P{Cc}\n]/gu, "?");
}
