/** A seeded stream of random numbers (mulberry32). */
export class SeededRandom {
  // In a typed array, so that the tick loop never boxes it.
  private readonly state = new Int32Array(1);

  /** Streams of one seed with different `stream` numbers are unrelated. */
  constructor(seed: number, stream = 0) {
    this.state[0] = Math.imul(seed ^ 0x5bd1e995, 0x9e3779b1) ^ Math.floor(seed / 2 ** 32);
    this.state[0] = this.bits() + Math.imul(stream, 0x85ebca6b);
  }

  /** 30 random bits. */
  bits(): number {
    let mixed = this.state[0] = (this.state[0] + 0x6d2b79f5) | 0;
    mixed = Math.imul(mixed ^ (mixed >>> 15), mixed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (mixed ^ (mixed >>> 14)) >>> 2;
  }

  /** From 0 up to, but without, 1. */
  uniform(): number {
    return this.bits() / 2 ** 30;
  }

  /** With mean 0 and standard deviation 1. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
