// Switching the robot off where no supervisor is left to do it.
import { resolve } from "node:path";
import { selfCommand } from "../../../host/base/assets.ts";
import { openBoard } from "../../wombat/open_board.ts";
import { HardwareLock } from "./hardware_lock.ts";
import { stopUntilConfirmed } from "./confirmed_stop.ts";
import { endOtherJobs } from "./other_jobs.ts";
import { killGroup, tryLock } from "./posix.ts";

/** A run keeps the lock until its services have ended and its folder is written. */
const ENDING_RUN_MS = 6000;

/** Ends whatever job has the hardware, and switches off what any program has left on. */
export async function haltBoard(): Promise<{ wasRunning: boolean; isConfirmed: boolean }> {
  using lock = new HardwareLock();
  const wasRunning = endOtherJobs(lock.library);
  await lock.take(wasRunning ? ENDING_RUN_MS : undefined);
  return { wasRunning, isConfirmed: stopUntilConfirmed(openBoard(lock.library)) };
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
  return tryLock(lockDescriptor) && stopUntilConfirmed(openBoard(library));
}
