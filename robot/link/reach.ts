// Gets a script going on the robot, or says why that failed.
import { type ProblemDetails, UserError } from "../../host/base/errors.ts";
import { onSignals } from "../../host/base/signals.ts";
import { sleep } from "../../host/base/time.ts";
import { labelOf, type RobotAddress } from "./robots.ts";
import { sshMissing, type SshOptions, SshProcess } from "./ssh.ts";

/** A script's first words. Whatever comes before them is from the login shell's start-up files. */
const GREETING = "denkit-link";
const RETRY_PAUSE_MS = 500;
const MOST_TRIES = 5;
const COMMAND_NOT_FOUND = 127;
const INTERRUPTED = 130;

export type FailureKind = "unreachable" | "unknownHostKey" | "changedHostKey" | "denied" | "other";

export class ReachError extends UserError {
  constructor(readonly kind: FailureKind, message: string, details: ProblemDetails) {
    super(message, details);
  }
}

export interface ReachOptions extends SshOptions {
  /** For all tries together. */
  mostWaitS?: number;
  tries?: number;
  /** Gives up at once. */
  signal?: AbortSignal;
}

export interface Reached {
  ssh: SshProcess;
  /** What the script gave to `greet`. */
  words: string[];
}

/** The shell command with which a script shows that it runs. */
export function greet(words = ""): string {
  return `echo;echo ${GREETING} ${words}`;
}

/** Connects without a question. A robot that has just booted often misses the first try, so there are several. */
export async function reach(
  robot: RobotAddress,
  script: string,
  options: ReachOptions = {},
): Promise<Reached> {
  const { mostWaitS = 8, tries = MOST_TRIES, signal } = options;
  const deadlineMs = performance.now() + mostWaitS * 1000;
  for (let count = 1;; count++) {
    try {
      return await reachOnce(robot, script, options, deadlineMs - performance.now());
    } catch (error) {
      const hasTime = count < tries && deadlineMs - performance.now() > 3 * RETRY_PAUSE_MS;
      if (!(error instanceof ReachError && error.kind === "unreachable" && hasTime)) throw error;
      await sleep(RETRY_PAUSE_MS);
      signal?.throwIfAborted();
    }
  }
}

/** The same, but where ssh has a question and there is a terminal, it may ask. */
export async function reachOrAsk(
  robot: RobotAddress,
  script: string,
  options?: ReachOptions,
): Promise<Reached> {
  try {
    return await reach(robot, script, options);
  } catch (error) {
    const hasQuestion = error instanceof ReachError && ["unknownHostKey", "denied"].includes(error.kind);
    if (!hasQuestion || !Deno.stdin.isTerminal() || !Deno.stderr.isTerminal()) throw error;
    return await reach(robot, script, { ...options, mayAsk: true, tries: 1 });
  }
}

async function reachOnce(
  robot: RobotAddress,
  script: string,
  options: ReachOptions,
  limitMs: number,
): Promise<Reached> {
  const ssh = new SshProcess(robot, script, { ...options, connectTimeoutS: Math.ceil(limitMs / 1000) + 1 });
  const kill = (): void => ssh.kill();
  let hasTimedOut = false;
  const timer = options.mayAsk ? undefined : setTimeout(() => (hasTimedOut = true, kill()), limitMs);
  // An ssh that may ask ignores Ctrl+C, and would go on asking after we have gone.
  const giveUp = (): void => void (kill(), ssh.ended.then(() => Deno.exit(INTERRUPTED)));
  using _interrupt = onSignals(options.mayAsk ? ["SIGINT"] : [], giveUp);
  options.signal?.addEventListener("abort", kill);
  try {
    for (let line; (line = await ssh.output.line()) !== null;) {
      const [first, ...words] = line.split(" ");
      if (first === GREETING) return { ssh, words };
    }
    ssh.input.close().catch(() => {});
    const status = hasTimedOut ? null : await ssh.ended;
    options.signal?.throwIfAborted();
    if (status === COMMAND_NOT_FOUND && /^sh: .*not found|No such file/m.test(ssh.complaints)) {
      throw sshMissing();
    }
    throw explainFailure(robot, status === null ? "No answer: connection timed out" : ssh.complaints);
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener("abort", kill);
  }
}

export function lastComplaint(complaints: string): string {
  return complaints.trim().split("\n").at(-1)!.replace(/^ssh: /, "");
}

function explainFailure(robot: RobotAddress, complaints: string): ReachError {
  const label = labelOf(robot);
  const why = lastComplaint(complaints) || "ssh ended without a word.";
  if (/IDENTIFICATION HAS CHANGED|REVOKED HOST KEY/.test(complaints)) {
    const removal = /ssh-keygen -f .* -R .*/.exec(complaints)?.[0] ?? `ssh-keygen -R ${robot.address}`;
    return new ReachError("changedHostKey", `The host key of ${label} has changed`, {
      why: "Another team's robot may have this address, or yours has a new SD card.",
      fix: `Check which Wi-Fi you are on. If it is your robot, run: ${removal}`,
    });
  }
  if (/Host key verification failed/.test(complaints)) {
    return new ReachError("unknownHostKey", `The host key of ${label} is not known yet`, {
      fix: "Run `raccoon connect` in a terminal to see and accept it, or give it --accept-host-key.",
    });
  }
  if (/Permission denied \(|Too many authentication failures/.test(complaints)) {
    return new ReachError("denied", `${label} refused the login`, {
      why,
      fix:
        "Run `raccoon connect ADDRESS -u USER` in a terminal to set up key login. KIPR's image has the user kipr.",
    });
  }
  // Windows' ssh has no words for some causes, and says "connect to host …: Unknown error".
  if (
    /connect to host|timed out|refused|No route|unreachable|is down|resolve host|reset by|closed by|Broken pipe/i
      .test(why)
  ) {
    return new ReachError("unreachable", `Cannot reach the robot ${label}`, {
      why,
      fix: "Check that it is switched on, that you are on its Wi-Fi, and the address on its screen.",
    });
  }
  return new ReachError("other", `Cannot log in to the robot ${label}`, { why });
}
