import { sleep } from "../../host/base/time.ts";
import { Pose } from "../control/pose.ts";
import { type RobotIo, TICK_S } from "../io/robot_io.ts";
import { withIrDefaults } from "../sim/analog_sensors.ts";
import { SimIo } from "../sim/sim_io.ts";
import type { RunReport } from "../runtime/report.ts";
import { MissionError } from "../runtime/errors.ts";
import type { Pacer } from "../runtime/tick_loop.ts";
import { RunSession, type SessionSetup } from "./session.ts";
import { StartPlace } from "../runtime/start_place.ts";
import type { World } from "../sim/world.ts";

export interface SimulationSetup extends
  Pick<
    SessionSetup,
    "config" | "defs" | "plan" | "locate" | "flags" | "onLog" | "onSave" | "root" | "from"
  > {
  /** What the project has stored. */
  calibration?: SessionSetup["calibration"];
  seed?: number;
  noise?: number;
  /** A person answers the screens and gives the start signal, in place of the simulated operator. */
  isAttended?: boolean;
  /** For a partner: the world that it joins, and its name there. */
  world?: World;
  name?: string;
  /** Puts something between the runtime and the simulator, such as a recorder or a touchscreen. */
  wrapIo?: (io: SimIo, calibration: SessionSetup["calibration"]) => RobotIo;
}

/** A set-up, or a match without a time limit, that lasts this long in robot time will never end. */
const GIVE_UP_AFTER_S = 3600;
/** While a step awaits a timer or a file, robot time keeps pace with real time, for this long in a run. */
const MOST_REAL_TIME_S = 3;
/** After that, the event loop still gets a turn every so many ticks. */
const TICKS_PER_TURN = 50;

/** How many `await`s in a row get through without a turn of the event loop. */
const PROMISE_ROUNDS = 40;

/**
 * Lets a step go on that awaits a promise of another step's, as a turn of the event loop would.
 * No timer fires in it, and no file is read.
 */
export async function settledPromises(): Promise<void> {
  for (let round = 0; round < PROMISE_ROUNDS; round++) await undefined;
}

/** One match in the simulator. */
export class Simulation {
  readonly io: SimIo;
  readonly session: RunSession;

  constructor(setup: SimulationSetup) {
    const { config, seed = 1, noise = 1, isAttended, world, name, from } = setup;
    const calibration = withIrDefaults(config, setup.calibration ?? {});
    const io = this.io = new SimIo({ config, calibration, seed, noise, isAttended, world, name });
    const { startPose } = config.simulation;
    this.session = new RunSession({
      ...setup,
      io: setup.wrapIo?.(io, calibration) ?? io,
      calibration,
      seed,
      isSimulated: true,
      startPose,
      onStartSignal() {
        // Of a run on the robot, only its belief is known.
        if (from?.world) io.restoreState(from.world);
        else if (from) io.body.place(Pose.fromTable(from.pose));
      },
      truth: {
        pose: () => io.body.pose.toTable(),
        stuckOn: () => io.body.stuckOn(),
        state: () => io.saveState(),
      },
    });
    const { clock, drive, log } = this.session.robot;
    io.match = clock;
    this.session.robot.getService(StartPlace).onAsking = () => io.carryToStart();
    io.onNote = (text) => log.info(text);
    drive.onHeldUp = () => {
      const { heldUpBy } = io.body.touches;
      if (heldUpBy) log.info(`The simulated robot pushes against ${heldUpBy}`);
    };
    io.body.terrain.onFall = (from) => log.warn(`The simulated robot fell off ${from}`);
  }

  /** Runs to the end: as fast as the machine allows, unless a pacer says otherwise. */
  async run(pacer: Pacer = new FastPacer(this.session)): Promise<RunReport> {
    return { ...await this.session.run(pacer), wallHits: this.io.body.wallHits };
  }
}

export class FastPacer implements Pacer {
  private outsideTicks = 0;
  private readonly giveUpS: number;

  constructor(private readonly session: RunSession) {
    this.giveUpS = GIVE_UP_AFTER_S + session.robot.config.shutdownInS;
  }

  wait(awaitsOutside: boolean): Promise<unknown> | undefined {
    if (this.session.robot.clock.nowS > this.giveUpS) throw this.neverEnds();
    if (!awaitsOutside) return undefined;
    if (++this.outsideTicks * TICK_S <= MOST_REAL_TIME_S) {
      return sleep(TICK_S * 1000);
    }
    return this.outsideTicks % TICKS_PER_TURN === 0
      ? new Promise((resolve) => setImmediate(resolve))
      : settledPromises();
  }

  private neverEnds(): MissionError {
    const { match, robot } = this.session;
    const step = robot.scheduler.runningLeaves().at(-1);
    return new MissionError(`${step?.describe() ?? "The run"} has not ended after an hour of robot time`, {
      site: step?.callSite,
      why: match.phase === "setup"
        ? "Set-up has no time limit."
        : "shutdown_in is 0, so the match has no time limit.",
      fix: "Look for a condition that never holds in the simulator, and wrap its step in timeout(…).",
    });
  }
}
