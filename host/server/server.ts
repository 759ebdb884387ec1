import { Hono } from "hono/tiny";
import { Guard } from "./guard.ts";
import { LiveChannel } from "./live.ts";
import { type Handlers, LIVE_PATH, type Peer } from "./peer.ts";

export interface ServerOptions {
  /** Browsers keep storage by port, so an app that stores anything asks for the same one each time. */
  preferredPort?: number;
  /** Runs as each page connects to the live channel, and gives what that page may call. */
  handlersFor?: (peer: Peer) => Handlers;
}

export interface LocalServer {
  /** Add routes before giving out an address. All of them are behind the guard. */
  app: Hono;
  live: LiveChannel;
  port: number;
  /** Differs from `port` where the preferred one was taken. */
  preferredPort: number;
  origin: string;
  token: string;
  /** The first page's address with the token, to show to the user. */
  url: string;
  /** An address of the first page that works once. */
  oneTimeUrl(options?: { port?: number }): string;
  /** Requests the first page once, so that the browser does not wait for the code that serves it to load. */
  rehearse(): Promise<void>;
  close(): Promise<void>;
}

/**
 * Starts a server on loopback that only the holder of its token can use.
 *
 * @example
 * ```ts
 * const server = startServer({ handlersFor: () => ({ add: (a: number, b: number) => a + b }) });
 * server.app.get("/", () => htmlPage({ title: "Sums", scripts: ["/assets/main.js"] }));
 * server.app.get("/assets/:path{.+}", serveFolder(folder));
 * const window = openWindow(server, { profileFolder });
 * ```
 */
export function startServer({ preferredPort = 0, handlersFor }: ServerOptions = {}): LocalServer {
  const guard = new Guard();
  const live = new LiveChannel(handlersFor);
  const app = new Hono();
  app.get(LIVE_PATH, ({ req }) => live.accept(req.raw));

  const stopping = new AbortController();
  const listen = (port: number) =>
    Deno.serve(
      { hostname: "127.0.0.1", port, signal: stopping.signal, onListen() {} },
      (request) => guard.serve(request, app.fetch),
    );
  let http: Deno.HttpServer<Deno.NetAddr>;
  try {
    http = listen(preferredPort);
  } catch (error) {
    if (preferredPort === 0) throw error;
    http = listen(0);
  }

  const { port } = http.addr;
  guard.hosts.add(`127.0.0.1:${port}`);
  return {
    app,
    live,
    port,
    preferredPort: preferredPort || port,
    origin: `http://127.0.0.1:${port}`,
    token: guard.token,
    url: `http://127.0.0.1:${port}/?token=${guard.token}`,
    oneTimeUrl({ port: shownPort = port } = {}) {
      guard.hosts.add(`127.0.0.1:${shownPort}`);
      return `http://127.0.0.1:${shownPort}/?token=${guard.newTicket()}`;
    },
    async rehearse() {
      // Not `fetch`, which is slow to load and would hand the token to the user's HTTP proxy.
      const request = `GET /?token=${guard.token} HTTP/1.0\r\nHost: 127.0.0.1:${port}\r\n\r\n`;
      using connection = await Deno.connect({ hostname: "127.0.0.1", port });
      await connection.write(new TextEncoder().encode(request));
      await connection.read(new Uint8Array(1));
    },
    async close() {
      live.close();
      stopping.abort();
      await http.finished;
    },
  };
}
