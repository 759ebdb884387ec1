import { resolve } from "node:path";
import { isPackaged, selfCommand } from "../base/assets.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { discard, statOrNull } from "../base/files.ts";
import { ProjectLayout } from "../bundle/project_layout.ts";
import { UnitCache } from "../bundle/unit_cache.ts";
import { SERVER_FILE, unitWithImports } from "../bundle/units.ts";
import { ServerModules } from "../desktop/server/modules.ts";
import { runStartHooks, runStopHooks } from "./hooks.ts";
import { prepareGlobals } from "./server_globals.ts";
import { root as declared } from "./testing/suite.ts";

const RESTARTED_VARIABLE = "DENKIT_VIS_PACKAGES";

/** Runs a TypeScript file of the user's in this process, with the server's "vis" module and `Deno.args`. */
export async function runScript(root: string, file: string, args: string[] = []): Promise<void> {
  if (!statOrNull(file)?.isFile) throw new UserError("There is no such script", { at: { file } });
  const cache = new UnitCache(new ProjectLayout(root, []));
  const folder = Deno.makeTempDirSync({ prefix: "vis-script-" });
  addEventListener("unload", () => discard(folder));
  Deno.args.splice(0, Deno.args.length, ...args);
  prepareGlobals();
  const modules = new ServerModules({ units: cache.get, folder: cache.layout.root }, folder);
  const id = cache.layout.idOf(Deno.realPathSync(file));
  try {
    const units = await unitWithImports(cache.get, "server", id);
    if (units.values().some(({ files }) => files?.length) && !canLoadPackages()) await startAgain(file, args);
    const url = await modules.write(id, units);
    if (units.values().some(({ code }) => code.includes("onStart"))) {
      // The script may call its server files at once, so their hooks must have run before it.
      for (const each of units.get(id)!.imports.filter((each) => SERVER_FILE.test(each))) {
        await import(await modules.write(each, units));
      }
      await runStartHooks();
    }
    await import(url);
    await runStartHooks();
    if (declared.children.length > 0) await runDeclaredTests(modules);
  } catch (error) {
    if (error instanceof UserError) throw error;
    const [at] = modules.placesIn(String(Object(error).stack));
    const message = modules.withOwnNames(messageOf(error));
    throw new UserError(message, { at: at ? { ...at, file: resolve(root, at.file) } : { file } });
  } finally {
    await cache.rest();
  }
  // The script has ended only when its timers have.
  addEventListener("beforeunload", (event) => {
    event.preventDefault();
    runStopHooks(reportError);
  }, { once: true });
}

/** A checkout's Deno looks for packages only among its own. The executable's does not. */
function canLoadPackages(): boolean {
  return isPackaged() || Deno.env.has(RESTARTED_VARIABLE);
}

async function startAgain(file: string, args: string[]): Promise<never> {
  const [deno, run, ...rest] = selfCommand();
  const words = [run, "--node-modules-dir=manual", ...rest, "vis", "run", file, ...args];
  Deno.exit(
    (await new Deno.Command(deno, { args: words, env: { [RESTARTED_VARIABLE]: "1" } }).spawn().status).code,
  );
}

async function runDeclaredTests(modules: ServerModules): Promise<void> {
  const [{ runTests }, { TestReport }] = await Promise.all([
    import("./testing/run.ts"),
    import("./testing/test_report.ts"),
  ]);
  const report = new TestReport();
  await runTests({
    testStarted() {},
    testEnded: (result) => report.add(result, modules.placesIn(result.stack ?? "")),
  });
  console.log(report.summary);
  if (report.counts.failed > 0) Deno.exitCode = 1;
}
