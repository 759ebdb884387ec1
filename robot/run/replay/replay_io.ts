import type { ScreenState } from "../../io/screen_protocol.ts";
import type { OutsideValue } from "../../runtime/outside_values.ts";
import { type Inputs, MOTOR_PORTS, type Outputs, type RobotIo, SERVO_PORTS } from "../../io/robot_io.ts";
import { Column, COLUMNS } from "../../record/recording/format.ts";
import { nextScreenJson, type Recording } from "../../record/recording/recording.ts";
import type { ServiceMessage } from "../../io/service_messages.ts";
import { DENKIT_VERSION } from "../../../host/base/version.ts";

/** The first thing that today's code did otherwise than the recorded run. */
export type Difference =
  | { kind: "motor"; port: number; recorded: MotorCommand; replayed: MotorCommand }
  | { kind: "servo"; port: number; recordedUs: number; replayedUs: number }
  | { kind: "screen"; recorded: ScreenState | null; replayed: ScreenState | null }
  | { kind: "message"; recorded?: ServiceMessage; replayed?: ServiceMessage }
  | { kind: "outside"; name: string };

export interface MotorCommand {
  mode: number;
  value: number;
}

const NONE: readonly ServiceMessage[] = [];

/** Gives the runtime a recording's inputs, and compares its outputs with the recorded ones. */
export class ReplayIo implements RobotIo {
  readonly maxSpeedUnits: number;
  /** The tick that was read last. */
  tick = -1;
  difference: Difference | undefined;
  private isInTick = false;
  private nextNote = 0;
  private recordedScreenJson = "null";
  private screen: Outputs["screen"] = null;
  private told: readonly ServiceMessage[] = NONE;
  private screenJson = "null";
  private readonly outsideValues = new Map<string, OutsideValue[]>();

  constructor(private readonly recording: Recording) {
    this.maxSpeedUnits = recording.header!.maxSpeedUnits;
    for (const note of recording.notes.toReversed()) {
      if (note.kind !== "outside") continue;
      if (!this.outsideValues.has(note.name)) this.outsideValues.set(note.name, []);
      this.outsideValues.get(note.name)!.push(note.value);
    }
  }

  /** The next value that the run got under this name. */
  readonly takeOutsideValue = (name: string): OutsideValue => {
    const value = this.outsideValues.get(name)?.pop();
    if (value) return value;
    this.difference ??= { kind: "outside", name };
    return { error: `The recording has no value for "${name}" here` };
  };

  read(inputs: Inputs): void {
    const { recording } = this;
    const { rows, notes } = recording;
    const tick = ++this.tick;
    const row = tick * COLUMNS;
    const { counters, analog, gyroRaw, accelRaw } = inputs;
    inputs.timeS = recording.floatAt(tick, Column.timeS);
    inputs.batteryMv = recording.floatAt(tick, Column.batteryMv);
    inputs.digitalBits = rows[row + Column.digitalBits];
    for (let port = 0; port < counters.length; port++) counters[port] = rows[row + Column.counters + port];
    for (let port = 0; port < analog.length; port++) analog[port] = rows[row + Column.analog + port];
    for (let axis = 0; axis < 3; axis++) {
      gyroRaw[axis] = rows[row + Column.gyroRaw + axis];
      accelRaw[axis] = rows[row + Column.accelRaw + axis];
    }
    this.told = NONE;
    while (this.nextNote < notes.length && notes[this.nextNote].tick <= tick) {
      const note = notes[this.nextNote++];
      if (note.kind === "events") inputs.events.push(...JSON.parse(note.json));
      if (note.kind === "heard") inputs.messages.push(...note.messages);
      if (note.kind === "told") this.told = note.messages;
      if (note.kind === "screen") this.recordedScreenJson = nextScreenJson(this.recordedScreenJson, note);
    }
    this.isInTick = true;
  }

  write(outputs: Outputs): void {
    // As in the recorder, the writes that switch everything off belong to no tick.
    if (this.isInTick) this.difference ??= this.compare(outputs);
    this.isInTick = false;
  }

  private compare(
    { motorModes, motorValues, servoPulsesUs, screen, messages }: Outputs,
  ): Difference | undefined {
    const { rows } = this.recording;
    const row = this.tick * COLUMNS;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      const mode = rows[row + Column.motorModes + port];
      const value = rows[row + Column.motorValues + port];
      if (mode === motorModes[port] && value === motorValues[port]) continue;
      const replayed = { mode: motorModes[port], value: motorValues[port] };
      return { kind: "motor", port, recorded: { mode, value }, replayed };
    }
    for (let port = 0; port < SERVO_PORTS; port++) {
      const recordedUs = rows[row + Column.servoPulsesUs + port];
      if (recordedUs === servoPulsesUs[port]) continue;
      return { kind: "servo", port, recordedUs, replayedUs: servoPulsesUs[port] };
    }
    for (let index = 0; index < Math.max(messages.length, this.told.length); index++) {
      const [recorded, replayed] = [this.told.at(index), messages.at(index)];
      if (JSON.stringify(recorded) !== JSON.stringify(replayed)) {
        return { kind: "message", recorded, replayed };
      }
    }
    // The library's own screens change from one version to the next, and that is no change in the project.
    if (this.recording.header!.denkit !== DENKIT_VERSION) return undefined;
    if (screen !== this.screen) this.screenJson = JSON.stringify(this.screen = screen);
    if (this.screenJson === this.recordedScreenJson) return undefined;
    return { kind: "screen", recorded: JSON.parse(this.recordedScreenJson), replayed: screen };
  }
}
