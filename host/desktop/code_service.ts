import { relative, sep } from "node:path";
import { messageOf, type Problem, problemsOf, type SourceLocation, UserError } from "../base/errors.ts";
import { locateInStack } from "../bundle/locate.ts";
import { type CodeUnit, unitWithImports, versionOf } from "../bundle/units.ts";
import type { App } from "./app.ts";
import type { BrowserUnit, Bundle } from "./protocol.ts";
import { type ApiLoader, ServerModules } from "./server_modules.ts";

/** An app's code as the page asks for it: bundles for the browser, and calls of server functions. */
export class CodeService {
  readonly server: ServerModules;
  #served = new Map<string, CodeUnit>();
  /** Only a server file that browser code imports can be called. Others are the server's own helpers. */
  #callable = new Set<string>();

  constructor(private app: App, serverCodeFolder: string, loadApi?: ApiLoader) {
    this.server = new ServerModules(app.units, serverCodeFolder, loadApi);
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
        this.#served.set(unit.id, unit);
        for (const file of unit.serverImports) this.#callable.add(file);
        const { hash, css, serverImports } = unit;
        const code = knownHashes.includes(hash) ? undefined : unit.code;
        units[unit.id] = { hash, css, code, serverImports, version: versionOf(unit.id, found) };
      }
      return { units };
    } catch (error) {
      return { problems: this.problemsIn(error) };
    }
  }

  async callServer(file: string, name: string, args: unknown[]): Promise<unknown> {
    if (!this.#callable.has(file)) throw new Error(`No screen imports ${file}`);
    const exports = this.app.serverModules?.[file] ?? await this.server.load(file).catch(async (error) => {
      const [{ message, at = await this.server.locate(error) }] = this.problemsIn(error);
      throw Object.assign(new Error(message), { thrownAt: at });
    });
    const serverFunction = Object.hasOwn(exports, name) ? Reflect.get(exports, name) : undefined;
    if (typeof serverFunction !== "function") {
      throw new TypeError(`${file} exports no function named ${name}`);
    }
    try {
      return await serverFunction(...args);
    } catch (error) {
      // The page takes this field off again.
      if (error instanceof Error) Reflect.set(error, "thrownAt", await this.server.locate(error));
      throw error;
    }
  }

  unitByHash = (hash: string): CodeUnit | undefined =>
    this.#served.values().find((unit) => unit.hash === hash);

  locate(stack: string): Promise<SourceLocation | undefined> {
    return locateInStack(stack, this.unitByHash);
  }

  /** An error as plain data, with files named from the app's folder. */
  problemsIn(error: unknown): Problem[] {
    if (!(error instanceof UserError)) return [{ message: messageOf(error) }];
    return problemsOf(error).map(({ message, why, fix, at }) => {
      return {
        message,
        why,
        fix,
        at: at && { ...at, file: relative(this.app.folder, at.file).split(sep).join("/") },
      };
    });
  }
}
