import { UserError } from "../../../host/base/errors.ts";
import { sleep } from "../../../host/base/time.ts";
import { skipExitHandlers } from "../../wombat/libc.ts";
import { findLibrary, loadLibrary } from "../../wombat/library.ts";
import { closeDescriptor, keepFromChildren, openInheritable, tryLock } from "./posix.ts";

/** After a run has been killed, switching everything off takes a Pi about this long. */
const MOST_WAIT_MS = 2000;
const RETRY_MS = 20;

/**
 * The right to talk to the board. It is the system's lock on KIPR's library, a file that every user can open,
 * so it holds between users, and ends with its holders however they end.
 */
export class HardwareLock {
  readonly library: string = findLibrary();
  /** Processes that inherit it, until `take` or `keepFromChildren`, hold the lock whenever this one does. */
  readonly descriptor: number;

  /** It is not taken yet. */
  constructor() {
    loadLibrary(this.library);
    this.descriptor = openInheritable(this.library);
  }

  async take(mostWaitMs = MOST_WAIT_MS): Promise<void> {
    keepFromChildren(this.descriptor);
    for (const endMs = performance.now() + mostWaitMs; !tryLock(this.descriptor);) {
      if (performance.now() > endMs) {
        throw new UserError("Another run is using the robot", {
          why: "Only one run, monitor or calibration at a time can have the hardware.",
          fix: "Wait for it, or end it where it was started or with `raccoon stop`.",
        });
      }
      await sleep(RETRY_MS);
    }
  }

  [Symbol.dispose](): void {
    // At this process's exit the library would stop the motors, which may be another run's by then.
    skipExitHandlers();
    closeDescriptor(this.descriptor);
  }
}
