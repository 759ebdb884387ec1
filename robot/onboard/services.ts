// A project's services: programs that run beside the missions, from before set-up until the robot is off.
import { join } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { trySignal } from "../../host/base/signals.ts";
import { sleep } from "../../host/base/time.ts";
import type { Project, ServiceConfig } from "../config/types.ts";
import type { LogLevel } from "../runtime/logger.ts";
import { SERVICE_SOURCE } from "../record/run_logs.ts";
import { QueuedWriter, sinkOf } from "../../host/base/queued_writer.ts";
import { exists } from "../../host/base/files.ts";
import type { ServiceMessage } from "../io/service_messages.ts";
import { ServiceOutput } from "./service_output.ts";

/** A required service that has not failed by then counts as running. */
const PROBATION_MS = 300;
const GRACE_S = 2;
const LEAST_RESTART_PAUSE_S = 0.1;
/** Of what services say before the missions listen, so many messages are kept. */
const MOST_EARLY_MESSAGES = 100;

// The service leads a process group. Its keeper waits on a pipe from us, and ends that group if we die.
const KEEPER = `read -r _; kill -TERM "-$0"; sleep ${GRACE_S}; kill -KILL "-$0"`;

export interface RunningServices {
  /** Passes their messages on from now on, and first those that have waited. */
  deliver(): void;
  /** It never waits. A service that is down, or does not read, misses the message. */
  tell(message: ServiceMessage): void;
  stop(): Promise<void>;
}

/** Throws, with none left running, if a required one fails at once. */
export async function startServices(
  root: string,
  services: Project["services"],
  log: (level: LogLevel, source: string, msg: string) => void,
  onMessages?: (messages: ServiceMessage[]) => void,
): Promise<RunningServices> {
  let waiting: ServiceMessage[] | undefined = [];
  const started = Object.entries(services).map(([service, config]) => {
    const say = (level: LogLevel, msg: string): void =>
      log(level, SERVICE_SOURCE + service, `${service}: ${msg}`);
    return new Service(service, root, config, say, (jsons) => {
      const messages = jsons.map((json) => ({ service, json }));
      if (waiting) waiting = [...waiting, ...messages].slice(-MOST_EARLY_MESSAGES);
      else onMessages?.(messages);
    });
  });
  const running: RunningServices = {
    deliver() {
      if (waiting?.length) onMessages?.(waiting);
      waiting = undefined;
    },
    tell: ({ service, json }) => started.find(({ name }) => name === service)?.tell(json),
    stop: async () => void await Promise.all(started.map((service) => service.stop())),
  };
  const required = started.filter(({ config }) => config.requiredForRun);
  if (required.length > 0) await sleep(PROBATION_MS);
  const failed = required.find(({ failure }) => failure);
  if (!failed) return running;
  await running.stop();
  throw new UserError(`The service ${failed.name} ${failed.failure}, so the run was not started`, {
    why: failed.output.lastLine,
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
  readonly output: ServiceOutput;
  #input: QueuedWriter | undefined;
  #child: Deno.ChildProcess | undefined;
  #stopping = new AbortController();
  #kept: Promise<void>;

  constructor(
    readonly name: string,
    private root: string,
    readonly config: ServiceConfig,
    private say: (level: LogLevel, msg: string) => void,
    onMessages: (jsons: string[]) => void,
  ) {
    this.output = new ServiceOutput(say, onMessages, this.#stopping.signal);
    this.#kept = this.#keepRunning().catch((error) => {
      this.failure = "could not be started";
      this.say("error", this.output.lastLine = error.message);
    });
  }

  tell(json: string): void {
    if (!this.#input?.isBehind) this.#input?.write(`${json}\n`);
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
      await sleep(Math.max(LEAST_RESTART_PAUSE_S, this.config.restartS) * 1000, { signal });
    }
  }

  async #runOnce(): Promise<Deno.CommandStatus> {
    const child = this.#child = new Deno.Command("/bin/sh", {
      // Through the shell, a program that is missing is a status and a line of output like any other failure.
      args: ["-c", 'exec "$@"', "sh", ...commandOf(this.config, this.root)],
      cwd: this.root,
      // Python would otherwise keep what it prints until 8 kB have gathered.
      env: { PYTHONUNBUFFERED: "1", ...this.config.env },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
      detached: true,
    }).spawn();
    const keeper = new Deno.Command("/bin/sh", {
      args: ["-c", KEEPER, String(child.pid)],
      stdin: "piped",
      stdout: "null",
      stderr: "null",
      detached: true,
    }).spawn();
    const input = child.stdin.getWriter();
    this.#input = new QueuedWriter(sinkOf(input));
    const readers = [child.stdout.getReader(), child.stderr.getReader()];
    this.say("debug", "started");
    const logged = Promise.all([
      this.output.follow(readers[0], { hasMessages: true }),
      this.output.follow(readers[1]),
    ]);
    const status = await child.status;
    // A shell ends at SIGTERM before the program it has started, which holds the pipe until it has cleaned up.
    const waited = new AbortController();
    logged.then(() => waited.abort());
    await sleep(this.#stopping.signal.aborted ? GRACE_S * 1000 : 100, { signal: waited.signal });
    this.#signal("SIGKILL");
    this.#child = this.#input = undefined;
    keeper.kill("SIGKILL");
    await keeper.status;
    await Promise.allSettled([
      ...readers.map((reader) => reader.cancel()),
      input.abort(),
      keeper.stdin.close(),
    ]);
    return status;
  }

  #signal(signal: Deno.Signal): void {
    if (this.#child) trySignal(-this.#child.pid, signal);
  }
}

/** A module runs in the project's own Python environment, if it has one. */
function commandOf({ command, module }: ServiceConfig, root: string): string[] {
  if (command) return typeof command === "string" ? ["/bin/sh", "-c", command] : command;
  const ownPython = join(root, ".venv", "bin", "python");
  return [exists(ownPython) ? ownPython : "python3", "-m", module!];
}
