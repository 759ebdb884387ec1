import { resolve } from "node:path";
import { printWarning, UsageError, UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { loadConnection } from "../../../robot/config/load.ts";
import { projectRootOrNull } from "../../../robot/config/project_root.ts";
import { logsInUnasked, setUpKeyLogin } from "../../../robot/link/login.ts";
import { clearRobot, saveRobot } from "../../../robot/link/project_link.ts";
import { connectedRobotOrNull, DEFAULT_USER, knownRobots, labelOf } from "../../../robot/link/robots.ts";
import { rememberRobot, type RobotAddress } from "../../../robot/link/robots.ts";
import { Session } from "../../../robot/link/session.ts";
import { RACCOON_OS } from "../../../robot/wombat/raccoon_os.ts";
import { answerOf, hasTerminal } from "../terminal.ts";
import { install } from "./open.ts";

export interface ConnectOptions {
  user?: string;
  sshPort?: number;
  binary?: string;
  acceptHostKey?: boolean;
  setupKey?: boolean;
  save?: boolean;
  yes?: boolean;
}

export async function connect(
  address: string | undefined,
  options: ConnectOptions,
  root = projectRootOrNull(),
): Promise<void> {
  const robot = robotOf(address, options, root);
  const binary = options.binary === undefined ? undefined : resolve(options.binary);
  if (binary && !statOrNull(binary)?.isFile) {
    throw new UserError("There is no such file", { at: { file: binary } });
  }

  const isUnasked = await logsInUnasked(robot, {
    hasTerminal: hasTerminal(),
    acceptsHostKey: options.acceptHostKey,
  });
  if (options.setupKey ?? (!isUnasked && (options.yes || await wantsKeyLogin()))) {
    await setUpKeyLogin(robot);
    console.error("Key login is set up.");
  }
  await install(robot, { binary });
  using session = await Session.open(robot);
  if (options.save !== false) {
    if (root) saveRobot(root, robot);
    rememberRobot(robot);
  }
  const { hostname, denkitVersion, isRaccoonOs } = session.hello;
  console.log(`Connected to ${labelOf(robot)} (${hostname}), which has Denkit ${denkitVersion}.`);
  if (isRaccoonOs) printWarning(RACCOON_OS);
}

function robotOf(
  typed: string | undefined,
  { user, sshPort }: ConnectOptions,
  root: string | null,
): RobotAddress {
  const connection = root ? loadConnection(root) : null;
  const saved = connectedRobotOrNull(connection);
  const [, typedUser, address = saved?.address] = /^(?:(.*)@)?(.*)$/s.exec(typed ?? "")!.map((part) =>
    part || undefined
  );
  if (!address) throw new UsageError("Give the robot's address", { fix: "raccoon connect 192.168.125.1" });
  // A port belongs to its address, but a team's robots have the same user.
  const known = address === saved?.address ? saved : null;
  return {
    address,
    user: user ?? typedUser ?? known?.user ?? connection?.piUser ?? DEFAULT_USER,
    sshPort: sshPort ?? known?.sshPort ?? (connection?.piAddress ? null : connection?.sshPort) ?? null,
  };
}

async function wantsKeyLogin(): Promise<boolean> {
  const { confirm } = await import("@clack/prompts");
  const message = "Set up key login, so that the robot's password is asked only once?";
  return await answerOf(confirm({ message, output: process.stderr }));
}

export function disconnect(): void {
  const root = projectRootOrNull();
  const connection = root ? loadConnection(root) : null;
  const robot = connectedRobotOrNull(connection);
  if (connection?.piAddress) clearRobot(root!);
  if (knownRobots().current) rememberRobot(null);
  console.log(
    robot ? `Disconnected from ${labelOf(robot)}. Nothing on it was changed.` : "No robot was connected.",
  );
}
