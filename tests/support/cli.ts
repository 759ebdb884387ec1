import { join } from "node:path";
import { REPO } from "./files.ts";
import { outputOf } from "./processes.ts";

/** The command line that starts Denkit from this checkout. */
export const CHECKOUT = [Deno.execPath(), "run", "-A", join(REPO, "main.ts")];

/** Runs Denkit to its end, with no ssh unless `env` names one. `command` may name a built executable. */
export function denkit(args, { cwd = undefined, env = {}, command = CHECKOUT } = {}) {
  const program = new Deno.Command(command[0], {
    args: [...command.slice(1), ...args],
    cwd,
    env: { NO_COLOR: "1", DENKIT_SSH: "false", DENKIT_HOME: join(REPO, ".cache", "test-home"), ...env },
    stdin: "null",
  });
  return outputOf(program);
}

/** Runs `raccoon …` in a temporary folder. */
export const raccoon = (dir, ...args) => denkit(["raccoon", ...args], { cwd: dir.path });
