import { DENKIT_VERSION } from "../../../host/base/version.ts";
import { Pose } from "../../control/pose.ts";
import type { LogRecord } from "../../runtime/report.ts";
import type { Program } from "../../project/program.ts";
import { OutsideValues } from "../../runtime/outside_values.ts";
import type { RunSession, SessionSetup } from "../session.ts";
import type { Match } from "../../runtime/match.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Inputs, Outputs, RobotIo } from "../../io/robot_io.ts";
import { firstLine, makeChunk } from "../../record/recording/chunks.ts";
import {
  type GivenWith,
  MOST_TICKS,
  type Note,
  type NoteBody,
  type RecordingHeader,
  type RunEnd,
} from "../../record/recording/format.ts";
import { RowWriter, splitRows } from "../../record/recording/rows.ts";
import { StartPlace } from "../../runtime/start_place.ts";
import { sleepStateOf } from "./sleep_state.ts";
import { StepNotes } from "./step_notes.ts";
import type { SimIo } from "../../sim/sim_io.ts";
import { WorldNotes } from "./world_notes.ts";

export { RECORDING_FILE } from "../../record/recording/format.ts";

export interface RecorderSetup
  extends Pick<SessionSetup, "calibration" | "flags" | "seed" | "isSimulated" | "startPose" | "from"> {
  noise?: number;
  givenWith?: GivenWith;
  program: Pick<Program, "data" | "locate">;
  /**
   * Takes the recording's next bytes, to be appended to `RECORDING_FILE` in the run folder. They are its to
   * keep or transfer. It is called inside the tick, after the outputs are written, so it must be quick.
   */
  onChunk(bytes: Uint8Array): void;
  /**
   * Takes the place of `onChunk` after the header, for whoever calls `makeChunk` outside the tick.
   * `rows` are only valid during the call.
   */
  onChunkParts?(notes: Note[], rows: Int16Array): void;
  /** Robot time between chunks. The default is 0.4 s, which is all that a power cut or a kill can lose. */
  chunkS?: number;
}

const NO_POSE = new Pose();
/** Damage costs a whole chunk, so ticks that are handed out together still come in several. */
const MOST_CHUNK_TICKS = 200;
const MOST_SOURCE_CHARACTERS = 300_000;

/**
 * Stands between the runtime and any back end, and records what passes.
 *
 * @example
 * ```ts
 * const recorder = new Recorder(io, { program, calibration, flags, seed, isSimulated, startPose, onChunk });
 * const session = new RunSession({ ...setup, io: recorder, onLog: (record) => recorder.log(record) });
 * recorder.watch(session);
 * recorder.finish(await session.run(pacer));
 * ```
 */
export class Recorder implements RobotIo {
  readonly maxSpeedUnits: number;
  private readonly rows = new RowWriter();
  private readonly chunkS: number;
  private readonly notes: Note[] = [];
  private ticks = 0;
  private flushedTicks = 0;
  /** Those of the tick that is under way. */
  private inputs: Inputs | undefined;
  private flushAtS: number;
  private screen: Outputs["screen"] = null;
  private screenJson = "null";
  private hasNotedStart = false;
  /** As of the last tick, so that a later abort does not count. */
  private hasMatchEnded = false;
  private sleepState: string | undefined;
  private robot: Robot | undefined;
  private match: Match | undefined;
  private place: StartPlace | undefined;
  private body: { readonly pose: Pose } | undefined;
  private worldNotes: WorldNotes | undefined;
  private stepNotes: StepNotes | undefined;

  /** Hands out the header at once, so make it before the run changes the calibration. */
  constructor(private readonly io: RobotIo, private readonly setup: RecorderSetup) {
    const { program: { data }, calibration, flags, seed, isSimulated, startPose, onChunk } = setup;
    this.maxSpeedUnits = io.maxSpeedUnits;
    this.flushAtS = this.chunkS = setup.chunkS ?? 0.4;
    const header: RecordingHeader = {
      denkit: DENKIT_VERSION,
      seed,
      flags,
      isSimulated,
      maxSpeedUnits: io.maxSpeedUnits,
      startPose,
      calibration,
      config: { ...data.config, locations: {} },
      sources: smallestSources(data.bundle.sources),
      noise: setup.noise,
      isPutBack: true,
      from: setup.from,
      givenWith: setup.givenWith,
    };
    onChunk(firstLine());
    onChunk(makeChunk(header));
  }

  /** Also records the session's steps and its believed pose, and in the simulator the truth. */
  watch(session: RunSession, simulator?: SimIo): void {
    const { robot, match } = session;
    const { data, locate } = this.setup.program;
    this.robot = robot;
    this.match = match;
    this.body = simulator?.body;
    this.worldNotes = simulator && new WorldNotes(simulator, (note) => this.note(note));
    this.place = robot.getService(StartPlace);
    match.onMainMission = (name) => this.note({ kind: "mission", start: session.missionStart(name) });
    this.stepNotes = new StepNotes(match, (note) => this.note(note), locate, data.root);
    robot.scheduler.listeners.push(this.stepNotes);
    const outside = robot.getService(OutsideValues);
    outside.root = data.root;
    outside.fetch = (name, read) => {
      const value = read();
      this.note({ kind: "outside", name, value });
      return value;
    };
  }

  log(record: LogRecord): void {
    this.note({ kind: "log", record });
  }

  /** Hands out the last chunk. A recording without it counts as cut short, and is replayed as far as it goes. */
  finish(report: RunEnd): void {
    const { outcome, error, success, missions, failure, matchSeconds, wallHits, stalls, expectations } =
      report;
    const end = { outcome, error, success, missions, failure, matchSeconds, wallHits, stalls, expectations };
    const { score, scoreLines, collisions, partner } = report;
    this.worldNotes?.look(0);
    this.note({
      kind: "end",
      end: { ...end, score, scoreLines, collisions, partner, isAborted: !this.hasMatchEnded },
    });
    this.flush();
  }

  read(inputs: Inputs): void {
    if (this.sleepState !== undefined && this.sleepState !== sleepStateOf(this.robot!)) {
      this.note({ kind: "woke" });
    }
    this.io.read(inputs);
    if (inputs.events.length > 0) this.note({ kind: "events", json: JSON.stringify(inputs.events) });
    if (inputs.messages.length > 0) this.note({ kind: "heard", messages: [...inputs.messages] });
    if (this.ticks < MOST_TICKS) this.inputs = inputs;
  }

  write(outputs: Outputs): void {
    const { inputs, robot } = this;
    // The writes that switch everything off after the last tick belong to no tick.
    if (!inputs) return this.io.write(outputs);
    this.inputs = undefined;
    this.rows.add(inputs, outputs, this.place?.fromStart() ?? NO_POSE, this.body?.pose ?? NO_POSE);
    if (outputs.screen !== this.screen) this.noteScreen(outputs.screen);
    if (outputs.messages.length > 0) this.note({ kind: "told", messages: [...outputs.messages] });
    if (robot) this.observe(robot);
    this.worldNotes?.look(this.ticks);
    this.ticks++;
    this.io.write(outputs);
    if (inputs.timeS < this.flushAtS) return;
    this.flushAtS = inputs.timeS + this.chunkS;
    this.flush();
  }

  private observe(robot: Robot): void {
    this.hasMatchEnded = this.match!.hasEnded;
    this.sleepState = sleepStateOf(robot);
    if (this.hasNotedStart || !robot.clock.hasMatchStarted) return;
    this.hasNotedStart = true;
    this.note({ kind: "start", timeS: robot.clock.startSignalS });
  }

  // A screen that shows a live reading changes in every tick, but only in a few characters.
  private noteScreen(screen: Outputs["screen"]): void {
    const [old, json] = [this.screenJson, JSON.stringify(screen)];
    this.screen = screen;
    this.screenJson = json;
    if (json === old) return;
    const most = Math.min(old.length, json.length);
    let head = 0;
    let tail = 0;
    while (head < most && old[head] === json[head]) head++;
    while (head + tail < most && old[old.length - 1 - tail] === json[json.length - 1 - tail]) tail++;
    this.note({ kind: "screen", head, tail, text: json.slice(head, json.length - tail) });
  }

  private note(body: NoteBody): void {
    if (this.ticks < MOST_TICKS) this.notes.push(Object.assign(body, { tick: this.ticks }));
  }

  private flush(): void {
    this.stepNotes?.addSourceLines();
    const { notes, rows, setup } = this;
    const parts = splitRows(rows.take(), MOST_CHUNK_TICKS);
    for (const words of parts) {
      const endTick = this.flushedTicks += MOST_CHUNK_TICKS;
      const later = words === parts.at(-1) ? -1 : notes.findIndex(({ tick }) => tick >= endTick);
      const own = notes.splice(0, later < 0 ? notes.length : later);
      if (setup.onChunkParts) setup.onChunkParts(own, words);
      else setup.onChunk(makeChunk(own, words));
    }
    this.flushedTicks = this.ticks;
  }
}

function smallestSources(sources: Record<string, string>): Record<string, string> {
  let characters = 0;
  return Object.fromEntries(
    Object.entries(sources).sort(([, a], [, b]) => a.length - b.length)
      .filter(([, text]) => (characters += text.length) <= MOST_SOURCE_CHARACTERS),
  );
}
