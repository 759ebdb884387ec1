import type { Robot } from "../../runtime/robot.ts";

/**
 * While an `async` step awaits a timer or a file: a text that changes when that step goes on, between two
 * ticks. Otherwise undefined. A recorder notes before which tick it changed, and a replay waits there.
 */
export function sleepStateOf({ scheduler, outputs }: Robot): string | undefined {
  if (!scheduler.asyncSteps.awaitsOutside) return undefined;
  return `${scheduler.wokenCount} ${outputs.motorModes} ${outputs.motorValues} ${outputs.servoPulsesUs}`;
}
