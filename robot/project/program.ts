import { resolve } from "node:path";
import { type Problem, type SourceLocation, UserErrors } from "../../host/base/errors.ts";
import type { RobotConfig } from "../config/types.ts";
import * as library from "../mod.ts";
import { type CallSite, MissionError } from "../runtime/errors.ts";
import { setPlannedFlags } from "../runtime/active_robot.ts";
import { explainError } from "../runtime/logger.ts";
import { type MatchPlan, Mission, type PlannedMission, SetupMission } from "../runtime/mission.ts";
import { setWorkingFolder } from "../python/disk.ts";
import { checkPlan } from "../runtime/preflight.ts";
import type { ProjectDefs, RunFlags } from "../runtime/robot.ts";
import { collectSlips, warnOfSlip } from "../runtime/slips.ts";
import { createDefs, setProjectDefs } from "../steps/hardware.ts";
import { chooseStartGate } from "../steps/start/start_gate.ts";
import type { MissionBundle } from "./bundle.ts";
import { gapWarnings } from "./gaps.ts";
import { checkHardwareUses } from "./hardware_uses.ts";
import { codeSlips, missingNames } from "./slips/report.ts";
import { SourcePlaces } from "./source_places.ts";
import { setDeclaredServices } from "../steps/service_channel.ts";
import { refuseExits } from "../runtime/refused_exit.ts";

/** All that it takes to run a project's missions. It is plain JSON, for a worker, another process or the robot. */
export interface ProgramData {
  root: string;
  config: RobotConfig;
  bundle: MissionBundle;
  /** Where each mission's class is declared. */
  declaredAt: Record<string, SourceLocation>;
  /** The names of its services. */
  services?: string[];
}

export const LIBRARY_NAMES: readonly string[] = Object.keys(library);

/** How a stack names a place in evaluated code. */
const FRAME = /<anonymous>:(\d+):(\d+)/g;

/** Whoever made the bundle has reported it. The checks must allow for whatever it would have done. */
const MISSING_MISSION = { sequence: () => library.defer(() => library.seq([])) };

type BundleFunction = (library: object, exports: Record<string, unknown>) => Promise<void>;
type MissionClasses = Record<string, (new () => Mission) | undefined>;

/** A project's code, ready to run. */
export class Program {
  readonly defs: ProjectDefs;
  /** Runs the top level of the project's models, if it has any, in the newest instance of its code. */
  loadModels: (() => Promise<Record<string, unknown>>) | undefined;
  private compiled: BundleFunction | undefined;
  private readonly places: SourcePlaces;

  constructor(readonly data: ProgramData) {
    refuseExits();
    this.defs = createDefs(data.config);
    this.places = new SourcePlaces(data.bundle);
  }

  /** The innermost place in the user's own files that a stack passes through. */
  readonly locate = (site: CallSite): SourceLocation | undefined => {
    for (const [, line, column] of String(site.stack).matchAll(FRAME)) {
      const place = this.places.at(Number(line), Number(column) - 1);
      if (place) return { file: resolve(this.data.root, place.file), line: place.line };
    }
    return undefined;
  };

  /** Makes this the project whose hardware and services the code names, where several are loaded. */
  makeCurrent(): void {
    setProjectDefs(this.defs);
    setDeclaredServices(this.data.services ?? []);
  }

  /** Runs the code's top level afresh, so that no run sees what an earlier one left in its variables. */
  async instantiate(): Promise<Record<string, unknown>> {
    const exports: Record<string, unknown> = {};
    this.makeCurrent();
    setWorkingFolder(this.data.root);
    // Indirect eval: the code sees the globals, and nothing of this module.
    this.compiled ??= (0, eval)(this.data.bundle.code) as BundleFunction;
    await this.compiled(library, exports);
    const load = exports.loadModels as Program["loadModels"];
    this.loadModels = load && (() => (this.makeCurrent(), load()));
    return exports;
  }

  /** The missions of one run. If anything is wrong with them, it throws all the problems at once. */
  async plan(flags: RunFlags): Promise<MatchPlan> {
    setPlannedFlags(flags);
    const { config, bundle, root } = this.data;
    const misspelt = checkHardwareUses(bundle.hardwareUses, this.defs, root);
    const problems: Problem[] = [];
    const plan: MatchPlan = { main: [] };
    const slips: MissionError[] = [];
    try {
      using _ = collectSlips(slips);
      this.fillPlan(plan, (await this.instantiate()).missions as MissionClasses, flags, problems);
      plan.startGate = chooseStartGate(
        plan.setup?.mission as SetupMission | undefined,
        flags,
        config,
        this.defs,
      );
    } catch (error) {
      problems.push(explainError(error, this.locate));
    }
    const { findings = { slips: [], missing: [] } } = bundle;
    const missing = missingNames(findings, LIBRARY_NAMES, root);
    plan.slips = [
      ...missing,
      ...gapWarnings(root, bundle.sources),
      ...codeSlips(findings, this.defs, root),
      ...slips.map((slip) => explainError(slip, this.locate)),
    ];
    problems.push(...checkPlan(plan, config, this.locate, bundle.code));
    const isKnown = ({ at, message }: Problem): boolean =>
      findings.missing.some(({ name }) => message === `ReferenceError: ${name} is not defined`) ||
      misspelt.some((known) => known.at!.file === at?.file && known.at!.line === at.line);
    if (misspelt.length + problems.length === 0) return plan;
    const asThrown = (problem: Problem): Problem => ({
      ...problem,
      message: problems.find(({ message }) => message.endsWith(`: ${problem.message}`))?.message ??
        problem.message,
    });
    throw new UserErrors([
      ...missing.map(asThrown),
      ...misspelt,
      ...problems.filter((problem) => !isKnown(problem)),
    ]);
  }

  private fillPlan(plan: MatchPlan, classes: MissionClasses, flags: RunFlags, problems: Problem[]): void {
    let position = 0;
    for (const { name, role, at: listedAt } of this.data.config.missions) {
      if (role === "main" && flags.skipMissions?.includes(position++)) continue;
      const at = this.data.declaredAt[name];
      try {
        const planned: PlannedMission = {
          name,
          at,
          mission: at ? createMission(name, classes[name], role === "setup") : MISSING_MISSION,
        };
        if (role === "main" && planned.mission instanceof SetupMission) {
          warnOfSlip(`${name} is a SetupMission, but runs after the start signal`, {
            at: listedAt,
            fix: `List it as "- ${name}: setup", or let it extend Mission.`,
          });
        }
        if (role === "main") plan.main.push(planned);
        else plan[role] = planned;
      } catch (error) {
        const problem = explainError(error, this.locate);
        problems.push({ ...problem, at: problem.at ?? at });
      }
    }
  }
}

function createMission(name: string, type: MissionClasses[string], isSetup: boolean): Mission {
  if (!type) {
    throw new MissionError(`src/hardware/robot.ts does not list ${name}`, { fix: "Run `raccoon codegen`." });
  }
  const base = isSetup ? "SetupMission" : "Mission";
  if (type.prototype instanceof (isSetup ? SetupMission : Mission)) return new type();
  throw new MissionError(`${name} must extend ${base}`, {
    fix: name === base
      ? `Write: import { ${base} as Base } from "raccoon"; export class ${name} extends Base { … }`
      : `Write: export class ${name} extends ${base} { … }`,
  });
}
