// The process that runs an app's server code.
import { messageOf } from "../base/errors.ts";
import { within } from "../base/time.ts";
import { hearWorkers, relayBroadcasts, setDataFolder } from "../desktop/running_app.ts";
import { exitWithChildren } from "../desktop/server/process_tree.ts";
import {
  exportedFunction,
  type ServerCalls,
  type ServerStart,
  START_VARIABLE,
} from "../desktop/server/protocol.ts";
import { watchingErrors } from "../server/live_values.ts";
import { Peer } from "../server/peer.ts";
import { tcpSocket } from "../server/sockets.ts";
import { packIfLarge } from "../server/wire.ts";
import { runStartHooks, runStopHooks } from "./hooks.ts";
import { hostLink } from "./host_link.ts";
import { exposeStack } from "./job.ts";
import { prepareGlobals } from "./server_globals.ts";

/** The guard of the process group waits a little longer than this. */
const ORPHAN_HOOKS_LIMIT_MS = 900;

const { port, secret, dataFolder, inspectPort }: ServerStart = JSON.parse(Deno.env.get(START_VARIABLE)!);
Deno.env.delete(START_VARIABLE);
prepareGlobals();
setDataFolder(dataFolder);
// A compiled program takes no flags of Deno's.
if (inspectPort !== undefined && Deno.build.standalone) {
  (await import("node:inspector")).open(inspectPort, "127.0.0.1");
}

const modules = new Map<string, object>();
const calls: ServerCalls = {
  async load(url) {
    await watchingErrors(async () => {
      modules.set(url, await import(url));
      await runStartHooks();
    }, exposeStack);
  },
  async call(url, file, name, args) {
    const value = await watchingErrors(
      () => exportedFunction(modules.get(url)!, file, name)(...args),
      exposeStack,
    );
    const packed = packIfLarge(value);
    return packed ? { packed } : { value };
  },
  cancelWork: () => peer.cancelWork(),
  async stop() {
    await runStopHooks(reportStray);
    // A moment later, so that what the hooks have said still gets out.
    setTimeout(exitWithChildren);
  },
};
const runTests = async (...args: never[]) =>
  (await import("./testing/run.ts")).runTestsForHost(...args as [never]);

const connection = await Deno.connect({ hostname: "127.0.0.1", port });
await connection.write(new TextEncoder().encode(`${secret}\n`));
const peer: Peer = hostLink.peer = new Peer(tcpSocket(connection), { ...calls, runTests });
relayBroadcasts((topic, value) => peer.send("broadcast", topic, value));
hearWorkers();

function reportStray(error: unknown): void {
  peer.send("stray", messageOf(error), String(Object(error).stack ?? error));
}

// A slip in one server function must not end the others.
const survive = (event: Event, error: unknown) => (event.preventDefault(), reportStray(error));
addEventListener("unhandledrejection", (event) => survive(event, event.reason));
addEventListener("error", (event) => survive(event, event.error ?? new Error(event.message)));

peer.closed.then(() => within(ORPHAN_HOOKS_LIMIT_MS, runStopHooks(() => {}))).then(exitWithChildren);
