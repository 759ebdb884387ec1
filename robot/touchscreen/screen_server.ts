import { htmlPage, type LocalServer, type Peer, startServer } from "../../host/server/mod.ts";
import { parseScreenEvent, type ScreenState } from "../io/screen_protocol.ts";
import { addTouchscreenRoutes } from "./routes.ts";
import type { OnScreenEvent } from "./touchscreen.ts";

/** Serves the touchscreen's page, and keeps each open page on the newest state. */
export class ScreenServer {
  readonly server: LocalServer;
  private state: ScreenState | null = null;
  /** Pages that have not yet drawn what they were sent. Nothing queues up behind that. */
  private readonly drawing = new Map<Peer, Promise<void>>();

  private constructor(onEvent: OnScreenEvent) {
    const handlers = {
      event(data: unknown) {
        const event = parseScreenEvent(data);
        if (event) onEvent(event);
      },
    };
    this.server = startServer({
      handlersFor: (peer) => {
        this.catchUp(peer);
        return handlers;
      },
    });
  }

  static async start(onEvent: OnScreenEvent): Promise<ScreenServer> {
    const screens = new ScreenServer(onEvent);
    const { app } = screens.server;
    app.get("/", () =>
      htmlPage({
        title: "Robot touchscreen",
        scripts: ["/touchscreen/page.js"],
        styles: ["/touchscreen/page.css"],
      }));
    await addTouchscreenRoutes(app);
    return screens;
  }

  show(state: ScreenState | null): void {
    this.state = state;
    for (const peer of this.server.live.peers) this.catchUp(peer);
  }

  /** Resolves when each page has drawn the newest state, or has gone. */
  drawn(): Promise<unknown> {
    return Promise.all(this.drawing.values());
  }

  private catchUp(peer: Peer): void {
    if (!this.drawing.has(peer)) this.drawing.set(peer, this.sendNewest(peer));
  }

  private async sendNewest(peer: Peer): Promise<void> {
    for (let sent; sent !== this.state;) {
      // A page that has gone fails each call at once, so this still ends.
      await peer.call("show", sent = this.state).catch(() => {});
    }
    this.drawing.delete(peer);
  }
}
