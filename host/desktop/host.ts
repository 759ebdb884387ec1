import { formatProblem, messageOf } from "../base/errors.ts";
import { discard } from "../base/files.ts";
import { within } from "../base/time.ts";
import { hashOf } from "../bundle/units.ts";
import { type LocalServer, type Peer, startServer } from "../server/mod.ts";
import { type AppWindow, openUrl, openWindow } from "../window/mod.ts";
import type { App } from "./app.ts";
import { appFolders, instanceOf, portFile } from "./app_folders.ts";
import { inspectPath, listFolder, listPlaces, makeFolder, writeDocument } from "./browse_files.ts";
import { CodeService } from "./code_service.ts";
import { type InstanceLock, IPC_PATH } from "./instance.ts";
import { listenForMessages, parseMessage } from "./ipc.ts";
import { notify } from "./notify.ts";
import type { HostCalls, HostRequest, OpenRequest } from "./protocol.ts";
import {
  actOnProject,
  addRoutes,
  pageData,
  projectInfo,
  standaloneScreenOf,
  windowSizeOf,
} from "./routes.ts";
import { setRunningApp } from "./running_app.ts";
import { readLayout, writeLayout } from "./saved_layout.ts";
import type { ApiLoader } from "./server_modules.ts";
import { setStartAtLogin, startsAtLogin } from "./start_at_login.ts";

export interface HostOptions {
  /** From `claimInstance`. The host releases it as it ends. */
  lock: InstanceLock;
  request?: OpenRequest;
  /** A program, or `none`. The default is as for `openWindow`. */
  browser?: string;
  loadApi?: ApiLoader;
}

/** A launch returns after this long even if the browser is still starting. */
const SHOWN_LIMIT_MS = 10_000;
/** How long `vis stop` waits for a screen that asks its user. */
const QUIT_LIMIT_MS = 10_000;
/** A server function that is saving gets this long to finish once the windows have gone. */
const DRAIN_LIMIT_MS = 10_000;
const IN_BACKGROUND = { keepsAlive: false };

/** Runs an app in this process. `launchApp` adds the second launch, signals and the background. */
export function startHost(app: App, options: HostOptions): Host {
  return new Host(app, options);
}

export class Host {
  /** Resolves when the host has ended and left nothing behind. Rejects where the browser failed to start. */
  readonly closed: Promise<void>;
  /** Resolves once a window shows the app, or at once where there is no window of our own. */
  readonly shown: Promise<unknown>;
  /** The address to open, where the host opened no window. */
  shownUrl?: string;

  #app: App;
  #server: LocalServer;
  #code: CodeService;
  #window: AppWindow;
  #stopping = Promise.withResolvers<void>();
  #isStopping = false;
  /** Pages that have opened their first screens, oldest first. */
  #pages = new Set<Peer>();
  #firstRequest?: OpenRequest;
  #waitingRequests: HostRequest[] = [];
  #runningCalls = new Set<Promise<unknown>>();
  #changesSent = Promise.resolve();

  constructor(app: App, { lock, browser, loadApi, request = { action: "open", args: [] } }: HostOptions) {
    const { title } = app.registry;
    const folders = appFolders(instanceOf(app));
    this.#app = app;
    this.#firstRequest = request;
    this.#code = new CodeService(app, folders.serverCode, loadApi);
    const server = this.#server = startServer({
      // Below the ports that systems hand out, and the same at every start, since storage goes by port.
      preferredPort: app.preferredPort ??
        20_000 + parseInt(hashOf(appFolders(title).root).slice(0, 8), 16) % 12_000,
      handlersFor: (peer) => ({ ...this.#handlersFor(peer) }),
    });
    addRoutes(server, app, this.#code, () => pageData(app, this.#code, this.#firstRequest));
    if (app.routes) server.app.route("/", app.routes);
    server.app.post(
      IPC_PATH,
      async ({ req }) => new Response(null, { status: await this.#answer(await req.text()) }),
    );

    // The browser takes longest, so all else happens while it starts.
    const layout = readLayout(folders.layoutFile);
    const standalone = standaloneScreenOf(app, request, layout);
    this.#window = openWindow(server, {
      profileFolder: folders.browserProfile,
      size: (standalone ? layout.standalone[standalone] : layout.windows[0]?.rect) ?? windowSizeOf(app),
      appName: title,
      browser,
      showUrl: (url) => this.shownUrl = url,
    });
    discard(folders.serverCode);
    Deno.mkdirSync(folders.data, { recursive: true, mode: 0o700 });
    setRunningApp({ dataFolder: folders.data, broadcast: (topic, value) => this.broadcast(topic, value) });
    const stopListening = listenForMessages(portFile(title), (text) => this.#answerMessage(text));
    app.watch?.((error) => this.#changesSent = this.#changesSent.then(() => this.#sendChanges(error)));
    const { origin, token } = server;
    lock.publish({ version: 1, pid: Deno.pid, origin, token, folder: app.folder, shownUrl: this.shownUrl });
    server.rehearse().catch(() => {});

    this.shown = this.#window.kind === "app"
      ? within(SHOWN_LIMIT_MS, server.live.firstPeer, IN_BACKGROUND)
      : Promise.resolve();
    this.closed = Promise.race([this.#stopping.promise, this.#window.closed]).finally(async () => {
      this.#isStopping = true;
      stopListening();
      await Promise.all([
        this.#window.close(),
        within(DRAIN_LIMIT_MS, Promise.allSettled(this.#runningCalls), IN_BACKGROUND),
      ]);
      await Promise.all([within(1000, server.close(), IN_BACKGROUND), app.close?.()]);
      lock.release();
    });
  }

  /** Ends the host without asking the screens. */
  stop(): void {
    this.#isStopping = true;
    this.#stopping.resolve();
  }

  /** Sends a value to the screens that listen with `onBroadcast`. */
  broadcast(topic: string, value?: unknown): void {
    this.#server.live.broadcast("broadcast", topic, value);
  }

  /** Shows an error that server code threw outside any call. */
  async reportStray(error: unknown): Promise<void> {
    const text = formatProblem({ message: messageOf(error), at: await this.#code.server.locate(error) });
    console.error(text);
    this.#server.live.broadcast("problem", text);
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
    const page = [...this.#pages].at(-1);
    if (page) page.send("request", request);
    else this.#waitingRequests.push(request);
    return true;
  }

  /** The HTTP status for a request's body: a `HostRequest` as JSON, or one of the plain messages. */
  async #answer(body: string): Promise<number> {
    if (this.#isStopping) return 503;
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
    const { live } = this.#server;
    if (registryError) live.broadcast("problem", formatProblem(this.#code.problemsIn(registryError)[0]));
    live.broadcast("changed", projectInfo(this.#app), await this.#code.server.dropChanged());
  }

  #handlersFor(peer: Peer): HostCalls {
    const { registry: { title }, command, folder } = this.#app;
    const control = () => this.#window.control;
    return {
      ready: () => {
        this.#firstRequest = undefined;
        this.#pages.add(peer);
        peer.closed.then(() => this.#pages.delete(peer));
        for (const request of this.#waitingRequests.splice(0)) peer.send("request", request);
      },
      bundle: (id, knownHashes) => this.#code.bundle(id, knownHashes),
      callServer: (file, name, args) => {
        const call = this.#code.callServer(file, name, args).finally(() => this.#runningCalls.delete(call));
        this.#runningCalls.add(call);
        return call;
      },
      locate: (stack) => this.#code.locate(stack),
      saveLayout: (layout) => writeLayout(appFolders(instanceOf(this.#app)).layoutFile, layout),
      exit: () => {
        this.#pages.delete(peer);
        if (this.#pages.size === 0) this.stop();
      },
      takeOverClosing: async (name) => await control()?.takeOverClosing(name) ?? false,
      raiseWindow: async (name) => await control()?.raise(name) ?? false,
      setWindowState: async (name, state) => await control()?.setState(name, state) ?? false,
      openUrl,
      notify,
      startsAtLogin: async () => command && await startsAtLogin(title),
      setStartAtLogin: async (enabled) => {
        if (!command) throw new Error(`${title} cannot start at login`);
        await setStartAtLogin({ title, command, folder }, enabled);
      },
      listFolder,
      inspectPath,
      listPlaces,
      makeFolder,
      writeDocument,
      savePdf: async (name, path, paper) => {
        const pdf = await control()?.printToPdf(name, paper);
        if (!pdf) {
          throw new Error("This browser cannot write a PDF for the app. Print, and save as PDF there.");
        }
        return writeDocument(path, pdf);
      },
      actOnProject: (name, args) => actOnProject(this.#app, name, args),
    };
  }
}

function parseRequest(body: string): HostRequest | undefined {
  try {
    const { action, screen, args = [], force } = JSON.parse(body);
    if (action === "quit") return { action, force: force === true };
    if (action === "close" && typeof screen === "string") return { action, screen };
    const isOpen = action === "open" && (screen === undefined || typeof screen === "string");
    return isOpen && Array.isArray(args) ? { action, screen, args: args.map(String) } : undefined;
  } catch {
    return undefined;
  }
}
