import type { Hono } from "hono";
import { messageOf, type Problem, problemsOf, UserError } from "../base/errors.ts";
import { pathFrom } from "../base/paths.ts";
import { type AppCode, prebuiltSource, START_FILE, type UnitSource } from "../bundle/units.ts";
import type { Registry } from "../project/registry.ts";
import type { Host } from "./host.ts";
import type { UpdateOffer } from "./protocol.ts";

/** How an installed app gets newer versions. */
export interface AppUpdates {
  /** Whether `afterExit` switches to the update that is ready, and starts it. */
  restartsOnExit: boolean;
  /** Looks for updates in the background, for as long as the host runs. */
  follow(host: Host): void;
  /** Fetches one now. Undefined where the app is up to date. */
  check(): Promise<UpdateOffer | undefined>;
  afterExit(): Promise<void>;
}

/** All that the host needs to run an app. `projectApp` and `prebuiltApp` make one. */
export interface App {
  /** Read at each use, so it may change while the app runs. */
  readonly registry: Registry;
  /** Names its lock and its folders. The default is the title. */
  readonly instance?: string;
  /** Holds `Icons/` and `Images/`, and tells this copy of the app from another with its title. */
  readonly folder: string;
  readonly units: UnitSource;
  /** Whether `registry.hostScript` is among the units. */
  readonly hasHostScript: boolean;
  /** Whether `START_FILE` is among them. */
  readonly hasStartFile?: boolean;
  /** Tells this release's code from every other's, in the stack traces of its log. */
  readonly codeId?: string;
  /** Where a debugger can attach to the server code. */
  readonly inspectPort?: number;
  /** Registered screens that are not installed. Opening one shows a banner. */
  readonly missingScreens?: string[];
  /** Server functions that are part of this process, by the id of the file that they stand for. */
  readonly serverModules?: Record<string, object>;
  /** The command line that starts the app, in `folder`. Without it the app cannot start at login. */
  readonly command?: string[];
  /** Of a window that has no saved size. It is cut to fit the screen. */
  readonly windowSize?: { width: number; height: number };
  /** The default follows from the title. Where it is taken, another is used. */
  readonly preferredPort?: number;
  readonly updates?: AppUpdates;
  /** Further routes, behind the same guard. */
  readonly routes?: Hono;
  /** What to type to end it. The default is `vis stop`. */
  readonly stopCommand?: string;
  /** Answers for a name in `Icons` or `Images`, where they are not read from `folder`. */
  picture?(request: Request, pictures: string, name: string): Promise<Response>;
  /** The path of one of a server unit's `files`, where they are not in `folder`. */
  serverFile?(name: string): Promise<string>;
  /** Reports when the code or the registry may have changed, and any reason why the registry cannot be read. */
  watch?(onChange: (registryError?: unknown) => void): void;
  close?(): Promise<void>;
}

/** An error as plain data, with files named from the app's folder. */
export function problemsIn({ folder }: Pick<App, "folder">, error: unknown): Problem[] {
  if (!(error instanceof UserError)) return [{ message: messageOf(error) }];
  return problemsOf(error).map(({ message, why, fix, at }) => {
    return { message, why, fix, at: at && { ...at, file: pathFrom(folder, at.file) } };
  });
}

export type PrebuiltAppOptions = Omit<App, "units" | "hasHostScript" | "watch"> & { code: AppCode };

/** An app whose code `buildAppCode` made earlier. It needs no project folder and no esbuild. */
export function prebuiltApp({ code, ...rest }: PrebuiltAppOptions): App {
  const hasHostScript = code.browser.some((unit) => unit.id === rest.registry.hostScript);
  const hasStartFile = code.server.some((unit) => unit.id === START_FILE);
  return { ...rest, hasHostScript, hasStartFile, units: prebuiltSource(code) };
}
