// Passes a run's events to the laptop, and the laptop's orders to the run's supervisor.
import { messageOf } from "../../../host/base/errors.ts";
import { within } from "../../../host/base/time.ts";
import { keepBundle } from "../../project/stored_bundle.ts";
import { libraryPathOrNull } from "../../wombat/library.ts";
import { attachToRun, type LaunchedSupervisor, launchSupervisor } from "../../onboard/supervisor/client.ts";
import { QueuedWriter } from "../../../host/base/queued_writer.ts";
import type { AttachOptions, MatchOrder, RunEvent, RunHandle } from "../../onboard/supervisor/protocol.ts";
import { eventsTo } from "../../onboard/supervisor/serve_client.ts";
import type { ActiveRun, StartRequest, StopAnswer } from "../protocol.ts";

/** Only this much is under way at a time, so that the answer to a stop never waits behind a flood of lines. */
const BATCH_BYTES = 2 ** 15;
const DESCRIBE_WITHIN_MS = 2000;

export class RunRelay {
  #handle: Promise<RunHandle | null> = Promise.resolve(null);
  #forward: (event: RunEvent) => void;

  constructor(deliver: (bytes: Uint8Array) => Promise<unknown>, private launched?: LaunchedSupervisor) {
    const write = async (bytes: Uint8Array): Promise<number> => {
      const batch = bytes.subarray(0, BATCH_BYTES);
      await deliver(batch);
      return batch.length;
    };
    this.#forward = eventsTo(new QueuedWriter({ write }));
  }

  get handle(): Promise<RunHandle | null> {
    return this.#handle;
  }

  async start(root: string, request: StartRequest): Promise<void> {
    const { program, bundleKey, chunks } = request;
    const supervisor = this.launched ?? launchSupervisor();
    const starting = orderOf(root, request).then((order) => supervisor.start(order, this.#listener(chunks)));
    // Before any wait, so that a stop which follows at once finds the run.
    this.#hold(starting);
    await starting;
    if (program && bundleKey) keepBundle(root, bundleKey, program.bundle);
  }

  async attach(chunks: boolean): Promise<boolean> {
    const attaching = attachToRun(this.#listener(chunks));
    this.#hold(attaching);
    return await attaching !== null;
  }

  async stop(): Promise<StopAnswer> {
    if (!await this.#handle) await this.attach(false);
    const handle = await this.#handle;
    if (await handle?.stop()) return { wasRunning: true, isConfirmed: true, hasReport: true };
    // With no supervisor to ask, the board is switched off from here. Another program may have left it on.
    if (libraryPathOrNull() === null) return { wasRunning: false, isConfirmed: false };
    const { wasRunning, isConfirmed } = await (await import("../../onboard/supervisor/halt.ts")).haltBoard();
    return { wasRunning: wasRunning || handle !== null, isConfirmed };
  }

  #listener(chunks: boolean): AttachOptions {
    // Debug records come back with the run's folder.
    const isWanted = (event: RunEvent): boolean => event.type !== "log" || event.record.level !== "debug";
    return { chunks, onEvent: (event) => void (isWanted(event) && this.#forward(event)) };
  }

  #hold(handle: Promise<RunHandle | null>): void {
    this.#handle = handle.catch(() => null);
    // The laptop must also hear of a supervisor that vanishes. After a real refusal, this one is not read.
    this.#handle.then((held) => held?.report).catch((error) => {
      this.#forward({ type: "refused", problems: [{ message: messageOf(error), why: error.why }] });
    });
  }
}

async function orderOf(
  root: string,
  { program, flags, record, seed, services }: StartRequest,
): Promise<MatchOrder> {
  if (program) return { program, flags, record, seed, services };
  const project = await (await import("../../project/open.ts")).openProject(root);
  const { bundleProgram } = await import("../../project/prepare.ts");
  return { program: await bundleProgram(project, flags), flags, record, seed, services: project.services };
}

export async function findActiveRun(): Promise<ActiveRun | null> {
  const found = Promise.withResolvers<ActiveRun | null>();
  const handle = await attachToRun({ onEvent: (event) => event.type === "started" && found.resolve(event) });
  if (!handle) return null;
  handle.report.then(() => found.resolve(null), () => found.resolve(null));
  const run = await within(DESCRIBE_WITHIN_MS, found.promise);
  handle.detach();
  if (run === undefined) return { root: "", name: "a project" };
  return run && { root: run.root, name: run.name };
}
