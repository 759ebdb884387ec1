// Whether a command means the connected robot or this machine's own hardware.
import { loadConnection } from "../config/load.ts";
import { projectRootOrNull } from "../config/project_root.ts";
import { isWombat } from "../wombat/device.ts";
import { findActiveRun } from "./agent/run_relay.ts";
import { connectedRobot, connectedRobotOrNull, knownRobots, type RobotAddress } from "./robots.ts";

/** Whether a command is meant for the connected robot, and not for this machine's hardware. */
export function isForRobot({ local }: { local?: boolean }): boolean {
  return !local && !isWombat();
}

/** The robot whose run is meant, or null for this machine. It works even while the project's files are broken. */
export async function robotOfRun(options: { local?: boolean }): Promise<RobotAddress | null> {
  if (!isForRobot(options)) return null;
  const root = projectRootOrNull();
  let connection = null;
  try {
    connection = root ? loadConnection(root) : null;
  } catch (error) {
    if (!knownRobots().current) throw error;
  }
  // A run from `run --local` in this very folder is meant, whichever robot the project names.
  const ownRun = await findActiveRun();
  const isMeant = ownRun && (ownRun.root === root || !connectedRobotOrNull(connection));
  return isMeant ? null : connectedRobot(connection);
}
