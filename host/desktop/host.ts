import { formatProblem, type Problem } from "../base/errors.ts";
import { IN_BACKGROUND, within } from "../base/time.ts";
import { hashOf, START_FILE } from "../bundle/units.ts";
import { type Handlers, type LocalServer, type Peer, startServer } from "../server/mod.ts";
import { type AppWindow, openWindow } from "../window/mod.ts";
import { type App, problemsIn } from "./app.ts";
import { appFolders, instanceOf, portFile } from "./app_folders.ts";
import { AppLog } from "./app_log.ts";
import { writeDocument } from "./browse_files.ts";
import { CodeService } from "./code_service.ts";
import { desktopCalls } from "./desktop_calls.ts";
import { type InstanceLock, IPC_PATH } from "./instance.ts";
import { listenForMessages, parseMessage, parseRequest } from "./ipc.ts";
import type { HostCalls, HostRequest, OpenRequest, UpdateOffer } from "./protocol.ts";
import { addRoutes, pageData, projectInfo, standaloneScreenOf, windowSizeOf } from "./routes.ts";
import { readLayout } from "./saved_layout.ts";
import type { ServerCode } from "./server/server_code.ts";
import { AppTray } from "./tray/app_tray.ts";

export interface HostOptions {
  /** From `claimInstance`. The host releases it as it ends. */
  lock: InstanceLock;
  request?: OpenRequest;
  /** A program, or `none`. The default is as for `openWindow`. */
  browser?: string;
  /** What of the log this process prints too. The default is what server code prints, and its errors. */
  echoes?: "printed" | "nothing";
  /** More for server code to call, or stand-ins for what it calls. */
  serverHandlers?: Handlers;
  /** Takes the server's stray errors, in place of a banner. */
  onProblem?(problem: Problem): void;
}

/** A launch returns after this long even if the browser is still starting. */
const SHOWN_LIMIT_MS = 10_000;
/** How long `vis stop` waits for a screen that asks its user. */
const QUIT_LIMIT_MS = 10_000;

/** Runs an app in this process. `launchApp` adds the second launch, signals and the background. */
export class Host {
  /** Resolves when the host has ended and left nothing behind. Rejects where the browser failed to start. */
  readonly closed: Promise<void>;
  /** Resolves once a window shows the app, or at once where there is no window of our own. */
  readonly shown: Promise<unknown>;
  /** The first page that has opened its screens. */
  readonly firstPage: Promise<Peer>;
  /** False where the start file or one of its hooks failed. */
  readonly serverStarted: Promise<boolean>;
  readonly log: AppLog;
  /** The address to open, where the host opened no window. */
  shownUrl?: string;
  isStopping = false;

  #app: App;
  #options: HostOptions;
  #server: LocalServer;
  #code: CodeService;
  #tray: AppTray;
  /** There is none while the app lives in the tray. */
  #window?: AppWindow;
  #windowClosing = Promise.resolve();
  #stopping = Promise.withResolvers<void>();
  /** Pages that have opened their first screens, oldest first. */
  #pages = new Set<Peer>();
  #nextPage = Promise.withResolvers<Peer>();
  #firstRequest?: OpenRequest;
  /** Calls for the next page, made while there was none. */
  #waiting: [name: string, value: unknown][] = [];
  #update?: UpdateOffer;
  #changesSent = Promise.resolve();

  constructor(app: App, options: HostOptions) {
    const { lock, request = { action: "open", args: [] } } = options;
    const { title } = app.registry;
    [this.#app, this.#options] = [app, options];
    const server = this.#server = startServer({
      // Below the ports that systems hand out, and the same at every start, since storage goes by port.
      preferredPort: app.preferredPort ??
        20_000 + parseInt(hashOf(appFolders(title).root).slice(0, 8), 16) % 12_000,
      handlersFor: (peer) => ({ ...this.#handlersFor(peer) }),
    });
    // The browser takes longest, so all else happens while it starts.
    const window = this.#openWindow(request);
    this.firstPage = this.#nextPage.promise;
    this.log = new AppLog(app, options.echoes);
    this.#tray = new AppTray(app, {
      open: (screen) => this.request({ action: "open", screen, args: [] }),
      quit: () => this.request({ action: "quit" }),
      onLost: () => this.#window ?? this.stop(),
    });
    this.#code = this.#newCodeService();
    addRoutes(server, app, this.#code, () => pageData(app, this.#code, this.#firstRequest));
    if (app.routes) server.app.route("/", app.routes);
    server.app.post(
      IPC_PATH,
      async ({ req }) => new Response(null, { status: await this.#answer(await req.text()) }),
    );
    Deno.mkdirSync(appFolders(instanceOf(app)).data, { recursive: true, mode: 0o700 });
    const stopListening = listenForMessages(portFile(title), (text) => this.#answerMessage(text));
    app.watch?.((error) => this.#changesSent = this.#changesSent.then(() => this.#sendChanges(error)));
    const { origin, token } = server;
    lock.publish({ version: 1, pid: Deno.pid, origin, token, folder: app.folder, shownUrl: this.shownUrl });
    // With few cores, the server's process would slow the browser's start more than it gains.
    const isTimeToWarmUp = Promise.all([
      server.rehearse(),
      navigator.hardwareConcurrency <= 2 && this.firstPage,
    ]);
    isTimeToWarmUp.then(() => this.#code.warmUp(), () => {});
    this.serverStarted = this.serverCode.start();

    this.shown = window.kind === "app"
      ? within(SHOWN_LIMIT_MS, server.live.firstPeer, IN_BACKGROUND)
      : Promise.resolve();
    this.closed = this.#stopping.promise.finally(async () => {
      this.isStopping = true;
      stopListening();
      this.#tray.close();
      await Promise.all([this.#closeWindow(), this.serverCode.stop()]);
      await Promise.all([within(1000, server.close(), IN_BACKGROUND), app.close?.()]);
      lock.release();
    });
    app.updates?.follow(this);
  }

  get serverCode(): ServerCode {
    return this.#code.server;
  }

  /** Ends the host without asking the screens. */
  stop(): void {
    this.isStopping = true;
    this.#stopping.resolve();
  }

  /** Sends a value to the screens that listen with `onBroadcast`. */
  broadcast(topic: string, value?: unknown): void {
    this.#server.live.broadcast("broadcast", topic, value);
  }

  /** Shows a banner now, or in the next window. */
  showProblem(problem: Problem): void {
    this.#waiting = this.#waiting.filter(([name]) => name !== "problem");
    this.#tellPage("problem", formatProblem(problem));
  }

  offerUpdate(update: UpdateOffer): void {
    if (update.id !== this.#update?.id) this.#server.live.broadcast("updateReady", update);
    this.#update = update;
  }

  /** Has the next page that loads start with this request, and resolves when it has. */
  expectPage(request: OpenRequest): Promise<Peer> {
    this.#firstRequest = request;
    return this.#nextPage.promise;
  }

  /** False where a screen refused to close, or its user has not answered in time. */
  async request(request: HostRequest): Promise<boolean> {
    if (request.action === "quit") {
      const agrees = (page: Peer) => page.call<boolean>("request", request).catch(() => true);
      const answers = request.force
        ? []
        : await within(QUIT_LIMIT_MS, Promise.all([...this.#pages].map(agrees)), IN_BACKGROUND);
      if (!answers?.every(Boolean)) return false;
      // A moment later, so that the answer still gets out.
      setTimeout(() => this.stop());
      return true;
    }
    await this.#windowClosing;
    if (this.#window || this.#pages.size > 0) this.#tellPage("request", request);
    else if (request.action === "open" && !this.isStopping) this.#openWindow(request);
    return true;
  }

  #newCodeService(): CodeService {
    const { serverHandlers, onProblem = (problem: Problem) => this.showProblem(problem) } = this.#options;
    return new CodeService(this.#app, {
      folders: appFolders(instanceOf(this.#app)),
      handlers: {
        broadcast: (topic: string, value: unknown) => this.broadcast(topic, value),
        showTray: this.#tray.show,
        ...serverHandlers,
      },
      log: this.log,
      onProblem,
      onEnd: (asksToQuit) => asksToQuit && !serverHandlers ? this.stop() : this.#tray.expire(),
    });
  }

  #openWindow(request: OpenRequest): AppWindow {
    const app = this.#app;
    const folders = appFolders(instanceOf(app));
    const layout = readLayout(folders.layoutFile);
    const standalone = standaloneScreenOf(app, request, layout);
    this.expectPage(request);
    this.#server.live.startOver();
    const window = this.#window = openWindow(this.#server, {
      profileFolder: folders.browserProfile,
      size: (standalone ? layout.standalone[standalone] : layout.windows[0]?.rect) ?? windowSizeOf(app),
      appName: app.registry.title,
      browser: this.#options.browser,
      showUrl: (url) => this.shownUrl = url,
    });
    window.closed.then(() => {
      if (this.#window === window) this.#afterLastWindow();
    }, this.#stopping.reject);
    return window;
  }

  async #afterLastWindow(): Promise<void> {
    if (await this.#tray.keepsRunning()) await this.#closeWindow();
    else this.stop();
  }

  #closeWindow(): Promise<void> {
    const window = this.#window;
    this.#window = undefined;
    return window ? this.#windowClosing = window.close() : this.#windowClosing;
  }

  #tellPage(name: string, value: unknown): void {
    const page = [...this.#pages].at(-1);
    if (page) page.send(name, value);
    else this.#waiting.push([name, value]);
  }

  /** The HTTP status for a request's body: a `HostRequest` as JSON, or one of the plain messages. */
  async #answer(body: string): Promise<number> {
    if (this.isStopping) return 503;
    const request = parseRequest(body) ?? parseMessage(body, this.#screenNames());
    if (!request) return 400;
    return await this.request(request) ? 200 : 409;
  }

  #answerMessage(text: string): void {
    const request = parseMessage(text, this.#screenNames());
    if (request) this.request(request);
  }

  #screenNames(): string[] {
    return this.#app.registry.screens.map((screen) => screen.name);
  }

  async #sendChanges(registryError: unknown): Promise<void> {
    const changed = await this.#code.dropChanged();
    // The page takes its banner down at each change, so what is still wrong is said again.
    this.#waiting = this.#waiting.filter(([name]) => name !== "problem");
    this.#server.live.broadcast("changed", projectInfo(this.#app), changed);
    const problem = registryError ? problemsIn(this.#app, registryError)[0] : this.serverCode.startProblem;
    if (problem) this.showProblem(problem);
    if (changed.includes(START_FILE)) this.serverCode.start();
  }

  #handlersFor(peer: Peer): HostCalls {
    const { updates } = this.#app;
    return {
      ...desktopCalls(this.#app, () => this.#window?.control),
      ready: () => {
        this.#firstRequest = undefined;
        this.#pages.add(peer);
        peer.closed.then(() => this.#pages.delete(peer));
        for (const [name, value] of this.#waiting.splice(0)) peer.send(name, value);
        if (this.#update) peer.send("updateReady", this.#update);
        this.#nextPage.resolve(peer);
        this.#nextPage = Promise.withResolvers();
      },
      bundle: (id, knownHashes) => this.#code.bundle(id, knownHashes),
      callServer: (file, name, args) => this.#code.callServer(file, name, args),
      locate: (stack) => this.#code.locate(stack),
      exit: (reason) => {
        this.#pages.delete(peer);
        if (this.#pages.size > 0) return;
        if (reason === "lastWindow") this.#afterLastWindow();
        else this.stop();
      },
      saveLog: (path) => writeDocument(path, this.log.read()),
      checkForUpdate: async () => this.#update = await updates?.check(),
      restartOnExit: (restarts) => void (updates && (updates.restartsOnExit = restarts)),
    };
  }
}
