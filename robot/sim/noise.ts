import { SeededRandom } from "../control/random.ts";

const TABLE_SIZE = 4096;
/** More than any tick draws. */
const DRAWS_PER_TICK = 64;

let sharedTable: Float64Array | undefined;

// Each value also appears negated, so that the mean is exactly 0 and the noise hides no bias.
function normalTable(): Float64Array {
  const random = new SeededRandom(0);
  const table = new Float64Array(TABLE_SIZE + DRAWS_PER_TICK);
  for (let index = 0; index < TABLE_SIZE; index += 2) table[index + 1] = -(table[index] = random.normal());
  for (let index = TABLE_SIZE - 1; index > 0; index--) {
    const other = random.bits() % (index + 1);
    const value = table[index];
    table[index] = table[other];
    table[other] = value;
  }
  return table.copyWithin(TABLE_SIZE, 0, DRAWS_PER_TICK);
}

function tableAt(level: number): Float64Array {
  if (level === 0) return new Float64Array(TABLE_SIZE + DRAWS_PER_TICK);
  sharedTable ??= normalTable();
  return level === 1 ? sharedTable : sharedTable.map((value) => value * level);
}

/** All the randomness of one simulated run. */
export class Noise {
  /** Normal numbers, scaled by the level. A hot loop reads them from where `reserve` says. */
  readonly table: Float64Array;
  private readonly offsets: SeededRandom;
  private cursor = 0;

  /** `level` scales every draw: 1 is realistic, and 0 is none. */
  constructor(private readonly seed: number, readonly level: number) {
    this.table = tableAt(level);
    this.offsets = new SeededRandom(seed);
  }

  /**
   * A source of errors that last the whole run, with standard deviation `level`. Each model has a stream of
   * its own, so that a draw added to one does not change the others.
   */
  lasting(stream: number): () => number {
    const random = new SeededRandom(this.seed, stream);
    return () => random.normal() * this.level;
  }

  /** One random number a tick picks a stretch of the table, which is far cheaper than one for each draw. */
  beginTick(): void {
    this.cursor = this.offsets.bits() & (TABLE_SIZE - 1);
  }

  /** A fresh error with standard deviation `level`. */
  draw(): number {
    return this.table[this.cursor++];
  }

  /** The index in `table` of the first of `count` fresh errors. */
  reserve(count: number): number {
    return (this.cursor += count) - count;
  }
}
