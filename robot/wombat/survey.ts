import { sleep } from "../../host/base/time.ts";
import { ACCEL_RAW_PER_G, GYRO_RAW_PER_RAD_S, Inputs } from "../io/robot_io.ts";
import type { Board } from "./board.ts";
import { gravityOf, hasDefaultImuRanges } from "./wombat_io.ts";

const SAMPLES = 40;
const SAMPLE_EVERY_MS = 10;

/** What the board says in half a second of standing still. */
export interface BoardSurvey {
  usesRegisters: boolean;
  /** The share of the tries that the board answered. What follows means nothing where it is 0. */
  answered: number;
  firmwareVersion: number | null;
  batteryMv: number;
  gravityG: number;
  hasDefaultImuRanges: boolean;
  /** The chip's axis that is nearest to up, such as "-z". */
  upAxis: string;
  /** The size of the mean turn rate, at the chip's usual range. */
  gyroDps: number;
  /** The share of the readings that differed from the one before. Noise alone makes that nearly all. */
  imuChanged: number;
}

/** It only reads. */
export async function surveyBoard(board: Board): Promise<BoardSurvey> {
  const raw = new Inputs();
  const samples: number[][] = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    board.readAll(raw);
    if (board.isLinked()) samples.push([...raw.accelRaw, ...raw.gyroRaw, raw.batteryMv]);
    await sleep(SAMPLE_EVERY_MS);
  }
  const means = Array.from(
    { length: 7 },
    (_, at) => samples.reduce((sum, row) => sum + row[at], 0) / samples.length,
  );
  const accelG = means.slice(0, 3).map((value) => value / ACCEL_RAW_PER_G);
  const up = accelG.map(Math.abs).indexOf(Math.max(...accelG.map(Math.abs)));
  const imuOf = (row: number[]): string => row.slice(0, 6).join();
  raw.accelRaw.set(means.slice(0, 3));
  return {
    usesRegisters: board.usesRegisters,
    answered: samples.length / SAMPLES,
    firmwareVersion: board.firmwareVersion(),
    batteryMv: means[6],
    gravityG: gravityOf(raw),
    hasDefaultImuRanges: hasDefaultImuRanges(raw),
    upAxis: `${accelG[up] < 0 ? "-" : "+"}${"xyz"[up]}`,
    gyroDps: Math.hypot(...means.slice(3, 6)) / GYRO_RAW_PER_RAD_S * 180 / Math.PI,
    imuChanged: samples.slice(1).filter((row, at) => imuOf(row) !== imuOf(samples[at])).length / SAMPLES,
  };
}
