import type { RobotConfig } from "../../config/types.ts";
import { Column, type SourceLine } from "../../record/recording/format.ts";
import type { Difference, MotorCommand, ReplayIo } from "./replay_io.ts";
import { sourceLineOf } from "./step_notes.ts";
import { MotorMode } from "../../io/robot_io.ts";
import { roundSeconds } from "../../runtime/report.ts";
import type { Program } from "../../project/program.ts";
import type { RunSession } from "../session.ts";
import { expandResources } from "../../runtime/resources.ts";
import type { StepListener } from "../../runtime/scheduler.ts";
import { pulseToDegrees } from "../../io/servo_pulse.ts";
import { CompositeStep, type Step } from "../../runtime/step.ts";
import type { Frame } from "../../runtime/task.ts";
import type { ScreenState } from "../../io/screen_protocol.ts";
import type { LoadedRecording } from "../../record/run_files.ts";

/** Where today's code first does something else than the recorded run. */
export interface Divergence {
  /** From 0, at the program's start. */
  tick: number;
  /** From the start signal, so negative in set-up. In a run that never started, from the program's start. */
  timeS: number;
  /** The step of today's code that is behind it. Null if none ran at that time. */
  step: string | null;
  mission: string | null;
  at: SourceLine | null;
  /** What the recorded run did in its place, if that was another step. */
  recordedStep: string | null;
  /** A motor's or servo's name, `screen`, `recorded("name")`, or `end` where one run outlasts the other. */
  output: string;
  recorded: string;
  replayed: string;
}

interface Sighting {
  step: Step;
  mission: string | null;
  endTick: number;
}

interface Described extends Pick<Divergence, "output" | "recorded" | "replayed"> {
  /** The resources of which a step must use one to cause it. */
  resources?: string[];
}

const SCREEN_CONTEXT_CHARACTERS = 30;

/** Follows a replay's steps, so that it can name the one behind a difference. */
export class DivergenceFinder implements StepListener {
  private readonly running = new Map<Frame, Sighting>();
  /** The steps that ended in the last tick in which any did. */
  private lastEnded: Sighting[] = [];
  private isFrozen = false;

  constructor(
    private readonly session: RunSession,
    private readonly recording: LoadedRecording,
    private readonly io: ReplayIo,
    private readonly program: Pick<Program, "data" | "locate">,
  ) {
    session.robot.scheduler.listeners.push(this);
  }

  stepStarted(frame: Frame): void {
    if (this.isFrozen || frame.step instanceof CompositeStep) return;
    this.running.set(frame, { step: frame.step, mission: this.session.match.missionName, endTick: Infinity });
  }

  stepEnded(frame: Frame): void {
    const sighting = this.running.get(frame);
    if (this.isFrozen || !sighting) return;
    this.running.delete(frame);
    sighting.endTick = this.io.tick;
    if (this.lastEnded[0]?.endTick !== sighting.endTick) this.lastEnded = [];
    this.lastEnded.push(sighting);
  }

  /** Keeps the steps as they are now, before stopping the run cancels them. */
  freeze(): void {
    this.isFrozen = true;
  }

  /** For after the replay. `wasStopped` says that the program had not ended by itself. */
  divergence(wasStopped: boolean): Divergence | null {
    const { recording, program: { data, locate }, io: { difference } } = this;
    const described = difference ? describe(difference, data.config) : this.describeEnding(wasStopped);
    if (!described) return null;
    const { resources = [], ...values } = described;
    const tick = Math.max(0, this.io.tick);
    const recordedNames = this.recordedStepsAt(tick);
    const running = [...this.running.values()].reverse();
    const ended = this.lastEnded.filter(({ endTick }) => running.length === 0 || endTick === tick).reverse();
    const candidates = [...running, ...ended];
    const isNew = ({ step }: Sighting) => !recordedNames.includes(step.describe());
    const movesIt = ({ step }: Sighting) =>
      expandResources(step.requiredResources()).some((resource) => resources.includes(resource));
    const culprit = candidates.find((each) => movesIt(each) && isNew(each)) ?? candidates.find(movesIt) ??
      candidates.find(isNew) ?? candidates.at(0);
    const names = candidates.map(({ step }) => step.describe());
    return {
      tick,
      timeS: roundSeconds(recording.floatAt(tick, Column.timeS) - (recording.startSignalS ?? 0)),
      step: culprit?.step.describe() ?? null,
      mission: culprit?.mission ?? null,
      at: (culprit && sourceLineOf(locate(culprit.step.callSite), data.root)) ?? null,
      recordedStep: recordedNames.find((name) => !names.includes(name)) ?? null,
      ...values,
    };
  }

  private describeEnding(wasStopped: boolean): Described | undefined {
    const { tickCount, end } = this.recording;
    const [goesOn, ends] = ["the run goes on", "the run ends"];
    if (!wasStopped && this.io.tick + 1 < tickCount) {
      return { output: "end", recorded: goesOn, replayed: ends };
    }
    if (wasStopped && end && !end.isAborted) return { output: "end", recorded: ends, replayed: goesOn };
    return undefined;
  }

  private recordedStepsAt(tick: number): string[] {
    const names = new Map<number, string>();
    let count = 0;
    for (const note of this.recording.notes) {
      if (note.tick > tick) break;
      if (note.kind === "step") names.set(count++, note.name);
      if (note.kind === "stepEnd" && note.tick < tick) names.delete(note.step);
    }
    return [...names.values()];
  }
}

function describe(difference: Difference, { definitions, drive }: RobotConfig): Described {
  const nameOf = (type: string, port: number): string =>
    Object.entries(definitions).find(([, each]) => each.type === type && "port" in each && each.port === port)
      ?.[0] ?? `${type.toLowerCase()} ${port}`;
  switch (difference.kind) {
    case "motor": {
      const { port, recorded, replayed } = difference;
      const output = nameOf("Motor", port);
      const resources = [`motor:${port}`, ...drive.motors.includes(output) ? ["drive"] : []];
      return { output, recorded: motorText(recorded), replayed: motorText(replayed), resources };
    }
    case "servo": {
      const { port, recordedUs, replayedUs } = difference;
      const [recorded, replayed] = [recordedUs, replayedUs].map((pulseUs) =>
        pulseUs > 0 ? `${pulseToDegrees(pulseUs).toFixed(1)}°` : "relaxed"
      );
      return { output: nameOf("Servo", port), recorded, replayed, resources: [`servo:${port}`] };
    }
    case "screen": {
      const { recorded, replayed } = difference;
      return {
        output: "screen",
        recorded: screenText(recorded, replayed),
        replayed: screenText(replayed, recorded),
      };
    }
    case "message": {
      const { recorded, replayed } = difference;
      const output = `message to ${(recorded ?? replayed)!.service}`;
      return { output, recorded: recorded?.json ?? "none", replayed: replayed?.json ?? "none" };
    }
    case "outside":
      return { output: `recorded("${difference.name}")`, recorded: "not asked for", replayed: "asked for" };
  }
}

function motorText({ mode, value }: MotorCommand): string {
  if (mode === MotorMode.SPEED) return `speed ${value}`;
  if (mode === MotorMode.POWER) return `power ${value} %`;
  return mode === MotorMode.BRAKE ? "brake" : "off";
}

/** A screen by its title, or by the part where it differs from another of the same title. */
function screenText(screen: ScreenState | null, other: ScreenState | null): string {
  if (!screen) return "none";
  if (screen.title !== other?.title) return `"${screen.title}"`;
  const [json, otherJson] = [JSON.stringify(screen), JSON.stringify(other)];
  let first = 0;
  while (first < json.length && json[first] === otherJson[first]) first++;
  return `…${json.slice(Math.max(0, first - SCREEN_CONTEXT_CHARACTERS), first + SCREEN_CONTEXT_CHARACTERS)}…`;
}
