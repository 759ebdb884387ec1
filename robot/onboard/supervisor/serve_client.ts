import { toLine } from "../../../host/base/json_lines.ts";
import { type QueuedWriter } from "../../../host/base/queued_writer.ts";
import { type AttachOptions, CONTROL_VERSION, type ControlRequest, type RunEvent } from "./protocol.ts";
import type { ScreenEvent } from "../../io/screen_protocol.ts";

export interface ServedRun {
  attach(listener: AttachOptions): () => void;
  sendScreenEvent(event: ScreenEvent): void;
  stop(): unknown;
}

/** Sends a client the run's events. One that falls behind misses lines and the rest of the recording. */
export function eventsTo(writer: QueuedWriter): (event: RunEvent) => void {
  let hasMissedChunk = false;
  return (event) => {
    const { type } = event;
    if (type === "chunk" && (hasMissedChunk ||= writer.isBehind)) return;
    if ((type === "log" || type === "print") && writer.isBehind) return;
    writer.write(toLine(event), type === "screen" || type === "step" ? type : undefined);
  };
}

/** Carries out a client's requests until it leaves, which does not end the run. */
export async function serveClient(
  run: ServedRun,
  requests: AsyncIterable<ControlRequest>,
  writer: QueuedWriter,
): Promise<void> {
  let detach: (() => void) | undefined;
  for await (const request of requests) {
    // A stop is obeyed from any version of Denkit.
    if (request.type === "stop") run.stop();
    if (request.type === "screenEvent") run.sendScreenEvent(request.event);
    if (request.type !== "attach" || detach) continue;
    const onEvent = eventsTo(writer);
    if (request.version === CONTROL_VERSION) detach = run.attach({ onEvent, chunks: request.chunks });
    else {onEvent({
        type: "refused",
        problems: [{ message: "Another version of Denkit has started this run" }],
      });}
  }
  detach?.();
}
