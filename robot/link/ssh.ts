// Starts the system's ssh, or what DENKIT_SSH names.
import { UserError } from "../../host/base/errors.ts";
import { ByteReader } from "../../host/base/byte_reader.ts";
import { statOrNull } from "../../host/base/files.ts";
import { shellQuote } from "../../host/base/programs.ts";
import { within } from "../../host/base/time.ts";
import { checkAddress, knownRobots, labelOf, ownKeyFile, type RobotAddress } from "./robots.ts";

/** A shell expression for the folder on the robot that holds Denkit. */
export const ROBOT_BIN = '"${DENKIT_HOME:-$HOME/.local/share/denkit}/bin"';

const IS_WINDOWS = Deno.build.os === "windows";
const KEPT_STDERR_CHARACTERS = 4000;

export interface SshOptions {
  /** Let ssh ask at the terminal, about a host key or for a password. */
  mayAsk?: boolean;
  /** Offer Denkit's own key even if the robot is not known to accept it. */
  triesOwnKey?: boolean;
  connectTimeoutS?: number;
  /** More of ssh's `-o` options. */
  settings?: string[];
}

/** Splits a command at spaces outside quotes. Backslashes stay, since Windows paths hold them. */
export function splitWords(command: string): string[] {
  return (command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2")
  );
}

/** ssh keeps the first value that it gets for an option, so those in DENKIT_SSH win over these. */
function sshArguments(robot: RobotAddress, script: string, options: SshOptions): string[] {
  checkAddress(robot);
  const settings = [
    ...options.settings ?? [],
    ...options.mayAsk ? [] : ["BatchMode=yes"],
    `ConnectTimeout=${options.connectTimeoutS ?? 8}`,
    "ServerAliveInterval=3",
    "ServerAliveCountMax=5",
    "Compression=yes",
  ];
  const usesOwnKey = options.triesOwnKey || knownRobots().withOwnKey.includes(labelOf(robot));
  return [
    ...settings.flatMap((setting) => ["-o", setting]),
    ...usesOwnKey && statOrNull(ownKeyFile()) ? ["-i", ownKeyFile()] : [],
    ...robot.sshPort === null ? [] : ["-p", String(robot.sshPort)],
    ...["-l", robot.user, "--", robot.address.replace(/^\[(.*)\]$/, "$1")],
    // The user's login shell need not be a POSIX one.
    `exec sh -c ${shellQuote(script)}`,
  ];
}

function spawnSsh(args: string[], options: Deno.CommandOptions, prelude = ""): Deno.ChildProcess {
  const given = Deno.env.get("DENKIT_SSH")?.trim();
  // Where it is a plain command, no shell stays in between to swallow a signal.
  const command = given && /^\w+=|[;&|(\n]/.test(given) ? given : `exec ${given || "ssh"}`;
  const [program, ...leading] = IS_WINDOWS
    ? splitWords(given || "ssh")
    : ["/bin/sh", "-c", `${prelude}${command} "$@"`, "sh"];
  try {
    return new Deno.Command(program, { ...options, args: [...leading, ...args] }).spawn();
  } catch (error) {
    throw error instanceof Deno.errors.NotFound ? sshMissing() : error;
  }
}

export function sshMissing(): UserError {
  const given = Deno.env.get("DENKIT_SSH");
  return given
    ? new UserError(`The command in DENKIT_SSH was not found: ${given}`, { fix: "Correct or unset it." })
    : new UserError("ssh is not installed", {
      fix: IS_WINDOWS
        ? 'Add "OpenSSH Client" under Settings, Optional features.'
        : "Install OpenSSH's client.",
    });
}

/** Runs a script on the robot with this terminal as its own, and gives ssh's exit status. */
export async function runAtTerminal(robot: RobotAddress, script: string): Promise<number> {
  const mayAsk = Deno.stdin.isTerminal();
  const args = [mayAsk ? "-t" : "-T", ...sshArguments(robot, script, { mayAsk })];
  return (await spawnSsh(args, { stdin: "inherit", stdout: "inherit", stderr: "inherit" }).status).code;
}

/** A script on the robot, with pipes to it. */
export class SshProcess {
  readonly output: ByteReader;
  readonly input: WritableStream<Uint8Array>;
  /** The exit status, once what ssh had to say is in `complaints`. */
  readonly ended: Promise<number>;
  complaints = "";
  #child: Deno.ChildProcess;
  #isDetached: boolean;
  #hasEnded = false;

  constructor(robot: RobotAddress, script: string, options: SshOptions = {}) {
    // Ctrl+C must not end ssh, which has to carry the order to stop. Where ssh needs the terminal it cannot be
    // detached from it, but it leaves a signal alone that it finds ignored.
    this.#isDetached = !options.mayAsk;
    this.#child = spawnSsh(
      ["-T", ...sshArguments(robot, script, options)],
      { stdin: "piped", stdout: "piped", stderr: "piped", detached: this.#isDetached },
      options.mayAsk ? "trap '' INT; " : "",
    );
    this.output = new ByteReader(this.#child.stdout);
    this.input = this.#child.stdin;
    this.ended = this.#collectComplaints();
  }

  kill(): void {
    this.output.cancel();
    if (this.#hasEnded) return;
    try {
      // DENKIT_SSH may be a script, with the real ssh as its child.
      if (this.#isDetached && !IS_WINDOWS) Deno.kill(-this.#child.pid, "SIGTERM");
      else this.#child.kill();
    } catch {
      // It has just ended by itself.
    }
  }

  async #collectComplaints(): Promise<number> {
    const stderr = new ByteReader(this.#child.stderr);
    const collected = (async () => {
      for (let line; (line = await stderr.line()) !== null;) {
        this.complaints = `${this.complaints}${line}\n`.slice(-KEPT_STDERR_CHARACTERS);
      }
    })();
    const { code } = await this.#child.status;
    this.#hasEnded = true;
    // A connection that ssh keeps for later use holds the pipe open.
    await within(200, collected);
    stderr.cancel();
    return code;
  }
}
