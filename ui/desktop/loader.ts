// Runs the units that the host builds. They are functions and not ES modules, so that each tab can have its
// own copy of its screen, and so that replaced code can be collected.
import type { SourceLocation } from "../../host/base/errors.ts";
import { UNIT_OPENING } from "../../host/bundle/units.ts";
import type { BrowserUnit, Bundle } from "../../host/desktop/protocol.ts";
import { generatorOf, watchingErrors } from "../../host/server/live_values.ts";
import { withOwner } from "./owner.ts";
import { callHost, desktop } from "./state.ts";

type Units = Record<string, BrowserUnit>;
type Module = { exports: unknown };
type Factory = (require: (name: string) => unknown, module: Module, exports: unknown) => void;

/** The modules that screens import by name. The page's entry fills it. */
export const builtInModules: Record<string, object> = {};
/** Bundles that came with the page. */
export const earlyBundles = new Map<string, Bundle>();
/** For each error that a server function threw: where, and the unit that called it. */
export const serverErrors = new WeakMap<object, { at?: SourceLocation; callerHash: string }>();

const compiled = new Map<string, { hash: string; code: string; factory?: Factory }>();
/** For code that outlived a change of its styles: the hash by which the host now knows it. */
const newerHashes = new Map<string, string>();
const shared = new Map<string, { version: string; module: Module }>();

export async function fetchBundle(id: string): Promise<Bundle> {
  const known = new Map(Array.from(compiled.values(), ({ hash, code }) => [hash, code]));
  const bundle = earlyBundles.get(id) ?? await callHost("bundle", id, [...known.keys()]);
  if ("units" in bundle) {
    for (const unit of Object.values(bundle.units)) {
      unit.code ??= known.get(unit.hash);
    }
  }
  return bundle;
}

/** Differs between two bundles of a unit exactly when it must be loaded again. */
export function signatureOf(bundle: Bundle, id: string): string {
  return "units" in bundle ? bundle.units[id].version : JSON.stringify(bundle.problems);
}

/** Evaluates a unit afresh. What it imports is evaluated once for the app. */
export function evaluate(id: string, units: Units, module: Module = { exports: {} }): unknown {
  const { hash, css } = units[id];
  setStyles(id, css);
  factoryOf(id, units[id])(
    (name) => {
      if (name.startsWith("unit:")) return sharedUnit(name.slice("unit:".length), units);
      if (name.startsWith("server:")) return serverModule(name.slice("server:".length), hash);
      if (Object.hasOwn(builtInModules, name)) return builtInModules[name];
      throw new Error(`A screen cannot import "${name}"`);
    },
    module,
    module.exports,
  );
  return module.exports;
}

/** Puts new styles in place of the old, where two bundles differ in nothing else. */
export function restyle(before: Bundle, after: Bundle): boolean {
  if (!("units" in before && "units" in after)) return false;
  const units = Object.entries(after.units);
  const isOnlyRestyled = ([id, { code, serverReloads }]: [string, BrowserUnit]) =>
    before.units[id]?.code === code && before.units[id].serverReloads === serverReloads;
  if (!units.every(isOnlyRestyled)) return false;
  for (const [id, { css, hash, version }] of units) {
    const [old, loaded] = [before.units[id], shared.get(id)];
    setStyles(id, css);
    if (loaded?.version === old.version) loaded.version = version;
    for (const [first, last] of newerHashes) if (last === old.hash) newerHashes.set(first, hash);
    newerHashes.set(old.hash, hash);
  }
  return true;
}

/** A stack trace in which the host can find each unit. */
export function withNewestHashes(stack: string): string {
  return stack.replace(/(?<=\/units\/)\w+/g, (hash) => newerHashes.get(hash) ?? hash);
}

function setStyles(id: string, css: string): void {
  if ((desktop.styles.peek()[id] ?? "") === css) return;
  desktop.styles.value = { ...desktop.styles.peek(), [id]: css };
}

function sharedUnit(id: string, units: Units): unknown {
  const { version } = units[id];
  const existing = shared.get(id);
  if (existing?.version === version) return existing.module.exports;
  // Registered before it runs, for modules that import each other.
  const module = { exports: {} };
  shared.set(id, { version, module });
  try {
    return withOwner(undefined, () => evaluate(id, units, module));
  } catch (error) {
    shared.delete(id);
    throw error;
  }
}

function factoryOf(id: string, { hash, code = "" }: BrowserUnit): Factory {
  if (compiled.get(id)?.hash !== hash) compiled.set(id, { hash, code });
  // The wrapper adds no line, so the source map holds. The hash in the address names the unit in stack traces.
  return compiled.get(id)!.factory ??= (0, eval)(
    `${UNIT_OPENING}${code}\n})\n` +
      `//# sourceURL=${location.origin}/units/${hash}\n//# sourceMappingURL=${location.origin}/maps/${hash}`,
  );
}

/** Has a function for every name, by way of its prototype, which esbuild's interop code keeps. */
function serverModule(file: string, callerHash: string): object {
  const stubs = new Map<string, unknown>([["__esModule", true], ["then", undefined]]);
  function takePlace(error: unknown): void {
    if (!(error instanceof Error)) return;
    serverErrors.set(error, { at: Reflect.get(error, "thrownAt"), callerHash });
    Reflect.deleteProperty(error, "thrownAt");
  }
  // Only the answer tells whether the function is a generator, so a call is both that and a promise.
  const stub = (name: string) => (...args: unknown[]) => {
    const answer = watchingErrors(() => callHost("callServer", file, name, args), takePlace);
    return Object.assign(
      answer,
      generatorOf(async (step, value) => (await answer as AsyncGenerator)[step](value)),
    );
  };
  const get = (_: object, name: string | symbol) => {
    if (typeof name === "symbol") return undefined;
    if (!stubs.has(name)) stubs.set(name, stub(name));
    return stubs.get(name);
  };
  return Object.create(new Proxy({}, { get }));
}
