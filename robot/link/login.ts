// The first contact with a robot: its host key, and a key of our own in place of its password.
import { dirname } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { captureProgramSync, shellQuote } from "../../host/base/programs.ts";
import { greet, lastComplaint, reach, ReachError, type ReachOptions, reachOrAsk } from "./reach.ts";
import { labelOf, ownKeyFile, rememberOwnKey, type RobotAddress } from "./robots.ts";

export interface LoginOptions {
  hasTerminal: boolean;
  acceptsHostKey?: boolean;
}

/** Has ssh check the host key, and tells whether a login then works without a question. */
export async function logsInUnasked(robot: RobotAddress, options: LoginOptions): Promise<boolean> {
  const settings = options.acceptsHostKey ? ["StrictHostKeyChecking=accept-new"] : [];
  let failure = await failureOf(robot, { settings });
  if (failure?.kind === "unknownHostKey" && options.hasTerminal) {
    // This login is meant to fail, once ssh has asked about the host key.
    await failureOf(robot, { mayAsk: true, tries: 1, settings: ["PreferredAuthentications=none"] });
    failure = await failureOf(robot, {});
  }
  if (
    failure?.kind === "denied" && statOrNull(ownKeyFile()) && !await failureOf(robot, { triesOwnKey: true })
  ) {
    rememberOwnKey(robot);
    return true;
  }
  if (failure && !(failure.kind === "denied" && options.hasTerminal)) throw failure;
  return !failure;
}

/** Adds Denkit's key to those that the robot accepts. ssh asks for the password, if it needs one. */
export async function setUpKeyLogin(robot: RobotAddress): Promise<void> {
  const key = shellQuote(ownPublicKey());
  const script = `${greet()}; umask 077; mkdir -p "$HOME/.ssh" && cd "$HOME/.ssh" && ` +
    `{ grep -qsF ${key} authorized_keys || printf '\\n%s\\n' ${key} >>authorized_keys; }`;
  const { ssh } = await reachOrAsk(robot, script);
  await ssh.input.close().catch(() => {});
  const status = await ssh.ended;
  ssh.kill();
  const failure = status === 0 ? await failureOf(robot, { triesOwnKey: true }) : null;
  if (status === 0 && !failure) return rememberOwnKey(robot);
  throw new UserError(`Key login to ${labelOf(robot)} could not be set up`, {
    why: failure?.why ?? lastComplaint(ssh.complaints),
    fix: "Check that only its owner can write to the home folder there, or connect with --no-setup-key.",
  });
}

async function failureOf(robot: RobotAddress, options: ReachOptions): Promise<ReachError | null> {
  try {
    (await reach(robot, greet(), options)).ssh.kill();
    return null;
  } catch (error) {
    if (error instanceof ReachError) return error;
    throw error;
  }
}

/** The key is for robots alone, so the user's own keys and their passphrases are left as they are. */
function ownPublicKey(): string {
  const file = ownKeyFile();
  if (!statOrNull(file)) {
    Deno.mkdirSync(dirname(file), { recursive: true });
    sshKeygen("-q", "-t", "ed25519", "-N", "", "-C", "denkit", "-f", file);
  }
  return sshKeygen("-y", "-f", file);
}

function sshKeygen(...args: string[]): string {
  const fix = "Install OpenSSH's client, or connect with --no-setup-key.";
  try {
    const { success, stdout, stderr } = captureProgramSync(["ssh-keygen", ...args]);
    if (success) return stdout;
    throw new UserError("ssh-keygen failed", { why: stderr, fix });
  } catch (error) {
    throw error instanceof Deno.errors.NotFound
      ? new UserError("ssh-keygen is not installed", { fix })
      : error;
  }
}
