import { resolve } from "node:path";
import { writeFileAtomic } from "../../../host/base/atomic_write.ts";
import { messageOf, UserError } from "../../../host/base/errors.ts";
import { joinBytes } from "../../../robot/record/recording/chunks.ts";
import { Recording } from "../../../robot/record/recording/recording.ts";
import { runScene, type TableScene } from "../../../robot/record/trace/scenes.ts";
import { tablePicture } from "../../../robot/record/trace/table_picture.ts";
import { traceOf } from "../../../robot/record/trace/trace.ts";

export function plotRun(file: string, ...recordings: Uint8Array[][]): void {
  const [own, partner] = recordings.filter(({ length }) => length > 0).map((chunks) =>
    traceOf(new Recording().push(joinBytes(chunks)))
  );
  writePlot(file, runScene(own, partner));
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
