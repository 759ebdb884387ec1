import { resolve } from "node:path";
import { writeFileAtomic } from "../../../host/base/atomic_write.ts";
import { messageOf, UserError } from "../../../host/base/errors.ts";
import { joinBytes } from "../../../robot/record/recording/chunks.ts";
import { Recording } from "../../../robot/record/recording/recording.ts";
import { runScene, tablePicture, type TableScene } from "../../../robot/record/trace/table_picture.ts";
import { traceOf } from "../../../robot/record/trace/trace.ts";

export function plotRun(file: string, chunks: readonly Uint8Array[]): void {
  writePlot(file, runScene(traceOf(new Recording().push(joinBytes(chunks)))));
}

export function writePlot(file: string, scene: TableScene): void {
  const picture = tablePicture(scene);
  try {
    writeFileAtomic(resolve(file), picture, { durable: false });
  } catch (error) {
    throw new UserError(`Cannot write ${file}`, { why: messageOf(error), fix: "Give --plot another path." });
  }
  console.error(`Drew the table in ${resolve(file)}`);
}
