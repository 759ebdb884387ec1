import type { Board } from "../../wombat/board.ts";
import { monotonicMs, sleepUntil } from "./posix.ts";

const RETRY_FOR_MS = 3000;
const RETRY_MS = 20;

export const UNCONFIRMED_STOP =
  "The board has not confirmed the stop, so the motors may still be running. Switch the Wombat off.";

/** Switches everything off, and blocks while a dead link gets time to come back. False if it does not. */
export function stopUntilConfirmed(board: Board): boolean {
  for (const endMs = monotonicMs() + RETRY_FOR_MS; !board.stopAll(); sleepUntil(monotonicMs() + RETRY_MS)) {
    if (monotonicMs() > endMs) return false;
  }
  return true;
}
