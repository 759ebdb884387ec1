// Which robot a command means: the project's, or else the one that the user last connected to.
import { join } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { settingsFolder } from "../../host/base/user_folders.ts";
import type { ConnectionConfig } from "../config/types.ts";
import { readStored, writeStored } from "./stored_json.ts";

export interface RobotAddress {
  address: string;
  user: string;
  /** Null leaves it to ssh and its configuration. */
  sshPort: number | null;
}

interface KnownRobots {
  current: RobotAddress | null;
  /** The labels of the robots that accept Denkit's own key. */
  withOwnKey: string[];
}

export const DEFAULT_USER = "pi";

const knownRobotsFile = (): string => join(settingsFolder(), "robots.json");

export function ownKeyFile(): string {
  return join(settingsFolder(), "robot_key");
}

export function knownRobots(): KnownRobots {
  const { current = null, withOwnKey = [] } = readStored<KnownRobots>(knownRobotsFile()) ?? {};
  return { current, withOwnKey };
}

export function rememberRobot(current: RobotAddress | null): void {
  writeStored(knownRobotsFile(), { ...knownRobots(), current });
}

export function rememberOwnKey(robot: RobotAddress): void {
  const known = knownRobots();
  writeStored(knownRobotsFile(), {
    ...known,
    withOwnKey: [...new Set([...known.withOwnKey, labelOf(robot)])],
  });
}

export function labelOf({ address, user, sshPort }: RobotAddress): string {
  return `${user}@${address}${sshPort === null ? "" : ` port ${sshPort}`}`;
}

export function connectedRobotOrNull(connection: ConnectionConfig | null): RobotAddress | null {
  if (!connection?.piAddress) return knownRobots().current;
  return { address: connection.piAddress, user: connection.piUser, sshPort: connection.sshPort };
}

export function connectedRobot(connection: ConnectionConfig | null): RobotAddress {
  const robot = connectedRobotOrNull(connection);
  if (robot) return robot;
  throw new UserError("No robot is connected", {
    fix: "Run `raccoon connect ADDRESS`. To simulate, use `raccoon run --sim`.",
  });
}

/** Refuses what ssh, or a ProxyCommand in its configuration, could take for more than a name. */
export function checkAddress({ address, user }: RobotAddress): void {
  if (!/^[\p{L}\d_[:][\p{L}\d_.:%\]-]*$/u.test(address)) {
    throw new UserError(`${JSON.stringify(address)} is not an IP address or a host name`, {
      fix: "Give one such as 192.168.125.1 or wombat.local, with `raccoon connect ADDRESS`.",
    });
  }
  const [, host, port] = /^([^:]+):(\d+)$/.exec(address) ?? [];
  if (port) {
    throw new UserError(`The address ${address} holds a port`, {
      fix: `Run \`raccoon connect ${host} --ssh-port ${port}\`.`,
    });
  }
  if (!/^\P{Cc}+$/u.test(user)) throw new UserError(`${JSON.stringify(user)} is not a user name`);
}
