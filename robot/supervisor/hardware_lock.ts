import { UserError } from "../../host/base/errors.ts";
import { skipExitHandlers } from "../io/wombat/libc.ts";
import { findLibrary, loadLibrary } from "../io/wombat/library.ts";
import { closeDescriptor, keepFromChildren, openInheritable, tryLock } from "./posix.ts";

/** After a run has been killed, switching everything off takes a Pi about this long. */
const PATIENCE_MS = 2000;
const RETRY_MS = 20;

/**
 * The right to talk to the board. It is the system's lock on KIPR's library, a file that every user can open,
 * so it holds between users, and ends with its holders however they end.
 */
export class HardwareLock {
  private constructor(readonly library: string, readonly descriptor: number) {}

  /** The processes that are started before `keepFromChildren` hold the lock too. */
  static async take(): Promise<HardwareLock> {
    const library = findLibrary();
    loadLibrary(library);
    const descriptor = openInheritable(library);
    for (const endMs = performance.now() + PATIENCE_MS; !tryLock(descriptor);) {
      if (performance.now() > endMs) {
        closeDescriptor(descriptor);
        throw new UserError("Another run is using the robot", {
          why: "Only one run, monitor or calibration at a time can have the hardware.",
          fix: "Wait for it, or end it where it was started or with `raccoon stop`.",
        });
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    return new HardwareLock(library, descriptor);
  }

  keepFromChildren(): void {
    keepFromChildren(this.descriptor);
  }

  [Symbol.dispose](): void {
    // At this process's exit the library would stop the motors, which may be another run's by then.
    skipExitHandlers();
    closeDescriptor(this.descriptor);
  }
}
