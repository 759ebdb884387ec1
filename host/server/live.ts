import { type Handlers, Peer } from "./peer.ts";

/** The WebSocket connections of a server's pages. A page joins with `connectLive` from `ui/live.ts`. */
export class LiveChannel {
  /** Connected pages, oldest first. */
  readonly peers = new Set<Peer>();
  #handlersFor: (peer: Peer) => Handlers;
  #watchers = new Set<() => void>();
  #firstPeer = Promise.withResolvers<Peer>();

  /** `handlersFor` runs as each page connects, and gives what that page may call. */
  constructor(handlersFor: (peer: Peer) => Handlers = () => ({})) {
    this.#handlersFor = handlersFor;
  }

  get firstPeer(): Promise<Peer> {
    return this.#firstPeer.promise;
  }

  /** For a window that opens after the last one has closed: the next page counts as the first. */
  startOver(): void {
    this.#firstPeer = Promise.withResolvers();
  }

  /** Runs a handler in every page, without waiting. */
  broadcast(name: string, ...args: unknown[]): void {
    for (const peer of this.peers) peer.send(name, ...args);
  }

  /** Resolves once a page has come and none has been connected for `graceMs`, which lets a page reload. */
  async deserted(graceMs: number): Promise<void> {
    await this.firstPeer;
    const { promise, resolve } = Promise.withResolvers<void>();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const watcher = () => {
      clearTimeout(timer);
      if (this.peers.size === 0) Deno.unrefTimer(timer = setTimeout(resolve, graceMs));
    };
    this.#watchers.add(watcher);
    watcher();
    await promise;
    this.#watchers.delete(watcher);
  }

  accept(request: Request): Response {
    if (request.headers.get("upgrade")?.toLowerCase() !== "websocket") {
      return new Response("This address takes a WebSocket.\n", { status: 426 });
    }
    // No idle limit: a laptop that slept must find its windows still connected.
    const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
    socket.addEventListener("open", () => {
      const handlers: Handlers = {};
      const peer = new Peer(socket, handlers);
      this.peers.add(peer);
      Object.assign(handlers, this.#handlersFor(peer));
      this.#firstPeer.resolve(peer);
      this.#changed();
      peer.closed.then(() => {
        this.peers.delete(peer);
        this.#changed();
      });
    });
    return response;
  }

  close(): void {
    for (const peer of this.peers) peer.close();
  }

  #changed(): void {
    for (const watcher of this.#watchers) watcher();
  }
}
