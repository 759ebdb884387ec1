import { relative, resolve } from "node:path";
import { type Problem, problemsOf, UserError, UserErrors } from "../../host/base/errors.ts";
import { loadTableMapData } from "../config/ftmap.ts";
import type { Project, RobotConfig } from "../config/types.ts";
import type { LogRecord } from "../log/report.ts";
import { bundleMissions } from "../project/bundle.ts";
import { generateCode } from "../project/codegen.ts";
import { openCalibration } from "../project/open.ts";
import { prepareProgram } from "../project/prepare.ts";
import { LIBRARY_NAMES, Program } from "../project/program.ts";
import { Simulation } from "../run/simulation.ts";
import { checkNumber, checkOptions } from "../runtime/arguments.ts";
import type { CallSite } from "../runtime/errors.ts";
import { explainError } from "../runtime/logger.ts";
import { type MatchPlan, Mission, type PlannedMission, SetupMission } from "../runtime/mission.ts";
import { checkPlan } from "../runtime/preflight.ts";
import { checkStep } from "../runtime/step.ts";
import { listFiles } from "../workspace/mission_files.ts";
import {
  setTestHost,
  type SimulateOptions,
  type SimulationResult,
  type SimulationTarget,
  type TestHost,
} from "./api.ts";

export interface TestResult {
  file: string;
  name: string;
  /** Empty if the test passed. */
  problems: readonly Problem[];
}

export function findTestFiles(folder: string): string[] {
  return listFiles(folder).filter((file) => /\.test\.[jt]s$/.test(file));
}

/** Runs the tests of one file whose names contain `filter`. A file that does not load is one failed test. */
export async function* runTestFile(
  project: Project,
  file: string,
  filter: string,
): AsyncGenerator<TestResult> {
  const { root, config } = project;
  let host: FileTests | undefined;
  const explain = (error: unknown, site?: CallSite): readonly Problem[] => {
    const locate = host?.program.locate ?? (() => undefined);
    const problems = error instanceof UserErrors ? problemsOf(error) : [explainError(error, locate)];
    return problems.map((problem) => ({ ...problem, at: problem.at ?? (site && locate(site)) }));
  };
  try {
    generateCode(project);
    const entry = `import ${JSON.stringify(`./${relative(root, file).replaceAll("\\", "/")}`)};`;
    const bundle = await bundleMissions({ root, entry, libraryNames: LIBRARY_NAMES });
    host = new FileTests(project, new Program({ root, config, bundle, declaredAt: {} }));
    setTestHost(host);
    await host.program.instantiate();
    for (const { name, body, site } of host.tests.filter((test) => test.name.includes(filter))) {
      yield { file, name, problems: await host.run(body).then(() => [], (error) => explain(error, site)) };
    }
  } catch (error) {
    yield { file, name: "the file loads", problems: explain(error) };
  } finally {
    setTestHost(undefined);
  }
}

class FileTests implements TestHost {
  readonly tests: { name: string; body: () => unknown; site: CallSite }[] = [];
  /** One robot runs at a time, also where a test starts several simulations at once. */
  private queue: Promise<unknown> = Promise.resolve();
  private unfinished = 0;
  private matchProgram: Program | undefined;

  constructor(private readonly project: Project, readonly program: Program) {}

  add(name: string, body: () => unknown, site: CallSite): void {
    this.tests.push({ name, body, site });
  }

  async run(body: () => unknown): Promise<void> {
    try {
      await body();
      if (this.unfinished > 0) {
        throw new UserError("The test ended before its simulation did", { fix: "Write await simulate(…)." });
      }
    } finally {
      await this.queue;
    }
  }

  simulate(
    targets: SimulationTarget[] | undefined,
    options: SimulateOptions | undefined,
  ): Promise<SimulationResult> {
    const checked = checkOptions("simulate", options, ["seed", "noise", "start", "map", "inputs", "mayFail"]);
    const config = configFor(this.project, checked);
    const plan = targets && planOf(targets);
    this.unfinished++;
    const result = this.queue.then(() => this.simulateNow(config, plan, checked)).finally(() =>
      this.unfinished--
    );
    this.queue = result.catch(() => {});
    return result;
  }

  private async simulateNow(
    config: RobotConfig,
    given: MatchPlan | undefined,
    options: SimulateOptions,
  ): Promise<SimulationResult> {
    const flags = {};
    const program = given
      ? this.program
      : this.matchProgram ??= (await prepareProgram(this.project, flags)).program;
    const { defs, locate } = program;
    const problems = given ? checkPlan(given, config, locate) : [];
    if (problems.length > 0) throw new UserErrors(problems);
    const plan = given ?? await program.plan(flags);
    const log: LogRecord[] = [];
    const calibration = await openCalibration(this.project.root);
    const { seed, noise, mayFail } = options;
    const simulation = new Simulation({
      config,
      defs,
      plan,
      locate,
      flags,
      calibration,
      seed,
      noise,
      onLog: (line) => log.push(line),
    });
    const report = await simulation.run();
    const { problem } = simulation.session.match;
    if (problem && !mayFail) throw new UserErrors([problem]);
    return { ...report, pose: report.pose!, log };
  }
}

function configFor(
  { root, config }: Project,
  { seed = 1, noise = 1, start, map, inputs }: SimulateOptions,
): RobotConfig {
  checkNumber("simulate: the seed", seed, { min: 0, whole: true });
  checkNumber("simulate: the noise", noise, { min: 0 });
  const simulation = { ...config.simulation };
  if (start) {
    for (const key of ["xCm", "yCm", "headingDeg"] as const) {
      checkNumber(`simulate: start.${key}`, start[key]);
    }
    simulation.startPose = start;
  }
  if (map !== undefined) simulation.map = map === null ? null : loadTableMapData(resolve(root, map));
  if (inputs) simulation.settings = { ...simulation.settings, inputs };
  return { ...config, simulation };
}

function planOf(targets: SimulationTarget[]): MatchPlan {
  const planned = targets.map((target): PlannedMission => {
    if (typeof target === "function" && target.prototype instanceof Mission) {
      return { name: target.name, mission: new target() };
    }
    const step = checkStep("simulate: what to run", target);
    return { name: "Test", mission: { sequence: () => step } };
  });
  const setup = planned.find(({ mission }) => mission instanceof SetupMission);
  return { setup, main: planned.filter((each) => each !== setup) };
}
