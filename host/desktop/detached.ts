interface DetachedOptions {
  cwd: string;
  /** Added to this process's variables. */
  env: Record<string, string>;
  logFile: string;
  onEnd(): void;
}

/** Starts a program that outlives this one, with its output added to a file. */
export async function startDetached(
  command: string[],
  { cwd, env, logFile, onEnd }: DetachedOptions,
): Promise<void> {
  if (Deno.build.os !== "windows") {
    // Deno cannot hand a file to a child. Node's modules can, but loading them would slow every launch.
    const args = ["-c", 'exec "$@" >>"$0" 2>&1', logFile, ...command];
    const streams = { stdin: "null", stdout: "null", stderr: "null" } as const;
    const child = new Deno.Command("/bin/sh", { args, cwd, env, ...streams, detached: true }).spawn();
    child.status.then(onEnd);
    return child.unref();
  }
  const [{ spawn }, { appendFileSync, closeSync, openSync }] = await Promise.all([
    import("node:child_process"),
    import("node:fs"),
  ]);
  const log = openSync(logFile, "a");
  const options = { cwd, env: { ...Deno.env.toObject(), ...env }, detached: true, windowsHide: true };
  try {
    const child = spawn(command[0], command.slice(1), { ...options, stdio: ["ignore", log, log] });
    child.on("exit", onEnd).on("error", (error) => {
      appendFileSync(logFile, `${error.message}\n`);
      onEnd();
    });
    // One that did not start has no process to let go of.
    if (child.pid) child.unref();
  } finally {
    closeSync(log);
  }
}
