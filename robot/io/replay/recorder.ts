import { DENKIT_VERSION } from "../../../host/base/version.ts";
import type { Pose } from "../../control/pose.ts";
import type { LogRecord } from "../../log/report.ts";
import type { Program } from "../../project/program.ts";
import { OutsideValues } from "../../replay/outside_values.ts";
import type { RunSession, SessionSetup } from "../../run/session.ts";
import type { Match } from "../../runtime/match.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Inputs, Outputs, RobotIo } from "../robot_io.ts";
import { ChunkWriter, firstLine } from "./chunks.ts";
import {
  Column,
  COLUMNS,
  MOST_TICKS,
  type Note,
  type NoteBody,
  type RecordingHeader,
  type RunEnd,
  UNITS_PER_M,
  UNITS_PER_RAD,
} from "./format.ts";
import { sleepStateOf } from "./sleep_state.ts";
import { StepNotes } from "./step_notes.ts";

export { RECORDING_FILE } from "./format.ts";

export interface RecorderSetup
  extends Pick<SessionSetup, "calibration" | "flags" | "seed" | "isSimulated" | "startPose"> {
  program: Pick<Program, "data" | "locate">;
  /**
   * Takes the recording's next bytes, to be appended to `RECORDING_FILE` in the run folder. They are its to
   * keep or transfer. It is called inside the tick, after the outputs are written, so it must be quick.
   */
  onChunk(bytes: Uint8Array): void;
  /** Robot time between chunks. The default is 0.4 s, which is all that a power cut or a kill can lose. */
  chunkS?: number;
}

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
  private readonly writer = new ChunkWriter();
  private readonly floats = new Float64Array(Math.ceil(COLUMNS / 2));
  private readonly row = new Int32Array(this.floats.buffer);
  private readonly chunkS: number;
  private notes: Note[] = [];
  private ticks = 0;
  private isInTick = false;
  private chunkStartS = 0;
  private screen: Outputs["screen"] = null;
  private screenJson = "null";
  private hasNotedStart = false;
  /** As of the last tick, so that a later abort does not count. */
  private hasMatchEnded = false;
  private sleepState: string | undefined;
  private robot: Robot | undefined;
  private match: Match | undefined;
  private body: { readonly pose: Pose } | undefined;
  private stepNotes: StepNotes | undefined;

  /** Hands out the header at once, so make it before the run changes the calibration. */
  constructor(private readonly io: RobotIo, private readonly setup: RecorderSetup) {
    const { program: { data }, calibration, flags, seed, isSimulated, startPose, onChunk } = setup;
    this.maxSpeedUnits = io.maxSpeedUnits;
    this.chunkS = setup.chunkS ?? 0.4;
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
    };
    onChunk(firstLine());
    onChunk(this.writer.takeChunk(header));
  }

  /** Also records the session's steps and its believed pose, and a simulated body's true one. */
  watch({ robot, match }: RunSession, body?: { readonly pose: Pose }): void {
    const { data, locate } = this.setup.program;
    this.robot = robot;
    this.match = match;
    this.body = body;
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
  finish({ outcome, error, matchSeconds, wallHits, stalls, expectations }: RunEnd): void {
    const isAborted = !this.hasMatchEnded;
    this.note({
      kind: "end",
      end: { outcome, error, matchSeconds, wallHits, stalls, isAborted, expectations },
    });
    this.flush();
  }

  read(inputs: Inputs): void {
    if (this.sleepState !== undefined && this.sleepState !== sleepStateOf(this.robot!)) {
      this.note({ kind: "woke" });
    }
    this.io.read(inputs);
    const { row, floats } = this;
    const { counters, analog, gyroRaw, accelRaw } = inputs;
    floats[Column.timeS / 2] = inputs.timeS;
    floats[Column.batteryMv / 2] = inputs.batteryMv;
    row[Column.digitalBits] = inputs.digitalBits;
    for (let port = 0; port < counters.length; port++) row[Column.counters + port] = counters[port];
    for (let port = 0; port < analog.length; port++) row[Column.analog + port] = analog[port];
    for (let axis = 0; axis < 3; axis++) {
      row[Column.gyroRaw + axis] = gyroRaw[axis];
      row[Column.accelRaw + axis] = accelRaw[axis];
    }
    if (inputs.events.length > 0) this.note({ kind: "events", json: JSON.stringify(inputs.events) });
    this.isInTick = this.ticks < MOST_TICKS;
  }

  write(outputs: Outputs): void {
    // The writes that switch everything off after the last tick belong to no tick.
    if (this.isInTick) this.endTick(outputs);
    this.io.write(outputs);
    if (this.floats[Column.timeS / 2] - this.chunkStartS >= this.chunkS) this.flush();
  }

  private endTick(outputs: Outputs): void {
    const { row, robot, body } = this;
    const { motorModes, motorValues, servoPulsesUs } = outputs;
    for (let port = 0; port < motorModes.length; port++) {
      row[Column.motorModes + port] = motorModes[port];
      row[Column.motorValues + port] = motorValues[port];
      row[Column.servoPulsesUs + port] = servoPulsesUs[port];
    }
    if (outputs.screen !== this.screen) this.noteScreen(outputs.screen);
    if (body) putPose(row, Column.truth, body.pose);
    if (robot) this.observe(robot);
    this.writer.addRow(row);
    this.isInTick = false;
    this.ticks++;
  }

  private observe(robot: Robot): void {
    putPose(this.row, Column.odometry, robot.odometry.pose);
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
    this.chunkStartS = this.ticks < MOST_TICKS ? this.floats[Column.timeS / 2] : Infinity;
    const chunk = this.writer.takeChunk(this.notes);
    this.notes = [];
    this.setup.onChunk(chunk);
  }
}

function putPose(row: Int32Array, column: number, { xM, yM, headingRad }: Pose): void {
  row[column] = Math.floor(xM * UNITS_PER_M + 0.5);
  row[column + 1] = Math.floor(yM * UNITS_PER_M + 0.5);
  row[column + 2] = Math.floor(headingRad * UNITS_PER_RAD + 0.5);
}

function smallestSources(sources: Record<string, string>): Record<string, string> {
  let characters = 0;
  return Object.fromEntries(
    Object.entries(sources).sort(([, a], [, b]) => a.length - b.length)
      .filter(([, text]) => (characters += text.length) <= MOST_SOURCE_CHARACTERS),
  );
}
