// Starts and reaches a run that another process supervises.
import { selfCommand } from "../../../host/base/assets.ts";
import { UserError } from "../../../host/base/errors.ts";
import { libraryPathOrNull } from "../../wombat/library.ts";
import { connectForControl } from "./control_socket.ts";
import { RunOutcome } from "./event_hub.ts";
import { messagesOf, toLine } from "../../../host/base/json_lines.ts";
import { QueuedWriter, sinkOf } from "../../../host/base/queued_writer.ts";
import {
  type AttachOptions,
  CONTROL_VERSION,
  type ControlRequest,
  type MatchOrder,
  type RunEvent,
  type RunHandle,
} from "./protocol.ts";

export interface LaunchedSupervisor {
  /** A refusal, such as busy hardware or a dead board, is the event "refused" and rejects the report. */
  start(order: MatchOrder, options: AttachOptions): RunHandle;
}

/** Loads a supervisor that outlives this process. It touches nothing until `start`, and without it ends with us. */
export function launchSupervisor(): LaunchedSupervisor {
  const [program, ...args] = selfCommand();
  const child = new Deno.Command(program, {
    args: [...args, "raccoon", "__supervisor"],
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
    detached: true,
  }).spawn();
  child.unref();
  return {
    start(order, { onEvent, chunks = false }) {
      child.ref();
      const writer = new QueuedWriter(sinkOf(child.stdin));
      return handleOver(child.stdout, writer, { type: "start", order, chunks }, onEvent, () => child.unref());
    },
  };
}

/** Null where no run of this user's is on. */
export async function attachToRun({ onEvent, chunks = false }: AttachOptions): Promise<RunHandle | null> {
  const library = Deno.build.os === "linux" ? libraryPathOrNull() : null;
  const connection = library && await connectForControl(library);
  if (!connection) return null;
  const greeting: ControlRequest = { type: "attach", version: CONTROL_VERSION, chunks };
  return handleOver(connection.readable, new QueuedWriter(connection), greeting, onEvent);
}

function handleOver(
  events: ReadableStream<Uint8Array>,
  writer: QueuedWriter,
  greeting: ControlRequest,
  onEvent: AttachOptions["onEvent"],
  onDetach?: () => void,
): RunHandle {
  const outcome = new RunOutcome();
  const attached = new AbortController();
  const send = (request: ControlRequest): void => writer.write(toLine(request));
  send(greeting);
  void (async () => {
    for await (const event of messagesOf<RunEvent>(events.pipeThrough(new TransformStream(), attached))) {
      onEvent(event);
      outcome.take(event);
    }
    outcome.lose(
      new UserError("The run's supervisor has ended without a report", {
        why: "It was killed. The processes that it leaves switch the robot off.",
      }),
    );
  })();
  return {
    report: outcome.report,
    sendScreenEvent: (event) => send({ type: "screenEvent", event }),
    stop() {
      send({ type: "stop" });
      return outcome.off;
    },
    detach() {
      outcome.lose(new UserError("The run goes on without this process"));
      writer.flushed().then(() => attached.abort());
      onDetach?.();
    },
  };
}
