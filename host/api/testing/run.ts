// Runs the tests that a file has declared, in the process that loaded it.
import { within } from "../../base/time.ts";
import { hostLink } from "../host_link.ts";
import { declaring, newNode, root, type TestBody, type TestNode } from "./suite.ts";
import { drive, openScreen } from "./test_screen.ts";

export const DEFAULT_TIMEOUT_MS = 60_000;

export interface TestResult {
  name: string;
  outcome: "passed" | "failed" | "skipped";
  message?: string;
  /** The error's stack trace, and then that of the test's declaration. */
  stack?: string;
}

export interface TestListener {
  /** How many batches the file has: one for each test that runs alone, and one for all others. */
  testsFound?(batchCount: number): unknown;
  testStarted(name: string, declaredAt: string, timeoutMs: number): unknown;
  testEnded(result: TestResult): unknown;
}

export interface Selection {
  /** Only tests whose name holds this. */
  filter?: string;
  /** Which of the file's batches to run. The default is all tests. */
  batch?: number;
}

/** A test with the groups around it, outermost first. */
type Path = TestNode[];

export async function runTests(
  listener: TestListener,
  { filter = "", batch }: Selection = {},
): Promise<void> {
  await Promise.all(declaring);
  const all = pathsBelow([root]);
  const marked = all.filter((path) => path.some((node) => node.only));
  const chosen = (marked.length > 0 ? marked : all).filter((path) => nameOf(path).includes(filter));
  const batches = [...Map.groupBy(chosen, (path) => path.at(-1)!.isAlone && path).values()];
  const tests = batch === undefined ? chosen : batches[batch] ?? [];
  await listener.testsFound?.(batches.length);
  await runGroup([root], new Set(tests.map((path) => path.at(-1)!)), listener);
}

export function runTestsForHost(selection: Selection): Promise<void> {
  const peer = hostLink.peer!;
  return runTests({
    testsFound: (count) => peer.call("testsFound", count),
    testStarted: (...args) => peer.call("testStarted", ...args),
    testEnded: (result) => peer.call("testEnded", result),
  }, selection);
}

function pathsBelow(path: Path): Path[] {
  const { body, children } = path.at(-1)!;
  return body && path.length > 1 ? [path] : children.flatMap((child) => pathsBelow([...path, child]));
}

function nameOf(path: Path): string {
  return path.slice(1).map((node) => node.name).join(" > ");
}

async function runGroup(path: Path, chosen: Set<TestNode>, listener: TestListener): Promise<void> {
  const group = path.at(-1)!;
  if (!pathsBelow(path).some((each) => chosen.has(each.at(-1)!))) return;
  async function runHooks(name: "before" | "after"): Promise<boolean> {
    try {
      for (const hook of group.skip ? [] : group.hooks[name]) await invoke(hook, { name: group.name });
      return true;
    } catch (error) {
      await listener.testEnded(failure(`${nameOf(path)} (${name} hook)`.trim(), group, error));
      return false;
    }
  }
  for (const child of await runHooks("before") ? group.children : []) {
    if (!child.body) await runGroup([...path, child], chosen, listener);
    else if (chosen.has(child)) await runTest([...path, child], listener);
  }
  await runHooks("after");
}

/** False where it failed. */
async function runTest(path: Path, listener: TestListener): Promise<boolean> {
  const [test, name] = [path.at(-1)!, nameOf(path)];
  const timeoutMs = Math.min(path.findLast((node) => node.timeout)?.timeout ?? DEFAULT_TIMEOUT_MS, 2 ** 30);
  const ended = new AbortController();
  const errors: unknown[] = [];
  let parts = Promise.resolve();
  let hasOpened = false;
  const { default: assert } = await import("node:assert");
  const { mock } = await import("node:test");
  const context = {
    name: test.name,
    signal: ended.signal,
    assert,
    get mock() {
      test.hooks.after.push(() => mock.restoreAll());
      return mock;
    },
    diagnostic: console.log,
    skip: () => void (test.skip = true),
    todo: () => void (test.todo = true),
    before: (hook: TestBody) => void (parts = parts.then(() => invoke(hook, context))),
    after: (hook: TestBody) => void test.hooks.after.push(hook),
    beforeEach: (hook: TestBody) => void test.hooks.beforeEach.push(hook),
    afterEach: (hook: TestBody) => void test.hooks.afterEach.push(hook),
    open: (...args: Parameters<typeof openScreen>) => (hasOpened = true, openScreen(...args)),
    test(...args: unknown[]) {
      const part = newNode(args, false);
      return parts = parts.then(async () => {
        if (!await runTest([...path, part], listener)) errors.push(new Error(`"${part.name}" failed`));
      });
    },
  };
  async function attempt(steps: TestBody[]): Promise<void> {
    const work = async () => {
      for (const step of steps) await invoke(step, context);
      await parts;
      return true;
    };
    const isDone = await within(timeoutMs, work()).catch((error) => errors.push(error));
    if (!isDone) errors.push(new Error(`It did not end within ${timeoutMs / 1000} s`));
  }

  if (!path.some((node) => node.skip || node.todo)) {
    await listener.testStarted(name, test.declaredAt, timeoutMs);
    const groups = path.slice(0, -1);
    const checkScreen = () => hasOpened && drive("checkForErrors");
    await attempt([...groups.flatMap((group) => group.hooks.beforeEach), test.body!, checkScreen]);
    await attempt([...test.hooks.after, ...groups.toReversed().flatMap((group) => group.hooks.afterEach)]);
    ended.abort();
  }
  const outcome = path.some((node) => node.skip || node.todo) ? "skipped" : "passed";
  await listener.testEnded(errors.length > 0 ? failure(name, test, errors[0]) : { name, outcome });
  return errors.length === 0;
}

async function invoke(body: TestBody, context: object): Promise<void> {
  const done = Promise.withResolvers<void>();
  const finish = (error?: unknown) => error ? done.reject(error) : done.resolve();
  await Promise.all([body(context as never, finish), body.length > 1 && done.promise]);
}

function failure(name: string, { declaredAt }: TestNode, error: unknown): TestResult {
  const message = error instanceof Error ? error.message : Deno.inspect(error);
  return { name, outcome: "failed", message, stack: `${Object(error).stack}\n${declaredAt}` };
}
