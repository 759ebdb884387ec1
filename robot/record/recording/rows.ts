// A tick as 88 bytes, laid out so that writing it is little more than copying. In 16-bit words:
//   0 to 7    the time and the battery, as 64-bit floats
//   8 to 17   the change of each counter and pose since the row before
//   18 to 42  the other inputs and the outputs
//   43        1 if some value did not fit. Two more rows' room then holds all 35 in 32 bits.
// The words are in the order of `Column`.
import type { Pose } from "../../control/pose.ts";
import { ANALOG_PORTS, type Inputs, MOTOR_PORTS, type Outputs } from "../../io/robot_io.ts";
import { Column, COLUMNS, UNITS_PER_M, UNITS_PER_RAD } from "./format.ts";

type PoseValues = Pick<Pose, "xM" | "yM" | "headingRad">;

const ROW_WORDS = 44;
/** A match with its set-up. What is never written to takes no memory. */
const FIRST_ROOM_ROWS = 18_000;
const FLOAT_CELLS = 4;
/** A column's word is this far after its number, since a float takes two columns but four words. */
const SHIFT = 4;
const IS_WIDE = 43;
const CHANGING = Column.analog - Column.counters;
/** Adding it leaves nothing above 16 bits exactly if a value fits in them. */
const HALF_RANGE = 0x8000;

/** Collects rows in a buffer that it uses again. */
export class RowWriter {
  private words = new Int16Array(FIRST_ROOM_ROWS * ROW_WORDS);
  private floats = new Float64Array(this.words.buffer);
  private length = 0;
  private readonly now = new Int32Array(CHANGING);
  private readonly before = new Int32Array(CHANGING);

  add(inputs: Inputs, outputs: Outputs, odometry: PoseValues, truth: PoseValues): void {
    if (this.length + 3 * ROW_WORDS > this.words.length) this.grow();
    const { words, floats, now, before, length } = this;
    const { counters, analog, digitalBits, gyroRaw, accelRaw } = inputs;
    const { motorModes, motorValues, servoPulsesUs } = outputs;
    const at = length + SHIFT;
    floats[length >> 2] = inputs.timeS;
    floats[(length >> 2) + 1] = inputs.batteryMv;
    let spill = (words[at + Column.digitalBits] = digitalBits) + HALF_RANGE;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      now[port] = counters[port];
      spill |= (words[at + Column.motorModes + port] = motorModes[port]) + HALF_RANGE;
      spill |= (words[at + Column.motorValues + port] = motorValues[port]) + HALF_RANGE;
      spill |= (words[at + Column.servoPulsesUs + port] = servoPulsesUs[port]) + HALF_RANGE;
    }
    for (let port = 0; port < ANALOG_PORTS; port++) {
      spill |= (words[at + Column.analog + port] = analog[port]) + HALF_RANGE;
    }
    for (let axis = 0; axis < 3; axis++) {
      spill |= (words[at + Column.gyroRaw + axis] = gyroRaw[axis]) + HALF_RANGE;
      spill |= (words[at + Column.accelRaw + axis] = accelRaw[axis]) + HALF_RANGE;
    }
    putPose(now, Column.odometry - Column.counters, odometry);
    putPose(now, Column.truth - Column.counters, truth);
    for (let index = 0; index < CHANGING; index++) {
      spill |= (words[at + Column.counters + index] = now[index] - before[index] | 0) + HALF_RANGE;
      before[index] = now[index];
    }
    words[length + IS_WIDE] = 0;
    this.length += ROW_WORDS;
    if (spill >>> 16 !== 0) this.widen(inputs, outputs);
  }

  /** The rows since the last call. They are only valid until the next row is added. */
  take(): Int16Array {
    const words = this.words.subarray(0, this.length);
    this.length = 0;
    return words;
  }

  private widen({ analog, digitalBits, gyroRaw, accelRaw }: Inputs, outputs: Outputs): void {
    const { motorModes, motorValues, servoPulsesUs } = outputs;
    const parts = [
      this.now,
      analog,
      [digitalBits],
      gyroRaw,
      accelRaw,
      motorModes,
      motorValues,
      servoPulsesUs,
    ];
    this.words[this.length - ROW_WORDS + IS_WIDE] = 1;
    new Int32Array(this.words.buffer, this.length * 2, ROW_WORDS).fill(0).set(
      parts.flatMap((part) => [...part]),
    );
    this.length += 2 * ROW_WORDS;
  }

  private grow(): void {
    const words = new Int16Array(this.words.length * 2);
    words.set(this.words);
    this.words = words;
    this.floats = new Float64Array(words.buffer);
  }
}

/** How many rows some words hold at most. */
export function mostRowsIn(words: Int16Array): number {
  return Math.floor(words.length / ROW_WORDS);
}

/** Cuts words into parts of `count` rows, and a last one of the rest. */
export function splitRows(words: Int16Array, count: number): Int16Array[] {
  const parts: Int16Array[] = [];
  let start = 0;
  for (let at = 0, rows = 0; at < words.length; at += words[at + IS_WIDE] ? 3 * ROW_WORDS : ROW_WORDS) {
    if (rows++ < count) continue;
    parts.push(words.subarray(start, at));
    [start, rows] = [at, 1];
  }
  return [...parts, words.subarray(start)];
}

/** Decodes rows into `rows`, after the `count` that are there, and returns the new count. */
export function decodeRows(words: Int16Array, rows: Int32Array, count: number): number {
  const cells = new Int32Array(words.buffer, words.byteOffset, words.length >> 1);
  for (let at = 0; at + ROW_WORDS <= words.length; at += ROW_WORDS, count++) {
    const row = count * COLUMNS;
    for (let column = 0; column < FLOAT_CELLS; column++) rows[row + column] = cells[(at >> 1) + column];
    for (let column = FLOAT_CELLS; column < COLUMNS; column++) {
      const before = column < Column.analog && count > 0 ? rows[row + column - COLUMNS] : 0;
      rows[row + column] = before + words[at + SHIFT + column];
    }
    if (words[at + IS_WIDE] === 0) continue;
    const wide = at + ROW_WORDS >> 1;
    rows.set(cells.subarray(wide, wide + COLUMNS - FLOAT_CELLS), row + FLOAT_CELLS);
    at += 2 * ROW_WORDS;
  }
  return count;
}

function putPose(cells: Int32Array, index: number, { xM, yM, headingRad }: PoseValues): void {
  cells[index] = Math.floor(xM * UNITS_PER_M + 0.5);
  cells[index + 1] = Math.floor(yM * UNITS_PER_M + 0.5);
  cells[index + 2] = Math.floor(headingRad * UNITS_PER_RAD + 0.5);
}
