import { resolve } from "node:path";
import { pathFrom } from "../../host/base/paths.ts";
import { type Problem, problemsOf, UserError, UserErrors } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { loadScene } from "../config/scenes.ts";
import type { Project, RobotConfig } from "../config/types.ts";
import { withStart } from "../config/table_options.ts";
import { endText, verdictLines } from "../record/verdict_text.ts";
import type { LogRecord, RunReport, SourceLine } from "../runtime/report.ts";
import { seq } from "../steps/flow/sequence.ts";
import { defer } from "../steps/flow/user_code.ts";
import { HeadingReferenceService } from "../steps/motion/heading_reference.ts";
import { PutBack } from "../steps/start/put_back.ts";
import { bundleMissions, modelsEntry } from "../project/bundle.ts";
import { generateCode } from "../project/codegen.ts";
import { openCalibration } from "../project/open.ts";
import { prepareProgram } from "../project/prepare.ts";
import { LIBRARY_NAMES, Program } from "../project/program.ts";
import { setPlannedFlags } from "../runtime/active_robot.ts";
import { checkNumber, checkOptions } from "../runtime/arguments.ts";
import type { CallSite } from "../runtime/errors.ts";
import { explainError } from "../runtime/logger.ts";
import { type MatchPlan, Mission, type PlannedMission, SetupMission } from "../runtime/mission.ts";
import { checkPlan } from "../runtime/preflight.ts";
import { checkStep } from "../runtime/step.ts";
import { describeMiss, type Expectation } from "../record/expectation.ts";
import { JudgedRun } from "./sweep/judged_run.ts";
import { listFiles } from "../project/edit/mission_files.ts";
import {
  setTestHost,
  type SimulateOptions,
  type SimulationResult,
  type SimulationTarget,
  type TestHost,
} from "../testing/api.ts";
import { preparePartner } from "./partner/prepare.ts";

const FLAG_NAMES = [
  "noWait",
  "noCalibrate",
  "noCheckpoints",
  "dev",
  "debug",
  "skipMissions",
  "env",
  "args",
] as const;

const ENDING_FIELDS = ["outcome", "success", "failure", "missions", "matchSeconds"];

const IDLE_CHECK_S = 0.1;
const MOST_IDLE_S = 3;

export interface TestResult {
  file: string;
  name: string;
  /** Empty if the test passed. */
  problems: readonly Problem[];
}

/** The test files below a folder, or the file itself. */
export function findTestFiles(path: string): string[] {
  const details = statOrNull(path);
  if (!details) throw new UserError(`There is no file or folder ${path}`);
  return details.isFile ? [path] : listFiles(path).filter((file) => /\.test\.[jt]s$/.test(file));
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
    const entry = `import ${JSON.stringify(`./${pathFrom(root, file)}`)};\n${modelsEntry(root)}`;
    const bundle = await bundleMissions({ root, entry, libraryNames: LIBRARY_NAMES });
    host = new FileTests(
      project,
      new Program({ root, config, bundle, declaredAt: {}, services: Object.keys(project.services) }),
    );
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
  private readonly unnoticed = new Set<Problem>();
  private idleChecks = 0;
  private matchProgram: Program | undefined;

  constructor(private readonly project: Project, readonly program: Program) {}

  add(name: string, body: () => unknown, site: CallSite): void {
    this.tests.push({ name, body, site });
  }

  async run(body: () => unknown): Promise<void> {
    try {
      await this.unlessStuck(body());
      if (this.unfinished > 0) {
        throw new UserError("The test ended before its simulation did", { fix: "Write await simulate(…)." });
      }
      if (this.unnoticed.size > 0) throw new UserErrors([...this.unnoticed].slice(0, 1));
    } finally {
      await this.queue;
      this.unnoticed.clear();
    }
  }

  /** Without this, a promise that nothing settles would end the whole process. */
  private async unlessStuck(work: unknown): Promise<void> {
    const stuck = Promise.withResolvers<never>();
    const timer = setInterval(() => {
      this.idleChecks = this.unfinished > 0 ? 0 : this.idleChecks + 1;
      if (this.idleChecks * IDLE_CHECK_S < MOST_IDLE_S) return;
      stuck.reject(
        new UserError(`The test has waited for ${MOST_IDLE_S} s for something other than a simulation`),
      );
    }, 1000 * IDLE_CHECK_S);
    try {
      await Promise.race([work, stuck.promise]);
    } finally {
      clearInterval(timer);
      this.idleChecks = 0;
    }
  }

  simulate(
    targets: SimulationTarget[] | undefined,
    options: SimulateOptions | undefined,
  ): Promise<SimulationResult> {
    const checked = checkOptions("simulate", options, [
      "seed",
      "noise",
      "start",
      "headingReferenceDeg",
      "map",
      "with",
      "inputs",
      "flags",
      "mayFail",
    ]);
    const config = configFor(this.project, checked);
    const { headingReferenceDeg = this.project.config.simulation.startPose.headingDeg } = checked;
    checkNumber("simulate: headingReferenceDeg", headingReferenceDeg);
    const plan = targets && planOf(targets, headingReferenceDeg - config.simulation.startPose.headingDeg);
    this.unfinished++;
    this.idleChecks = 0;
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
    const { seed, noise, mayFail } = options;
    const flags = { ...checkOptions("simulate: flags", options.flags, FLAG_NAMES) };
    // Preparing adds this process's variables to the flags that it gets, and a test must not depend on those.
    const program = given
      ? this.program
      : this.matchProgram ??= (await prepareProgram(this.project, {})).program;
    const partner = options.with === undefined
      ? undefined
      : await preparePartner(resolve(this.project.root, String(options.with)), { config }, flags);
    setPlannedFlags(flags);
    const problems = given ? checkPlan(given, config, program.locate) : [];
    if (problems.length > 0) throw new UserErrors(problems);
    const log: LogRecord[] = [];
    const run = new JudgedRun({
      program: {
        data: { ...program.data, config },
        defs: program.defs,
        locate: program.locate,
        get loadModels() {
          return program.loadModels;
        },
      },
      plan: given ?? await program.plan(flags),
      flags,
      calibration: await openCalibration(this.project.root),
      seed,
      noise,
      partner,
      onLog: (line) => log.push(line),
    });
    const report = await run.run().finally(() => this.program.makeCurrent());
    if (report.success || mayFail) return { ...report, pose: report.pose!, log };
    const { problem } = run.simulation.session.match;
    if (!problem && report.expectations.every(({ isMet }) => isMet)) {
      return this.failsUnlessAsked({ ...report, pose: report.pose!, log });
    }
    throw new UserErrors(
      problem
        ? [problem]
        : report.failure
        ? [this.cutOffProblem(report)]
        : report.expectations.filter(({ isMet }) => !isMet).map((missed) => this.toProblem(missed)),
    );
  }

  /** A test that looks at how its run ended means the time limit. For any other, that is a failure. */
  private failsUnlessAsked(result: SimulationResult): SimulationResult {
    const problem = this.cutOffProblem(result);
    this.unnoticed.add(problem);
    for (const [key, value] of Object.entries(result).filter(([key]) => ENDING_FIELDS.includes(key))) {
      Object.defineProperty(result, key, { get: () => (this.unnoticed.delete(problem), value) });
    }
    return result;
  }

  private cutOffProblem(report: RunReport): Problem {
    return {
      message: endText(report),
      at: this.locationOf(report.failure!.at),
      why: verdictLines(report).join(". "),
      fix: "If the last mission is meant to run until then, give it `override runsUntilLimit = true`.",
    };
  }

  private toProblem(missed: Expectation): Problem {
    return { message: describeMiss(missed), at: this.locationOf(missed.at) };
  }

  private locationOf(at: SourceLine | null): Problem["at"] {
    return at ? { ...at, file: resolve(this.project.root, at.file) } : undefined;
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
  }
  if (map !== undefined) simulation.map = map === null ? null : loadScene(map, root);
  if (inputs) simulation.settings = { ...simulation.settings, inputs };
  return start ? withStart({ ...config, simulation }, start) : { ...config, simulation };
}

/** `originOffsetDeg` leads from the heading at the start to the reference, unless a set-up marks one. */
function planOf(targets: SimulationTarget[], originOffsetDeg: number): MatchPlan {
  const planned = targets.map((target): PlannedMission => {
    if (typeof target === "function" && target.prototype instanceof Mission) {
      return { name: target.name, mission: new target() };
    }
    const step = checkStep("simulate: what to run", target);
    return { name: "Test", mission: { sequence: () => step } };
  });
  const setup = planned.find(({ mission }) => mission instanceof SetupMission);
  const markHeading = defer((robot) => {
    const reference = robot.getService(HeadingReferenceService);
    if (reference.referenceDeg === null) reference.mark({ originOffsetDeg });
    return seq([]);
  });
  return {
    setup,
    startGate: seq([new PutBack(), markHeading]),
    main: planned.filter((each) => each !== setup),
  };
}
