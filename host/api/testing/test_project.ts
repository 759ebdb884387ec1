// `vis test`. Each batch of tests gets a host of its own, whose server process loads the test file. So a test
// and the screens that it opens call the very same server code.
import { join, resolve } from "node:path";
import { formatProblem, messageOf, UserError } from "../../base/errors.ts";
import { discard, statOrNull } from "../../base/files.ts";
import { END_SIGNALS, onSignals } from "../../base/signals.ts";
import { ProjectLayout } from "../../bundle/project_layout.ts";
import type { App } from "../../desktop/app.ts";
import { appFolders } from "../../desktop/app_folders.ts";
import { Host } from "../../desktop/host.ts";
import { claimInstance } from "../../desktop/instance.ts";
import { projectApp } from "../../desktop/project_app.ts";
import { HeadlessBrowser } from "./headless_browser.ts";
import { DEFAULT_TIMEOUT_MS, type Selection, type TestResult } from "./run.ts";
import { ScreenDriver } from "./screen_driver.ts";
import { TestReport } from "./test_report.ts";

const TEST_FILE = /\.test\.[cm]?[jt]sx?$/i;
const SKIPPED_FOLDER = /^(node_modules|dist|\.(?!VIS$).*)$/;
/** A test that never yields cannot time itself out, so it is ended this much later. */
const STUCK_AFTER_MS = 3000;

export interface TestSettings extends Pick<Selection, "filter"> {
  /** Files and folders. The default is the whole project. */
  paths?: string[];
}

/** Runs a project's tests and prints their results. False where one failed. */
export async function testProject(root: string, { paths = [], filter }: TestSettings): Promise<boolean> {
  const layout = new ProjectLayout(root, []);
  const files = new Set(
    (paths.length > 0 ? paths : [root]).flatMap(testFilesAt).map((file) => layout.idOf(file)),
  );
  await using cleanup = new AsyncDisposableStack();
  const scratch = cleanup.adopt(Deno.makeTempDirSync({ prefix: "vis-" }), discard);
  // Keeps the port file apart from that of the app, which may be running.
  Deno.env.set("TMPDIR", scratch);
  const project = cleanup.adopt(projectApp(root), (app) => app.close?.());
  const browser = cleanup.use(new HeadlessBrowser(join(scratch, "browser")));
  const interrupt = new AbortController();
  cleanup.use(onSignals(END_SIGNALS, () => interrupt.abort(new UserError("The tests were interrupted"))));

  const report = new TestReport();
  for (const file of files) {
    console.log(file);
    for (let batch = 0, count = 1; batch < count; batch++) {
      const instance = Deno.makeTempDirSync({ dir: scratch });
      const app = { ...project, instance, watch() {}, close: undefined, command: undefined };
      count = await runBatch(app, file, { filter, batch }, { browser, report, signal: interrupt.signal }) ??
        count;
      discard(instance);
      interrupt.signal.throwIfAborted();
    }
  }
  const { passed, failed, skipped } = report.counts;
  if (passed + failed + skipped > 0) console.log(`\n${report.summary}`);
  else throw noTests(files.size, filter);
  return failed === 0;
}

/** Gives the number of the file's batches, or undefined where it did not get that far. */
async function runBatch(
  app: App & { instance: string },
  file: string,
  selection: Selection,
  { browser, report, signal }: { browser: HeadlessBrowser; report: TestReport; signal: AbortSignal },
): Promise<number | undefined> {
  const givenUp = Promise.withResolvers<never>();
  const onAbort = () => givenUp.reject(signal.reason);
  signal.addEventListener("abort", onAbort);
  let [running, strays] = [{ name: file, stack: "" }, [] as string[]];
  let watchdog: ReturnType<typeof setTimeout> | undefined;
  let batchCount: number | undefined;
  function watch(limitMs: number): void {
    clearTimeout(watchdog);
    const stuck = () => givenUp.reject(new Error(`It did not end within ${limitMs / 1000} s`));
    watchdog = setTimeout(stuck, limitMs + STUCK_AFTER_MS);
  }
  function record(result: TestResult): void {
    const message = strays.splice(0).join("\n");
    if (message && result.outcome !== "failed") return report.add({ ...result, outcome: "failed", message });
    report.add(result, host.serverCode.placesIn(result.stack ?? ""));
  }
  const handlers = {
    testsFound: (count: number) => void (batchCount = count),
    testStarted(name: string, stack: string, timeoutMs: number) {
      running = { name, stack };
      watch(timeoutMs);
    },
    testEnded(result: TestResult) {
      running = { name: file, stack: "" };
      watch(DEFAULT_TIMEOUT_MS);
      record(result);
    },
    drive: (action: keyof ScreenDriver & string, args: unknown[]) =>
      Reflect.apply(driver[action], driver, args),
    showTray: () => Promise.resolve(false),
  };
  const host: Host = new Host(app, {
    lock: claimInstance(app.instance)!,
    browser: "none",
    echoes: "printed",
    serverHandlers: handlers,
    onProblem: (problem) => strays.push(formatProblem(problem)),
  });
  const driver = new ScreenDriver(browser, host, app.registry, appFolders(app.instance).layoutFile);
  try {
    watch(DEFAULT_TIMEOUT_MS);
    await Promise.race([host.serverCode.callWith(file, "runTests", selection), givenUp.promise]);
  } catch (error) {
    record({ ...running, outcome: "failed", message: messageOf(error) });
    await host.serverCode.stop({ isStuck: true });
  }
  clearTimeout(watchdog);
  signal.removeEventListener("abort", onAbort);
  await driver.close();
  host.stop();
  await host.closed;
  if (strays.length > 0) record({ name: file, outcome: "passed" });
  return batchCount;
}

function testFilesAt(path: string): string[] {
  const info = statOrNull(path);
  if (!info) throw new UserError("There is no such file or folder", { at: { file: resolve(path) } });
  const below = (folder: string): string[] =>
    [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
      const isCopy = folder.endsWith(".VIS") && name === "changes";
      if (isDirectory) return SKIPPED_FOLDER.test(name) || isCopy ? [] : below(join(folder, name));
      return TEST_FILE.test(name) ? [join(folder, name)] : [];
    });
  return info.isFile ? [Deno.realPathSync(path)] : below(Deno.realPathSync(path)).sort();
}

function noTests(fileCount: number, filter?: string): UserError {
  if (fileCount > 0 && filter) return new UserError(`No test has "${filter}" in its name`);
  return new UserError("There are no tests", {
    why: fileCount > 0 ? "The test files declare none." : "No file's name ends in .test.ts or .test.tsx.",
    fix: 'Write one such as orders.test.ts, with `import { test } from "vis"`.',
  });
}
