// Starts the program that runs server code, so that it and all that it starts end with this process.
import { assetPath, isPackaged, SERVER_FLAG, workerUrl } from "../../base/assets.ts";
import { onSignals, trySignal } from "../../base/signals.ts";
import { sleep } from "../../base/time.ts";

/**
 * The program leads a process group, with a guard in it that waits for the end of a pipe. The pipe ends with
 * this process, however that dies. The program then has a second for its stop hooks.
 */
const GUARDED = `exec 3<&0 </dev/null
/bin/sh -c 'read _; trap "" TERM; PATH=/usr/bin:/bin; sleep 1; kill -TERM 0; sleep 1; kill -KILL 0' <&3 >/dev/null 2>&1 &
exec "$@" 3<&-`;
const END_LIMIT_MS = 500;
const POLL_MS = 10;

const hasGroups = Deno.build.os !== "windows";

/** On Windows, Deno puts each child in a job that ends with its parent. */
export function startServerProgram(env: Record<string, string>, inspectPort?: number): Deno.ChildProcess {
  const flags = ["-A", "--no-lock", "--no-remote", "--node-modules-dir=manual"];
  // Without this flag, Deno hides the source maps from a debugger.
  if (inspectPort !== undefined) flags.push(`--inspect=127.0.0.1:${inspectPort}`);
  const entry = workerUrl("host/api/server.worker.ts");
  const config = isPackaged() ? ["--no-config"] : ["--config", assetPath("deno.json")];
  const args = Deno.build.standalone ? [SERVER_FLAG] : ["run", ...flags, ...config, entry];
  const options = { env, stdout: "piped", stderr: "piped" } as const;
  if (!hasGroups) return new Deno.Command(Deno.execPath(), { ...options, args, stdin: "null" }).spawn();
  const guarded = ["-c", GUARDED, "sh", Deno.execPath(), ...args];
  return new Deno.Command("/bin/sh", { ...options, args: guarded, stdin: "piped", detached: true }).spawn();
}

/** Asks the program and its children to end, and kills those that do not. */
export async function endTree(child: Deno.ChildProcess): Promise<void> {
  const signal = (name: Deno.Signal | 0) => trySignal(hasGroups ? -child.pid : child.pid, name);
  if (!hasGroups) await Promise.try(() => child.kill()).catch(() => {});
  else {
    const deadline = Date.now() + END_LIMIT_MS;
    for (let isLeft = signal("SIGTERM"); isLeft && Date.now() < deadline; isLeft = signal(0)) {
      await sleep(POLL_MS);
    }
    signal("SIGKILL");
    await child.stdin.close().catch(() => {});
  }
  await child.status;
}

/** In the program itself: ends it together with its children. */
export function exitWithChildren(): never {
  if (hasGroups) {
    // It outlives its own signal, so that listeners for "unload" and "exit" still run.
    onSignals(["SIGTERM"], () => {});
    trySignal(-Deno.pid, "SIGTERM");
  }
  process.exit(0);
}
