import { ByteReader } from "../../base/byte_reader.ts";
import { within } from "../../base/time.ts";
import { type Handlers, Peer } from "../../server/peer.ts";
import { tcpSocket } from "../../server/sockets.ts";
import { endTree, startServerProgram } from "./process_tree.ts";
import { type ServerStart, START_VARIABLE } from "./protocol.ts";

export type OutputStream = "stdout" | "stderr";

export interface ProcessOptions extends Pick<ServerStart, "dataFolder" | "inspectPort"> {
  handlers: Handlers;
  onOutput(text: string, stream: OutputStream): void;
}

/** A child that has left its group may hold the pipes open for ever. */
const OUTPUT_LIMIT_MS = 200;

/** One life of the process that runs an app's server code. */
export class ServerProcess {
  /** Rejects where the process ends before it has connected. */
  readonly peer: Promise<Peer>;
  readonly exited: Promise<Deno.CommandStatus>;
  #child: Deno.ChildProcess;
  #output: Promise<unknown>;
  #ended?: Promise<void>;

  constructor({ handlers, onOutput, dataFolder, inspectPort }: ProcessOptions) {
    const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const start: ServerStart = {
      port: listener.addr.port,
      secret: crypto.randomUUID(),
      dataFolder,
      inspectPort,
    };
    this.#child = startServerProgram({ [START_VARIABLE]: JSON.stringify(start), NO_COLOR: "1" }, inspectPort);
    this.exited = this.#child.status;
    this.#output = Promise.allSettled((["stdout", "stderr"] as const).map(async (stream) => {
      for await (const text of this.#child[stream].pipeThrough(new TextDecoderStream())) {
        onOutput(text, stream);
      }
    }));

    const { promise, resolve, reject } = Promise.withResolvers<Peer>();
    this.peer = promise.finally(() => listener.close());
    this.peer.catch(() => {});
    this.exited.then(() => reject(new Error("The server code's process ended as it started")));
    const greet = async (connection: Deno.TcpConn) => {
      const reader = new ByteReader(connection.readable);
      if (await reader.line() === start.secret) resolve(new Peer(tcpSocket(connection, reader), handlers));
      else reader.cancel();
    };
    (async () => {
      for await (const connection of listener) greet(connection);
    })().catch(reject);
  }

  /** Ends the process with all that it started, and waits for their last output. */
  end(): Promise<void> {
    return this.#ended ??= (async () => {
      await Promise.all([
        endTree(this.#child),
        within(OUTPUT_LIMIT_MS, this.exited.then(() => this.#output)),
      ]);
      await this.peer.then((peer) => peer.close(), () => {});
    })();
  }
}
