// An app's server code runs in a process of its own. So a long call never holds up the windows, and a reload
// or a crash ends every timer, socket and child of the old code.
import { join } from "node:path";
import {
  describeError,
  formatProblem,
  messageOf,
  type Problem,
  type SourceLocation,
  UserError,
} from "../../base/errors.ts";
import { discard } from "../../base/files.ts";
import { IN_BACKGROUND, within } from "../../base/time.ts";
import { START_FILE, unitWithImports, versionOf } from "../../bundle/units.ts";
import { argumentsAndOptions, isAsyncGenerator, watchingErrors } from "../../server/live_values.ts";
import { type Handlers, LostConnection } from "../../server/peer.ts";
import { Packed } from "../../server/wire.ts";
import { type App, problemsIn } from "../app.ts";
import type { AppLog } from "../app_log.ts";
import { ServerModules } from "./modules.ts";
import { ServerProcess } from "./process.ts";
import { type CallResult, type CallsFromServer, STACK_FIELD } from "./protocol.ts";

export interface ServerSurroundings {
  folders: { serverCode: string; data: string };
  /** What server code may call. */
  handlers: Omit<CallsFromServer, "stray"> & Handlers;
  log: AppLog;
  /** Something went wrong that no call reports. */
  onProblem(problem: Problem): void;
  /** A process has ended, and what it showed should go. With `asksToQuit`, it called `Deno.exit(0)`. */
  onEnd(asksToQuit: boolean): void;
}

/** One process, and what has been loaded into it. */
interface Life {
  process: ServerProcess;
  modules: ServerModules;
  urls: Map<string, Promise<string>>;
  calls: Set<Promise<unknown>>;
  /** Files whose callers hold on to this process through a callback or a generator. */
  subscribed: Set<string>;
  isStopping: boolean;
}

/** How long running calls, and then the stop hooks, may take. */
const RELOAD_LIMITS_MS = { calls: 1000, hooks: 2000 };
const STOP_LIMITS_MS = { calls: 10_000, hooks: 5000 };

export class ServerCode {
  /** Why the start file, as it is now, failed. */
  startProblem?: Problem;
  #life?: Life;
  #lastModules?: ServerModules;
  /** For each file that was asked for, its version then, or why it could not be built. */
  #versions = new Map<string, string>();
  #handover: Promise<unknown> = Promise.resolve();
  #hasStopped = false;

  constructor(private app: App, private around: ServerSurroundings) {}

  /** Loads the start file, if the app has one. False where that failed. */
  async start(): Promise<boolean> {
    if (this.app.inspectPort !== undefined) this.warmUp();
    if (!this.app.hasStartFile) return true;
    return await this.#withFile(START_FILE, () => true).catch((error) => {
      if (error.name !== "AbortError") {
        this.around.onProblem(this.startProblem = { message: messageOf(error) });
      }
      return false;
    });
  }

  /** Starts the process now, so that the first call need not wait for it. */
  warmUp(): void {
    this.#currentLife().catch(() => {});
  }

  call(file: string, name: string, args: unknown[]): Promise<unknown> {
    return this.#withFile(file, async (life, url) => {
      if (argumentsAndOptions(args).some((value) => typeof value === "function")) life.subscribed.add(file);
      const peer = await life.process.peer;
      const result = await watchingErrors(
        async () => {
          const answer = await peer.call<CallResult>("call", url, file, name, args);
          return "packed" in answer ? new Packed(answer.packed) : answer.value;
        },
        (error) => this.#annotate(life, error, `${name} in ${file} failed`),
      );
      if (isAsyncGenerator(result)) life.subscribed.add(file);
      return result;
    });
  }

  /** Loads a file, and then calls a handler of the process by name. */
  callWith<Result>(file: string, handler: string, ...args: unknown[]): Promise<Result> {
    return this.#withFile(file, async ({ process }) => (await process.peer).call<Result>(handler, ...args));
  }

  placesIn(stack: string): SourceLocation[] {
    return this.#lastModules?.placesIn(stack) ?? [];
  }

  /** If a loaded file has changed, ends the process. Gives the files whose callers should start again. */
  async dropChanged(): Promise<string[]> {
    const changed = new Set(this.app.hasStartFile && !this.#versions.has(START_FILE) ? [START_FILE] : []);
    for (const [id, version] of [...this.#versions]) {
      const now = await unitWithImports(this.app.units, "server", id)
        .then((units) => versionOf(id, units), describeError);
      if (now !== version) changed.add(id);
    }
    if (changed.size === 0) return [];
    const [life, used] = [this.#life, [...this.#versions.keys()]];
    this.#versions.clear();
    // Whatever it was, the next `start` finds out again.
    if (this.startProblem) changed.add(START_FILE);
    this.startProblem = undefined;
    await this.#endLife(RELOAD_LIMITS_MS);
    // The others' timers and start hooks have gone with the process, and no screen is going to ask for them.
    for (const id of used.filter((id) => !changed.has(id))) this.#withFile(id, () => {}).catch(() => {});
    return [...changed, ...life?.subscribed ?? []];
  }

  /** Cancels what can be cancelled, lets a call that is saving finish, and runs the stop hooks. */
  async stop({ isStuck = false } = {}): Promise<void> {
    this.#hasStopped = true;
    await this.#endLife(isStuck ? { calls: 0, hooks: 0 } : STOP_LIMITS_MS);
  }

  async #withFile<Result>(id: string, use: (life: Life, url: string) => Result | Promise<Result>) {
    const life = await this.#currentLife();
    const work = (async () => {
      if (this.app.hasStartFile) await this.#load(life, START_FILE);
      return await use(life, await this.#load(life, id));
    })();
    life.calls.add(work);
    try {
      return await work;
    } catch (error) {
      this.#annotate(life, error);
      throw error;
    } finally {
      life.calls.delete(work);
    }
  }

  #load(life: Life, id: string): Promise<string> {
    if (life.urls.has(id)) return life.urls.get(id)!;
    const loading = (async () => {
      const units = await unitWithImports(this.app.units, "server", id).catch((error) => {
        this.#versions.set(id, describeError(error));
        throw error;
      });
      this.#versions.set(id, versionOf(id, units));
      const url = await life.modules.write(id, units);
      await (await life.process.peer).call("load", url);
      return url;
    })().catch((error) => {
      // The next call tries again: a package may be installed by then, or a database be up.
      life.urls.delete(id);
      throw error instanceof LostConnection ? error : this.#loadFailure(life, id, error);
    });
    life.urls.set(id, loading);
    return loading;
  }

  /** The place is part of the message, since a screen that catches the error shows nothing else. */
  #loadFailure({ modules }: Life, id: string, error: unknown): Error {
    const stack = Object(error)[STACK_FIELD] ?? "";
    const problem = error instanceof UserError
      ? problemsIn(this.app, error)[0]
      : { message: modules.withOwnNames(messageOf(error)), at: modules.placesIn(stack)[0] ?? { file: id } };
    this.around.log.error(`${id} cannot be loaded: ${stack || formatProblem(problem)}`);
    return new Error(formatProblem(problem));
  }

  /** Logs an error from the process, and gives it the field `thrownAt`, which the page takes off again. */
  #annotate({ modules, isStopping }: Life, error: unknown, what?: string): void {
    if (error instanceof LostConnection) {
      const message = `The server code ${isStopping ? "was stopped" : "ended"} before it answered`;
      return void Object.assign(error, { message }, isStopping && { name: "AbortError" });
    }
    if (what === undefined) return;
    const stack = Object(error)[STACK_FIELD] ?? messageOf(error);
    if (Object(error).name !== "AbortError") this.around.log.error(`${what}: ${stack}`);
    if (!(error instanceof Error)) return;
    Reflect.deleteProperty(error, STACK_FIELD);
    Reflect.set(error, "thrownAt", modules.placesIn(stack)[0]);
  }

  async #currentLife(): Promise<Life> {
    for (let awaited; awaited !== this.#handover;) await (awaited = this.#handover);
    if (this.#hasStopped) throw new DOMException("The app is ending", "AbortError");
    return this.#life ??= this.#beginLife();
  }

  #beginLife(): Life {
    const { app, around: { folders, handlers, log, onProblem, onEnd } } = this;
    discard(folders.serverCode);
    const modules = this.#lastModules = new ServerModules(
      app,
      join(folders.serverCode, app.codeId ?? ""),
      folders.data,
    );
    function stray(message: string, stack: string): void {
      log.error(`Uncaught in server code: ${stack}`);
      onProblem({ message, at: modules.placesIn(stack)[0] });
    }
    const process = new ServerProcess({
      handlers: { ...handlers, stray },
      onOutput: (text, stream) => log.printed(text, stream),
      dataFolder: folders.data,
      inspectPort: app.inspectPort,
    });
    const life: Life = {
      process,
      modules,
      urls: new Map(),
      calls: new Set(),
      subscribed: new Set(),
      isStopping: false,
    };
    process.exited.then(({ success, signal, code }) => {
      if (life.isStopping) return;
      this.#life = undefined;
      this.#handover = process.end();
      onEnd(success);
      if (success) return;
      const message = `The server code ended with ${
        signal ?? `status ${code}`
      }. It starts again at the next call.`;
      log.error(message);
      onProblem({ message });
    });
    return life;
  }

  #endLife(limitsMs: typeof STOP_LIMITS_MS): Promise<unknown> {
    const life = this.#life;
    if (!life) return this.#handover;
    this.#life = undefined;
    life.isStopping = true;
    const windDown = async () => {
      const peer = await life.process.peer;
      peer.send("cancelWork");
      await within(limitsMs.calls, Promise.allSettled(life.calls), IN_BACKGROUND);
      peer.send("stop");
      await within(limitsMs.hooks, life.process.exited, IN_BACKGROUND);
    };
    return this.#handover = windDown().catch(() => {}).then(() => life.process.end())
      .then(() => this.around.onEnd(false));
  }
}
