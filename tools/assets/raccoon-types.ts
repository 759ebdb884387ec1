// What an editor needs to complete and check missions: the declarations of "raccoon", and a few globals.
import { join } from "node:path";
import { buildDeclarations } from "../declarations.ts";
import { contentId } from "../files.ts";

export const inputs = ["robot", "host/base", "tools/declarations.ts"];

// TypeScript's DOM library has these too, but its `stop`, `Text` and `screen` would hide a missing import.
const GLOBALS = `/** Prints to the terminal. */
declare var console: {
  log(...values: unknown[]): void;
  info(...values: unknown[]): void;
  debug(...values: unknown[]): void;
  warn(...values: unknown[]): void;
  error(...values: unknown[]): void;
  table(rows: unknown): void;
  assert(condition: unknown, ...values: unknown[]): void;
};

/** Counts wall-clock time, which the simulator outruns. To pause a mission, use \`waitForSeconds\`. */
declare function setTimeout(callback: (...args: never[]) => void, delayMs?: number): number;
declare function clearTimeout(id: number | undefined): void;
/** Counts wall-clock time, which the simulator outruns. To repeat a step, use \`loopForever\`. */
declare function setInterval(callback: (...args: never[]) => void, delayMs?: number): number;
declare function clearInterval(id: number | undefined): void;
declare function queueMicrotask(callback: () => void): void;
declare function structuredClone<Value>(value: Value): Value;
declare var performance: { now(): number };
`;

export async function build(outFolder: string): Promise<void> {
  await buildDeclarations("robot/mod.ts", outFolder);
  // Missions could always reach these members, so they stay. Our own code uses them without being struck through.
  const robot = join(outFolder, "robot", "runtime", "robot.d.ts");
  Deno.writeTextFileSync(
    robot,
    Deno.readTextFileSync(robot).replaceAll("@forDenkit", "@deprecated Only for Denkit's own steps."),
  );
  Deno.writeTextFileSync(join(outFolder, "globals.d.ts"), GLOBALS);
  Deno.writeTextFileSync(join(outFolder, "id"), contentId(outFolder));
}
