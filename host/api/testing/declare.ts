import { declareTest, type TestOptions, withVariants } from "./suite.ts";
import type { TestScreen } from "./test_screen.ts";

/** What a test's function gets. */
export interface TestContext {
  name: string;
  /** Starts the app afresh in a headless browser, with this screen. The data folder stays as it is. */
  open(screen: string, options?: { args?: string[] }): Promise<TestScreen>;
  /** Runs a part of the test that is reported by itself. */
  test(name: string, body: (context: TestContext) => unknown): Promise<void>;
  /** Runs a function when the test has ended, however it ended. */
  after(hook: () => unknown): void;
  skip(): void;
  /** Aborted when the test has ended. */
  signal: AbortSignal;
}

interface DeclareTest {
  (name: string, body: (context: TestContext) => unknown): void;
  (name: string, options: TestOptions, body: (context: TestContext) => unknown): void;
}

/**
 * Declares a test for `vis test`. Each one starts with an empty data folder and freshly loaded server code.
 *
 * @example
 * ```ts
 * test("a new order is listed", async ({ open }) => {
 *   const screen = await open("Orders");
 *   await screen.type("Title", "Oil the lathe");
 *   await screen.click("Save");
 *   await screen.see("Saved");
 * });
 * ```
 */
export const test: DeclareTest & Record<"skip" | "todo" | "only", DeclareTest> = withVariants((args, extra) =>
  declareTest(args, extra, true)
);
