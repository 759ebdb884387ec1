import type { SourceLocation } from "../base/errors.ts";
import { locateInStack } from "../bundle/locate.ts";
import {
  type CodeUnit,
  hashOf,
  reachedFrom,
  START_FILE,
  unitWithImports,
  versionOf,
  WORKER_PREFIX,
} from "../bundle/units.ts";
import { type App, problemsIn } from "./app.ts";
import type { BrowserUnit, Bundle } from "./protocol.ts";
import { exportedFunction } from "./server/protocol.ts";
import { ServerCode, type ServerSurroundings } from "./server/server_code.ts";

/** An app's code as the page asks for it: bundles for the browser, and calls of server functions. */
export class CodeService {
  readonly server: ServerCode;
  #served = new Map<string, CodeUnit>();
  /** Only a server file that browser code imports can be called. Others are the server's own helpers. */
  #callable = new Set<string>();
  /** How often each server file has started afresh. */
  #reloads = new Map<string, number>();

  constructor(private app: App, private around: ServerSurroundings) {
    this.server = new ServerCode(app, around);
  }

  /** `id` must be a screen's unit or the host script: any other file may be one that only the server imports. */
  async bundle(id: string, knownHashes: string[] = []): Promise<Bundle> {
    try {
      if (!id.startsWith("screen:") && id !== this.app.registry.hostScript) {
        throw new Error(`${id} is not a screen`);
      }
      const found = await unitWithImports(this.app.units, "browser", id);
      const units: Record<string, BrowserUnit> = {};
      for (const unit of found.values()) {
        const isWorker = unit.id.startsWith(WORKER_PREFIX);
        // A tab that still runs old code may start its worker at any time.
        this.#served.set(isWorker ? unit.hash : unit.id, unit);
        for (const file of unit.serverImports) this.#callable.add(file);
        const { hash, css, serverImports } = unit;
        // The page only needs a worker's address.
        const whole = isWorker ? `module.exports=origin+"/workers/${hash}"` : unit.code;
        const code = knownHashes.includes(hash) ? undefined : whole;
        const serverReloads = this.#reloadsBehind(unit.id, found);
        const version = hashOf(versionOf(unit.id, found) + serverReloads);
        units[unit.id] = { hash, css, code, serverImports, serverReloads, version };
      }
      return { units };
    } catch (error) {
      return { problems: problemsIn(this.app, error) };
    }
  }

  async callServer(file: string, name: string, args: unknown[]): Promise<unknown> {
    if (!this.#callable.has(file)) throw new Error(`No screen imports ${file}`);
    const own = this.app.serverModules?.[file];
    return await (own ? exportedFunction(own, file, name)(...args) : this.server.call(file, name, args));
  }

  /** Starts the server code's process if a screen that has been served is going to need it. */
  warmUp(): void {
    if (this.#callable.values().some((file) => !this.app.serverModules?.[file])) this.server.warmUp();
  }

  /** Ends server code that has changed, and gives the files whose callers should start again. */
  async dropChanged(): Promise<string[]> {
    const dropped = await this.server.dropChanged();
    // Every call waits for the start file, and fails with it.
    const changed = dropped.includes(START_FILE) ? [START_FILE, ...this.#callable] : dropped;
    for (const file of changed) this.#reloads.set(file, (this.#reloads.get(file) ?? 0) + 1);
    return changed;
  }

  unitByHash = (hash: string): CodeUnit | undefined =>
    this.#served.values().find((unit) => unit.hash === hash);

  /** The page asks this of each error that it shows, so this is where they are logged. */
  async locate(stack: string): Promise<SourceLocation | undefined> {
    const at = await locateInStack(stack, this.unitByHash);
    this.around.log.note(`Error in a screen${at ? `, at ${at.file}:${at.line}` : ""}: ${stack}`);
    return at;
  }

  #reloadsBehind(id: string, units: Map<string, CodeUnit>): number {
    const files = reachedFrom(id, units).flatMap((unit) => unit.serverImports);
    return files.reduce((sum, file) => sum + (this.#reloads.get(file) ?? 0), 0);
  }
}
