import { join } from "node:path";
import { REPO } from "./files.ts";

/** The command line that starts Denkit from this checkout. */
export const CHECKOUT = [Deno.execPath(), "run", "-A", join(REPO, "main.ts")];

/** Runs Denkit to its end, with no ssh unless `env` names one. `command` may name a built executable. */
export async function denkit(args, { cwd = undefined, env = {}, command = CHECKOUT } = {}) {
  const { code, stdout, stderr } = await new Deno.Command(command[0], {
    args: [...command.slice(1), ...args],
    cwd,
    env: { NO_COLOR: "1", DENKIT_SSH: "false", DENKIT_HOME: join(REPO, ".cache", "test-home"), ...env },
    stdin: "null",
  }).output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}
