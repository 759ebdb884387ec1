// Jobs that the control socket does not reach: a monitor, a calibration, or a run of another user's.
import { UserError } from "../../../host/base/errors.ts";
import { textOrNull } from "../../../host/base/files.ts";

export const MISSION_COMMAND = "__mission";

/** Ends every mission process on this library, and its supervisor then switches all off. False if there is none. */
export function endOtherJobs(library: string): boolean {
  const pids = [...Deno.readDirSync("/proc")].map(({ name }) => Number(name))
    .filter((pid) => pid > 0 && isSameFile(libraryOf(pid), library));
  for (const pid of pids) {
    try {
      Deno.kill(pid, "SIGTERM");
    } catch (error) {
      if (!(error instanceof Deno.errors.PermissionDenied)) continue;
      throw new UserError("Another user's run is using the robot", {
        fix: "End it where it was started, or with `sudo raccoon stop` on the robot.",
      });
    }
  }
  return pids.length > 0;
}

function libraryOf(pid: number): string | undefined {
  // It may just have ended.
  const words = textOrNull(`/proc/${pid}/cmdline`)?.split("\0");
  return words?.find((_, at) => words[at - 2] === "raccoon" && words[at - 1] === MISSION_COMMAND);
}

function isSameFile(path: string | undefined, library: string): boolean {
  if (path === undefined) return false;
  try {
    const [theirs, ours] = [Deno.statSync(path), Deno.statSync(library)];
    return theirs.dev === ours.dev && theirs.ino === ours.ino;
  } catch {
    // A file that we may not see is not the one that we have loaded.
    return false;
  }
}
