// Switching the robot off where no supervisor is left to do it.
import { resolve } from "node:path";
import { selfCommand } from "../../host/base/assets.ts";
import { openBoard } from "../io/wombat/open_board.ts";
import { HardwareLock } from "./hardware_lock.ts";
import { stopInsistently } from "./insist.ts";
import { killGroup, tryLock } from "./posix.ts";

/** Switches off what another program has left on. True when the board confirms it. */
export async function haltIdleBoard(): Promise<boolean> {
  using lock = new HardwareLock();
  await lock.take();
  return stopInsistently(openBoard(lock.library));
}

/**
 * Starts a shell, in a session of its own, that sleeps on a pipe from this process. If that closes,
 * the supervisor has died, perhaps with the mission process, and the shell becomes `haltAsLastResort`.
 */
export function startLastResort(lock: HardwareLock, missionPid: number): Deno.ChildProcess {
  const words = [...selfCommand(), "raccoon", "__halt", lock.library, `${lock.descriptor}`, `${missionPid}`];
  // In variables, so that whoever kills every process with Denkit's name in its command line misses this one.
  const env = Object.fromEntries(words.map((word, index) => [`WORD${index}`, word]));
  const command = Object.keys(env).map((name) => `"$${name}"`).join(" ");
  const args = ["-c", `trap '' HUP INT QUIT TERM; read -r line; exec ${command}`];
  const home = Deno.env.get("DENKIT_HOME");
  return new Deno.Command("/bin/sh", {
    args,
    // The project's folder may be gone by then, and Deno does not start in such a one.
    cwd: "/",
    env: home ? { ...env, DENKIT_HOME: resolve(home) } : env,
    stdin: "piped",
    stdout: "null",
    stderr: "null",
    detached: true,
  }).spawn();
}

/** It has inherited the hardware lock, so no other run can begin before it is done. */
export function haltAsLastResort(library: string, lockDescriptor: number, missionPid: number): boolean {
  killGroup(missionPid);
  // A supervisor may die before it has taken the lock, and the board is then another run's.
  return tryLock(lockDescriptor) && stopInsistently(openBoard(library));
}
