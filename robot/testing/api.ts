import type { TablePose } from "../config/types.ts";
import type { LogRecord, RunReport } from "../runtime/report.ts";
import { checkFunction } from "../runtime/arguments.ts";
import { type CallSite, captureCallSite, MissionError } from "../runtime/errors.ts";
import type { Mission } from "../runtime/mission.ts";
import type { RunFlags } from "../runtime/robot.ts";
import type { Step } from "../runtime/step.ts";
import type { MatchResult } from "../sim/match_result.ts";

export type SimulationTarget = Step | (new () => Mission);

export interface SimulateOptions {
  /** The default is 1. */
  seed?: number;
  /** The default of 1 is realistic. 0 leaves only dynamics and quantisation. */
  noise?: number;
  /** In place of the project's start pose. */
  start?: TablePose & { layer?: string };
  /**
   * For steps and missions that run without the set-up: the table's heading that counts as their 0°. The
   * default is the heading of the project's start pose.
   */
  headingReferenceDeg?: number;
  /** A map file, from the project's root, or null for an endless white floor. The default is the project's. */
  map?: string | null;
  /** The folder of the partner's project, from this one's root. It plays its whole match on the same table. */
  with?: string;
  /** Holds sensor values over time, as under `simulation.inputs`. */
  inputs?: Record<string, number | boolean | { at_s?: number; value: number | boolean | null }[]>;
  /** The switches of `raccoon run`, such as `{ noCalibrate: true, env: { SIDE: "B" } }`. */
  flags?: RunFlags;
  /** Returns the report of a run that fails or misses an `expectPose`, where the default is to fail the test. */
  mayFail?: boolean;
}

export interface SimulationResult extends RunReport, MatchResult {
  /** No error, watchdog or time limit cut a main mission off, and every expectation is met. */
  success: boolean;
  pose: TablePose;
  log: LogRecord[];
}

export interface TestHost {
  add(name: string, body: () => unknown, site: CallSite): void;
  simulate(
    targets: SimulationTarget[] | undefined,
    options: SimulateOptions | undefined,
  ): Promise<SimulationResult>;
}

let host: TestHost | undefined;

export function setTestHost(next: TestHost | undefined): void {
  host = next;
}

function currentHost(caller: string): TestHost {
  if (host) return host;
  throw new MissionError(`${caller} only works in a test`, {
    fix: "Put it in a file named *.test.ts, and run `raccoon test`.",
  });
}

/**
 * Declares a test in a `*.test.ts` file, for `raccoon test`. It passes unless it throws.
 *
 * @example
 * ```ts
 * test("the whole match ends in time", async () => assert((await simulate()).outcome === "completed"));
 * ```
 */
export function test(name: string, body: () => unknown): void {
  currentHost("test").add(String(name), checkFunction("test: the body", body), captureCallSite());
}

/**
 * Runs a step, a mission class or a list of them on the project's simulated robot, and gives the run report. It
 * works only in a test. With `"match"` or nothing, it runs the project's missions.
 *
 * @example
 * ```ts
 * test("it finds the line", async () => {
 *   const { stalls } = await simulate(driveForward(60).until(onBlack(Defs.front.right)), { seed: 7 });
 *   assert(stalls === 0);
 * });
 * ```
 */
export function simulate(
  what: SimulationTarget | SimulationTarget[] | "match" = "match",
  options?: SimulateOptions,
): Promise<SimulationResult> {
  return currentHost("simulate").simulate(what === "match" ? undefined : [what].flat(), options);
}
