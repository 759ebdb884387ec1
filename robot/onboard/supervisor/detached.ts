import { within } from "../../../host/base/time.ts";
import { messagesOf } from "../../../host/base/json_lines.ts";
import { QueuedWriter } from "../../../host/base/queued_writer.ts";
import type { ControlRequest } from "./protocol.ts";
import { eventsTo, serveClient } from "./serve_client.ts";
import { refusalOf, SupervisedMatch } from "./supervised_match.ts";
import { Supervision } from "./supervision.ts";

const FAREWELL_MS = 10_000;

/** A supervisor that `launchSupervisor` has started. Its starter is a client like others, on its own pipes. */
export async function runDetachedSupervisor(): Promise<never> {
  const requests = messagesOf<ControlRequest>(Deno.stdin.readable);
  const launching = Promise.try(() => new Supervision());
  // What is wrong with the library is the answer to the order.
  const launched = await launching.catch(() => undefined);
  const { value: first } = await requests.next();
  if (first?.type !== "start") {
    await launched?.[Symbol.asyncDispose]();
    Deno.exit(0);
  }
  const writer = new QueuedWriter(Deno.stdout);
  const onEvent = eventsTo(writer);
  try {
    const match = new SupervisedMatch(await launching, first.order);
    match.attach({ onEvent, chunks: first.chunks });
    void serveClient(match, requests, writer);
    await match.closed;
  } catch (error) {
    onEvent(refusalOf(error));
  }
  await within(FAREWELL_MS, writer.flushed());
  Deno.exit(0);
}
