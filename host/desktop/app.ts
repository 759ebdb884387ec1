import type { Hono } from "hono";
import { type AppCode, prebuiltSource, type UnitSource } from "../bundle/units.ts";
import type { Registry } from "../project/registry.ts";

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
  /** Further routes, behind the same guard. */
  readonly routes?: Hono;
  /** What to type to end it. The default is `vis stop`. */
  readonly stopCommand?: string;
  /** Answers for a name in `Icons` or `Images`, where they are not read from `folder`. */
  picture?(request: Request, pictures: string, name: string): Promise<Response>;
  /** Reports when the code or the registry may have changed, and any reason why the registry cannot be read. */
  watch?(onChange: (registryError?: unknown) => void): void;
  close?(): Promise<void>;
}

export type PrebuiltAppOptions = Omit<App, "units" | "hasHostScript" | "watch"> & { code: AppCode };

/** An app whose code `buildAppCode` made earlier. It needs no project folder and no esbuild. */
export function prebuiltApp({ code, ...rest }: PrebuiltAppOptions): App {
  const hasHostScript = code.browser.some((unit) => unit.id === rest.registry.hostScript);
  return { ...rest, hasHostScript, units: prebuiltSource(code) };
}
