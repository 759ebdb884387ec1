import type { Inputs, Outputs, RobotIo } from "../../io/robot_io.ts";
import type { Board } from "../../wombat/board.ts";
import { type BoardSettings, WombatIo } from "../../wombat/wombat_io.ts";
import type { ManualCommand } from "../supervisor/messages.ts";
import { monotonicMs } from "../supervisor/posix.ts";
import { TimeLimit, Vital, type Vitals } from "../supervisor/vitals.ts";
import type { Uplink } from "./uplink.ts";

/** What every job of a mission process works with. */
export interface MissionProcess {
  board: Board;
  vitals: Vitals;
  uplink: Uplink;
}

/** Nobody would stop the motors after a hang any more, so the run cannot go on. */
export function leaveIfOrphaned({ board, uplink }: MissionProcess): void {
  if (!uplink.isClosed) return;
  board.stopAll();
  Deno.exit(1);
}

/** The Wombat, as a mission process may use it: with a sign of life at each read and write. */
export class SupervisedIo implements RobotIo {
  readonly maxSpeedUnits: number;
  /** How long the code may block before the run is ended. */
  mostBlockedS: number = TimeLimit.setupS;
  /** When the match is over, in robot time. The motors are halted then unless a tick has dealt with it. */
  limitS = Infinity;
  onCommand: (command: ManualCommand) => void = () => {};
  private readonly wombat: WombatIo;
  private startMs = NaN;
  private tickS = 0;
  private writtenTickS = 0;
  private seenHalts = 0;

  constructor(private readonly missionProcess: MissionProcess, settings: BoardSettings) {
    this.wombat = new WombatIo(missionProcess.board, { ...settings, nowS: () => this.nowS() });
    this.maxSpeedUnits = this.wombat.maxSpeedUnits;
  }

  read(inputs: Inputs): void {
    const { uplink, board, vitals } = this.missionProcess;
    const messages = uplink.receive();
    leaveIfOrphaned(this.missionProcess);
    for (let index = 0; index < messages.length; index++) {
      const message = messages[index];
      if (message.type === "screenEvent") inputs.events.push(message.event);
      else if (message.type === "heard") inputs.messages.push(...message.messages);
      else if (message.type === "nudge" || message.type === "servo") this.onCommand(message);
    }
    this.beat();
    const halts = vitals.values[Vital.halts];
    if (halts !== this.seenHalts) board.forget();
    this.seenHalts = halts;
    this.wombat.read(inputs);
    this.tickS = inputs.timeS;
  }

  write(outputs: Outputs): void {
    // After a halt, these outputs answer to inputs of long ago, perhaps from before the time limit.
    const isCurrent = this.missionProcess.vitals.values[Vital.halts] === this.seenHalts &&
      this.seenHalts % 2 === 0;
    if (isCurrent) this.wombat.write(outputs);
    if (!isCurrent || this.wombat.isLinked) this.writtenTickS = this.tickS;
    if (outputs.messages.length > 0) {
      this.missionProcess.uplink.sendAtOnce({ type: "told", messages: outputs.messages });
    }
    this.beat();
  }

  private nowS(): number {
    const nowMs = monotonicMs();
    this.startMs ||= nowMs;
    return (nowMs - this.startMs) / 1000;
  }

  private beat(): void {
    const nowMs = monotonicMs();
    const limitMs = this.writtenTickS < this.limitS ? (this.startMs || nowMs) + this.limitS * 1000 : Infinity;
    const haltAtMs = Math.min(nowMs + TimeLimit.haltMs, limitMs + TimeLimit.pastLimitMs);
    this.missionProcess.vitals.beat(haltAtMs, nowMs + this.mostBlockedS * 1000);
  }
}
