// A project's services: programs that run beside the missions, from before set-up until the robot is off.
import { UserError } from "../../host/base/errors.ts";
import { sleep } from "../../host/base/time.ts";
import type { Project, ServiceConfig } from "../config/types.ts";
import type { LogLevel } from "../runtime/logger.ts";
import { SERVICE_SOURCE } from "../record/run_logs.ts";
import { ByteReader } from "../../host/base/byte_reader.ts";

/** A required service that has not failed by then counts as running. */
const PROBATION_MS = 300;
const GRACE_S = 2;
const LEAST_RESTART_PAUSE_S = 0.1;
const MOST_LINES = 5000;

// The service leads a process group. A member of that group waits on a pipe from us, and ends them all if we die.
const KEEPER = `exec 3<&0 </dev/null 2>&1
(trap '' TERM; read -r _ <&3; kill -TERM 0; sleep ${GRACE_S}; kill -KILL 0) >/dev/null 2>&1 &
exec "$@" 3<&-`;

type Log = (level: LogLevel, source: string, msg: string) => void;

/** Throws, with none left running, if a required one fails at once. */
export async function startServices(
  root: string,
  services: Project["services"],
  log: Log,
): Promise<{ stop(): Promise<void> }> {
  const started = Object.entries(services).flatMap(([name, config]) => {
    const say = (level: LogLevel, msg: string): void => log(level, SERVICE_SOURCE + name, `${name}: ${msg}`);
    if (config.command) return [new Service(name, root, config, say)];
    say(
      "warn",
      `not started, since it names a Python module. Give it \`command: python3 -m ${config.module}\`.`,
    );
    return [];
  });
  const stop = async (): Promise<void> => void await Promise.all(started.map((service) => service.stop()));
  const required = started.filter(({ config }) => config.requiredForRun);
  if (required.length > 0) await sleep(PROBATION_MS);
  const failed = required.find(({ failure }) => failure);
  if (!failed) return { stop };
  await stop();
  throw new UserError(`The service ${failed.name} ${failed.failure}, so the run was not started`, {
    why: failed.lastLine,
    fix: "Mend its command, or give it `required_for_run: false`.",
  });
}

/** systemd's rules, by which these four signals count as a clean end. */
export function shouldRestart(
  policy: string,
  { code, signal }: Pick<Deno.CommandStatus, "code" | "signal">,
): boolean {
  const wasAborted = signal !== null && !["SIGHUP", "SIGINT", "SIGTERM", "SIGPIPE"].includes(signal);
  const hasFailed = wasAborted || (signal === null && code !== 0);
  if (policy === "on-success") return !hasFailed;
  if (policy === "on-failure") return hasFailed;
  return policy === "always" || (wasAborted && ["on-abnormal", "on-abort"].includes(policy));
}

class Service {
  failure: string | undefined;
  lastLine: string | undefined;
  #child: Deno.ChildProcess | undefined;
  #stopping = new AbortController();
  #lineCount = 0;
  #kept: Promise<void>;

  constructor(
    readonly name: string,
    private root: string,
    readonly config: ServiceConfig,
    private say: (level: LogLevel, msg: string) => void,
  ) {
    this.#kept = this.#keepRunning().catch((error) => {
      this.failure = "could not be started";
      this.say("error", this.lastLine = error.message);
    });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#signal("SIGTERM");
    const timer = setTimeout(() => this.#signal("SIGKILL"), GRACE_S * 1000);
    await this.#kept;
    clearTimeout(timer);
  }

  async #keepRunning(): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      const status = await this.#runOnce();
      if (signal.aborted) return;
      const ending = status.signal ? `was killed by ${status.signal}` : `ended with status ${status.code}`;
      if (!status.success) this.failure = ending;
      this.say(status.success ? "debug" : "warn", ending);
      if (!shouldRestart(this.config.restart, status)) return;
      await pause(Math.max(LEAST_RESTART_PAUSE_S, this.config.restartS) * 1000, signal);
    }
  }

  async #runOnce(): Promise<Deno.CommandStatus> {
    const { command, env } = this.config;
    const child = this.#child = new Deno.Command("/bin/sh", {
      args: ["-c", KEEPER, "sh", ...typeof command === "string" ? ["/bin/sh", "-c", command] : command!],
      cwd: this.root,
      env,
      stdin: "piped",
      stdout: "piped",
      stderr: "null",
      detached: true,
    }).spawn();
    const output = new ByteReader(child.stdout);
    this.say("debug", "started");
    const logged = this.#logOutput(output);
    const status = await child.status;
    // A shell ends at SIGTERM before the program it has started, which holds the pipe until it has cleaned up.
    const waited = new AbortController();
    logged.then(() => waited.abort());
    await pause(this.#stopping.signal.aborted ? GRACE_S * 1000 : 100, waited.signal);
    this.#signal("SIGKILL");
    this.#child = undefined;
    output.cancel();
    await child.stdin.close().catch(() => {});
    return status;
  }

  async #logOutput(output: ByteReader): Promise<void> {
    for (let line; (line = await output.line()) !== null;) {
      this.lastLine = line;
      if (++this.#lineCount < MOST_LINES) this.say("info", line);
      if (this.#lineCount === MOST_LINES) {
        this.say("warn", `its output after ${MOST_LINES} lines is not logged`);
      }
    }
  }

  #signal(signal: Deno.Signal): void {
    try {
      if (this.#child) Deno.kill(-this.#child.pid, signal);
    } catch {
      // The whole group has ended.
    }
  }
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : ms);
    signal.addEventListener("abort", end);
  });
}
