/** A back-EMF sample has 12 bits, and the firmware takes at most 240 a second. */
const MOST_COUNTS_PER_S = 4096 * 240;
/** Room for one more sample than the time explains, and for the C calls' rounding to whole ticks. */
const SLACK_COUNTS = 2 * 4096;
/** A jump that stays for this many reads is real: another program has cleared the counter. */
const READS_TO_ACCEPT_JUMP = 3;

/** Follows one motor counter, and leaves out the jumps that no motor can make, as from a torn read. */
export class CounterFilter {
  private value: number;
  private acceptedAtS = 0;
  private jumps = 0;

  constructor(private accepted: number) {
    this.value = accepted;
  }

  next(raw: number, timeS: number): number {
    const step = raw - this.accepted | 0;
    if (Math.abs(step) <= SLACK_COUNTS + MOST_COUNTS_PER_S * (timeS - this.acceptedAtS)) {
      this.value = this.value + step | 0;
    } else if (++this.jumps < READS_TO_ACCEPT_JUMP) {
      return this.value;
    }
    this.accepted = raw;
    this.acceptedAtS = timeS;
    this.jumps = 0;
    return this.value;
  }
}
