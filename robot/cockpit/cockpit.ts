// deno-lint-ignore-file require-await
import { basename, join, resolve } from "node:path";
import { type Problem, UserError } from "../../host/base/errors.ts";
import { exists } from "../../host/base/files.ts";
import { pathFrom } from "../../host/base/paths.ts";
import { fromRecorded } from "../record/given_with.ts";
import { CALIBRATION_FILE } from "../config/project_root.ts";
import type { Project } from "../config/types.ts";
import { type MissionStart, PARTNER_FILE, RECORDING_FILE } from "../record/recording/format.ts";
import { type LoadedRecording, loadRecording } from "../record/run_files.ts";
import { RunStore } from "../record/run_store.ts";
import type { TableOptions } from "../config/table_options.ts";
import type { RunFlags } from "../runtime/robot.ts";
import { parseScreenEvent, type ScreenEvent } from "../io/screen_protocol.ts";
import type { SeedResult, SweepJob } from "../run/sweep/seed_runner.ts";
import { listFiles } from "../project/edit/mission_files.ts";
import { FileWatch } from "./file_watch.ts";
import { Odds } from "./odds.ts";
import { listPastRuns, pastRunFolder } from "./past_runs.ts";
import type { CockpitCalls, CockpitState, ReplayVerdict, SimulatorSettings } from "./protocol.ts";
import { RunStream } from "./run_stream.ts";
import { checkSettings, checkSweepSize, settingsOfRun } from "./settings.ts";
import { Simulator } from "./simulator.ts";
import type { Reply } from "./simulator.worker.ts";
import { TableFiles } from "./table_files.ts";

export interface SimulatorOptions extends TableOptions {
  seed?: number;
  noise?: number;
  /** The partner's folder. */
  with?: string;
  codegen?: boolean;
  record?: boolean;
}

export interface RobotControls {
  sendScreenEvent(event: ScreenEvent): void;
  stop(): void;
}

/** A sweep or a live run changes the state far more often than a page can show. */
const LEAST_UPDATE_GAP_MS = 20;
const PROJECT_FILE = /\.([mc]?[jt]sx?|json|ya?ml|ftmap)$/i;
const GENERATED_FILE = /[\\/]src[\\/]hardware[\\/](defs|robot)\.ts$/;

/** All that the cockpit's page can see and do. It knows nothing of windows. */
export class Cockpit {
  onChange: (state: CockpitState) => void = () => {};
  private readonly root: string;
  private readonly simulator = new Simulator();
  /** Apart, since its work takes long, and a save must not wait for it. */
  private readonly waitFinder = new Simulator();
  private readonly odds = new Odds(() => this.changed());
  private readonly watch = new FileWatch(() => this.takeSave());
  private settings: SimulatorSettings;
  private run: RunStream | undefined;
  private pinned: RunStream | undefined;
  private saveCount = 0;
  private robot: RobotControls | undefined;
  private isWatching = false;
  /** Tells the replies of the newest simulation from those of one that it replaced. */
  private simulation: Promise<SweepJob | undefined> | undefined;
  private isSimulating = false;
  private files: string[];
  private problems: Problem[] = [];
  private warnings: Problem[] = [];
  private updateTimer: ReturnType<typeof setTimeout> | undefined;
  private updatedMs = -Infinity;

  constructor(
    private readonly project: Project,
    private flags: RunFlags = {},
    private options: SimulatorOptions = {},
    private from?: MissionStart,
  ) {
    this.root = project.root;
    this.files = project.files;
    this.settings = { seed: options.seed ?? 1, noise: options.noise ?? 1, start: options.start ?? null };
  }

  readonly calls: CockpitCalls = {
    getState: async () => this.state,
    readRecording: async (id, fromByte) =>
      [this.run, this.run?.partner, this.pinned].find((run) => run?.info.id === id)?.read(fromByte) ??
        new Uint8Array(),
    listRuns: async () => listPastRuns(this.root),
    openRun: async (name) => {
      const folder = pastRunFolder(this.root, name);
      this.showFolder(folder, loadRecording(folder));
    },
    keepRun: async (name, label) =>
      new RunStore(this.root).keep(pastRunFolder(this.root, name), String(label)),
    releaseRun: async (name) => new RunStore(this.root).release(pastRunFolder(this.root, name)),
    pinRun: async (isPinned) => {
      this.pinned = isPinned ? this.run : undefined;
      this.changed();
    },
    replayRun: async (name) => await this.replay(pastRunFolder(this.root, name)),
    simulate: async (changes, options) => {
      this.simulate(changes, { isAttended: options?.isAttended });
      return this.state;
    },
    saveStartPose: () => this.saveStartPose(),
    readTable: () => this.tableFiles.read(),
    saveTable: (before, draft, newPhoto) => this.tableFiles.save(before, draft, newPhoto ?? undefined),
    createTable: async (table) => this.tableFiles.create(table),
    readPhoto: () => this.tableFiles.readPhoto(),
    sendScreenEvent: async (data) => {
      const event = parseScreenEvent(data);
      if (!event) return;
      if (event.action === "stop") await this.calls.stopRun();
      else if (this.robot) this.robot.sendScreenEvent(event);
      else this.simulator.nudge({ kind: "event", event });
    },
    stopRun: async () => this.robot ? this.robot.stop() : this.simulator.stop(),
    startSweep: (runs) => this.sweep(runs),
    findWait: async (of) => {
      const results = of === "sweep" ? this.odds.collided : undefined;
      const sweepJob = await this.currentJob();
      return (await this.waitFinder.ask(
        { kind: "avoid", sweepJob, seed: this.settings.seed, results },
        "avoided",
      )).wait;
    },
    stopSweep: async () => this.odds.stop(),
    getSweep: async () => this.odds.result,
  };

  get state(): CockpitState {
    const { settings, isSimulating, isWatching, odds } = this;
    const fromRoot = ({ at, ...rest }: Problem): Problem => ({
      ...rest,
      at: at && { ...at, file: pathFrom(this.root, at.file) },
    });
    return {
      projectName: this.project.config.name,
      run: this.run?.info ?? null,
      pinned: this.pinned?.info ?? null,
      saveCount: this.saveCount,
      settings,
      isSimulating,
      isWatching,
      problems: this.problems.map(fromRoot),
      warnings: this.warnings.map(fromRoot),
      sweepProgress: odds.progress,
      sweepId: odds.version,
    };
  }

  private get tableFiles(): TableFiles {
    return new TableFiles(this.root, this.options.map);
  }

  /** Simulates the project as it now is on disk, and again whenever a file of it is saved. */
  simulate(changes: Partial<SimulatorSettings> = {}, { isAttended = false, isSaved = true } = {}): void {
    this.refuseWhileRobotRuns();
    const { root, flags, from, options: { map, codegen = true, record = true } } = this;
    const { seed, noise, start } = this.settings = checkSettings({ ...this.settings, ...changes });
    const { promise, resolve } = Promise.withResolvers<SweepJob | undefined>();
    const run = new RunStream(isAttended ? "attended" : "simulator");
    this.simulation = promise;
    this.isSimulating = this.isWatching = true;
    this.followFiles();
    const table = { map, start: start ?? undefined };
    this.simulator.start(
      {
        kind: "simulate",
        root,
        flags,
        seed,
        noise,
        from,
        with: this.options.with,
        ...table,
        codegen,
        isAttended,
        isSaved: isSaved && record,
      },
      (reply) => {
        if (reply.kind === "prepared" || reply.kind === "done") {
          resolve(reply.kind === "prepared" ? reply.sweepJob : undefined);
        }
        if (reply.kind === "done") run.info.isLive = false;
        if (this.simulation === promise) this.takeReply(reply, run);
        this.changed();
      },
    );
    this.changed();
  }

  showSweep(results: readonly SeedResult[]): void {
    this.odds.show(results, this.settings);
  }

  showFolder(folder: string, { header }: LoadedRecording): void {
    this.refuseWhileRobotRuns();
    this.forgetSimulation();
    this.run = new RunStream("folder", basename(folder));
    this.run.push(Deno.readFileSync(join(folder, RECORDING_FILE)));
    const partnerFile = join(folder, PARTNER_FILE);
    if (exists(partnerFile)) this.run.pushPartner(Deno.readFileSync(partnerFile));
    // Someone who mends the code after a match wants to keep that match in view.
    this.isWatching = header.isSimulated;
    if (header.isSimulated) {
      [this.settings, this.flags, this.from] = [settingsOfRun(this.root, header), header.flags, header.from];
      this.options = { ...this.options, ...fromRecorded(this.root, header.givenWith) };
    }
    this.followFiles();
    this.changed();
  }

  followRobot(controls: RobotControls): { push(bytes: Uint8Array): void; end(): void } {
    const run = this.run = new RunStream("robot");
    this.robot = controls;
    return {
      push: (bytes) => {
        run.push(bytes);
        this.changed();
      },
      end: () => {
        this.robot = undefined;
        run.info.isLive = false;
        this.changed();
      },
    };
  }

  close(): Promise<void> {
    this.isWatching = false;
    this.watch.close();
    this.odds.stop();
    this.simulator.close();
    this.waitFinder.close();
    this.onChange = () => {};
    clearTimeout(this.updateTimer);
    return Promise.resolve();
  }

  private takeSave(): void {
    this.saveCount++;
    if (this.isWatching) this.simulate();
    else this.changed();
  }

  private takeReply(reply: Reply, run: RunStream): void {
    if (reply.kind === "prepared") {
      [this.files, this.warnings, this.problems] = [reply.files, reply.warnings, []];
      this.odds.noteJob(reply.sweepJob);
      this.followFiles();
    } else if (reply.kind === "bytes") {
      run.push(reply.bytes);
      if (reply.partnerBytes.length > 0) run.pushPartner(reply.partnerBytes);
      this.run = run;
    } else if (reply.kind === "screen") {
      run.info.screen = reply.screen;
    } else if (reply.kind === "saved") {
      run.info.name = reply.name;
    } else if (reply.kind === "failed") {
      this.problems = reply.problems;
      this.followFiles();
    } else if (reply.kind === "done") {
      this.isSimulating = false;
    }
  }

  private forgetSimulation(): void {
    this.simulator.stop();
    this.simulation = undefined;
    this.isSimulating = false;
    this.problems = this.warnings = [];
  }

  private followFiles(): void {
    const { root, problems, options: { map = "none" } } = this;
    const files = [
      ...this.files,
      ...listFiles(join(root, "src")).filter((file) => /\.[jt]sx?$/.test(file)),
      ...problems.flatMap(({ at }) => at ? [at.file] : []),
      join(root, CALIBRATION_FILE),
      ...map === "none" ? [] : [resolve(map)],
    ];
    // What mends a problem may be a file that does not exist yet.
    const isWanted = (path: string): boolean => PROJECT_FILE.test(path) && !GENERATED_FILE.test(path);
    this.watch.follow(
      files.filter((file) => !GENERATED_FILE.test(file)),
      problems.length > 0 ? { root, isWanted } : undefined,
    );
  }

  private async sweep(runs: number): Promise<void> {
    checkSweepSize(runs);
    const { settings } = this;
    await this.odds.run(await this.currentJob(), settings, runs, this.options.seed ?? 1);
  }

  private async currentJob(): Promise<SweepJob> {
    if (!this.simulation) this.simulate();
    const job = await this.simulation;
    if (job) return job;
    throw new UserError("The missions cannot run until their problems are mended");
  }

  private async replay(folder: string): Promise<ReplayVerdict> {
    this.refuseWhileRobotRuns();
    return (await this.simulator.ask({ kind: "replay", root: this.root, folder }, "replayed")).verdict;
  }

  private async saveStartPose(): Promise<string> {
    const { start } = this.settings;
    if (!start) throw new UserError("The robot stands at the project's start pose already");
    const key = (await import("./start_pose.ts")).saveStartPose(this.root, start);
    this.settings = { ...this.settings, start: null };
    this.changed();
    return key;
  }

  private refuseWhileRobotRuns(): void {
    if (this.robot) {
      throw new UserError("The robot is running, and the cockpit stays with it until it has stopped");
    }
  }

  private changed(): void {
    const waitMs = Math.max(0, this.updatedMs + LEAST_UPDATE_GAP_MS - performance.now());
    this.updateTimer ??= setTimeout(() => {
      this.updateTimer = undefined;
      this.updatedMs = performance.now();
      this.onChange(this.state);
    }, waitMs);
  }
}
