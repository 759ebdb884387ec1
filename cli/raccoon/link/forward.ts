// Commands that need the Wombat are passed on to the connected robot.
import { describeError, UserError } from "../../../host/base/errors.ts";
import { writeAll } from "../../../host/base/files.ts";
import { shellQuote } from "../../../host/base/programs.ts";
import { onSignals } from "../../../host/base/signals.ts";
import {
  connectedRobot,
  connectedRobotOrNull,
  labelOf,
  type RobotAddress,
} from "../../../robot/link/robots.ts";
import { ReachError } from "../../../robot/link/reach.ts";
import { Session } from "../../../robot/link/session.ts";
import { ROBOT_BIN, runAtTerminal } from "../../../robot/link/ssh.ts";
import { openOnRobot } from "../../../robot/link/sync/sync.ts";
import { hasTerminal } from "../terminal.ts";
import { checkpoint, linkedProjectOrNull, openSession } from "./open.ts";
import { bringBack, syncOrRefuse } from "./sync.ts";

/** What the user typed from the command's name on, with --local. */
export function ownArgs(args: string[] = Deno.args): string[] {
  const words = args.slice(args.findIndex((word) => !/^(--as-denkit|raccoon)$/i.test(word)));
  return words.toSpliced(words.includes("--") ? words.indexOf("--") : words.length, 0, "--local");
}

/**
 * Runs `raccoon ...args` on the robot, and gives its exit status. Inside a project, `project: "sync"` first sends
 * the changes, runs it in the project's folder there, and afterwards fetches what it has measured.
 */
export async function forwardToRobot(args: string[], options: { project?: "sync" } = {}): Promise<number> {
  const linked = await linkedProjectOrNull();
  const robot = connectedRobot(linked?.connection ?? null);
  const project = options.project ? linked : null;
  using session = await openSession(robot);
  if (project) await checkpoint(project, `before-${args[0]}`);
  const synced = project && await syncOrRefuse(session, project, { direction: "push" });
  const command = `exec ${ROBOT_BIN}/denkit raccoon ${args.map(shellQuote).join(" ")}`;
  // Only ssh can give the robot a terminal.
  const status = hasTerminal() && Deno.stdout.isTerminal()
    ? await whileInterruptsPass(() => {}, () => runAtTerminal(robot, inFolder(synced?.folder.root, command)))
    : await execute(session, args);
  if (synced) await bringBack(session, project, synced);
  return status;
}

/** The connected robot's own checks. Where there is no robot, there is nothing to check. */
export async function doctorOnRobot(): Promise<number> {
  let robot: RobotAddress | null;
  try {
    robot = connectedRobotOrNull((await linkedProjectOrNull())?.connection ?? null);
  } catch (error) {
    // The laptop's checks have reported a project that cannot be read.
    if (error instanceof UserError) return 1;
    throw error;
  }
  if (!robot) return 0;
  console.log(`\nOn the robot ${labelOf(robot)}:`);
  try {
    using session = await Session.open(robot);
    return await execute(session, ["doctor", "--local", "--hardware"]);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    // A robot that is switched off is no fault.
    const isAway = error instanceof ReachError && error.kind === "unreachable";
    console.log(`${isAway ? "warning" : "failed "}  ${describeError(error)}`);
    return isAway ? 0 : 1;
  }
}

export async function openShell(words: string[]): Promise<number> {
  const project = await linkedProjectOrNull();
  const robot = connectedRobot(project?.connection ?? null);
  let folder: string | undefined;
  try {
    using session = project && await Session.open(robot);
    const found = session && await openOnRobot(session, project!);
    if (found?.exists) folder = found.root;
  } catch (error) {
    // A shell is how a broken installation gets mended, so only a robot that cannot be reached is an error.
    if (!(error instanceof UserError) || error instanceof ReachError) throw error;
  }
  const command = words.length > 0 ? words.map(shellQuote).join(" ") : '"${SHELL:-sh}"';
  return await runAtTerminal(robot, inFolder(folder, `PATH=${ROBOT_BIN}:$PATH; exec ${command}`));
}

function inFolder(folder: string | undefined, script: string): string {
  return folder ? `cd ${shellQuote(folder)} || exit; ${script}` : script;
}

async function execute(session: Session, args: string[]): Promise<number> {
  session.listeners.output = (stream, bytes) => {
    try {
      writeAll(stream === "stdout" ? Deno.stdout : Deno.stderr, bytes);
    } catch {
      // Nobody reads any more, as after `| head`.
      session.tell("interrupt");
    }
  };
  return await whileInterruptsPass(() => session.tell("interrupt"), () => session.call("execute", args));
}

async function whileInterruptsPass<Result>(
  onInterrupt: () => void,
  work: () => Promise<Result>,
): Promise<Result> {
  using _interrupts = onSignals(["SIGINT"], onInterrupt);
  return await work();
}
