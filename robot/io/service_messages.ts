/** One line of JSON between the missions and a service. */
export interface ServiceMessage {
  service: string;
  json: string;
}

export const MOST_MESSAGE_CHARACTERS = 16_000;
/** In each direction, for each service. Messages are read inside the tick, and all are recorded. */
export const MOST_CHARACTERS_PER_SECOND = 100_000;
/** What even the shortest message counts as, so that there are at most 500 a second. */
const LEAST_MESSAGE_CHARACTERS = 200;

/** How much of a second's allowance a message takes. */
export function costS(json: string): number {
  return Math.max(json.length, LEAST_MESSAGE_CHARACTERS) / MOST_CHARACTERS_PER_SECOND;
}

/** Lets a second's worth of messages through at once, and no more than that in the long run. */
export class MessageAllowance {
  private spentUntilS = 0;

  admits(json: string, nowS: number): boolean {
    const untilS = Math.max(this.spentUntilS, nowS) + costS(json);
    if (untilS > nowS + 1) return false;
    this.spentUntilS = untilS;
    return true;
  }
}
