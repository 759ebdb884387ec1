// Nothing moves the robot but a mission process, and each is watched three times over: by the guard thread,
// by itself for the supervisor's death, and by the last resort for the death of both.
import { selfCommand, workerUrl } from "../../../host/base/assets.ts";
import { type Problem, UserError } from "../../../host/base/errors.ts";
import { onSignals } from "../../../host/base/signals.ts";
import { within } from "../../../host/base/time.ts";
import type { RunReport } from "../../runtime/report.ts";
import { readDownlink } from "./downlink.ts";
import type { GuardNews, GuardOrder } from "./guard.worker.ts";
import { startLastResort } from "./halt.ts";
import { HardwareLock } from "./hardware_lock.ts";
import { toLine } from "../../../host/base/json_lines.ts";
import { QueuedWriter, sinkOf } from "../../../host/base/queued_writer.ts";
import type { FromMission, ToMission } from "./messages.ts";
import { MISSION_COMMAND } from "./other_jobs.ts";
import { keepFromChildren, killGroup } from "./posix.ts";
import { Ring } from "./ring.ts";
import { STOP_SIGNALS, Vitals } from "./vitals.ts";

/** A program that a mission has started in a session of its own could hold the pipes open for ever. */
const LAST_OUTPUT_MS = 1000;

/** How the mission process ended. With no report and no problems, it was stopped. */
export interface Ending {
  isConfirmed: boolean;
  report?: RunReport;
  problems: Problem[];
}

export class Supervision {
  private readonly guardReady = Promise.withResolvers<void>();
  private readonly guardDone = Promise.withResolvers<boolean>();
  /** After `takeHardware`, resolves once the board has answered and is off. Only then may a job be sent. */
  readonly ready: Promise<void> = this.guardReady.promise;
  /** Resolves once the mission process is gone and the board is off: true if it has confirmed that. */
  readonly off: Promise<boolean> = this.guardDone.promise;
  readonly ended: Promise<Ending>;
  onMessage: (message: FromMission) => void = () => {};
  private readonly lock = new HardwareLock();
  private readonly vitals = new Vitals();
  private readonly ring = new Ring();
  private readonly mission: Deno.ChildProcess;
  private readonly lastResort: Deno.ChildProcess;
  private readonly signals: Disposable;
  private readonly guard: Worker;
  private readonly toMission: QueuedWriter;
  private lastWord: Extract<FromMission, { type: "done" }> | undefined;
  private stopCause: Problem | undefined;
  private hasHardware = false;
  private hasHung = false;

  /** Starts the processes, which load while the caller prepares. They touch nothing until `takeHardware`. */
  constructor() {
    const { lock, vitals, ring } = this;
    const descriptors = [vitals.descriptor, ring.descriptor, lock.descriptor];
    const [program, ...args] = selfCommand();
    this.mission = new Deno.Command(program, {
      args: [...args, "raccoon", MISSION_COMMAND, lock.library, ...descriptors.map(String)],
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
      // In its own session it outlives a kill of our process group, and can stop the motors.
      detached: true,
    }).spawn();
    this.lastResort = startLastResort(lock, this.mission.pid);
    descriptors.forEach(keepFromChildren);
    this.toMission = new QueuedWriter(sinkOf(this.mission.stdin));
    this.signals = onSignals(STOP_SIGNALS, vitals.askToStop);
    this.lastResort.status.then(() => this.stop({ message: "A process that guards the robot was killed" }));
    this.guard = this.loadGuard();
    this.ended = this.follow();
  }

  /** Throws if another run has it. */
  async takeHardware(): Promise<void> {
    await this.lock.take();
    this.hasHardware = true;
    const order: GuardOrder = {
      library: this.library,
      vitalsDescriptor: this.vitals.descriptor,
      missionPid: this.mission.pid,
    };
    this.guard.postMessage(order);
  }

  get library(): string {
    return this.lock.library;
  }

  send(message: ToMission): void {
    if (!this.toMission.isBehind && !this.vitals.isStopAsked) this.toMission.write(toLine(message));
  }

  /** Ends the job at once: as an error if there is a cause. */
  stop(cause?: Problem): void {
    if (this.vitals.isStopAsked) return;
    this.stopCause = cause;
    this.vitals.askToStop();
  }

  /** Kills a mission process that is still there, and gives the hardware up once everything is off. */
  async [Symbol.asyncDispose](): Promise<void> {
    killGroup(this.mission.pid);
    if (!this.hasHardware) this.guardDone.resolve(false);
    await this.ended;
    killGroup(this.lastResort.pid);
    await this.lastResort.status;
    this.lock[Symbol.dispose]();
    this.signals[Symbol.dispose]();
  }

  private loadGuard(): Worker {
    const guard = new Worker(workerUrl("robot/onboard/supervisor/guard.worker.ts"), { type: "module" });
    guard.onmessage = ({ data: news }: MessageEvent<GuardNews>) => {
      if (news.type === "ready") return this.guardReady.resolve();
      if (news.type === "refused") this.guardReady.reject(new UserError(news.problem.message, news.problem));
      else this.hasHung = news.hasHung;
      this.guardDone.resolve(news.type === "off" && news.isConfirmed);
    };
    // Without its guard, the safest that a supervisor can do is to die.
    guard.onerror = ({ message }) => {
      console.error(`The robot's guard failed: ${message}`);
      Deno.exit(1);
    };
    // Whoever gives up before asking for this must not have it count as unhandled.
    this.ready.catch(() => {});
    return guard;
  }

  private async follow(): Promise<Ending> {
    const output = Promise.all([this.readMessages(), this.readErrors()]);
    const status = await this.mission.status;
    killGroup(this.mission.pid);
    const isConfirmed = await this.off;
    await within(LAST_OUTPUT_MS, output);
    const problems = this.lastWord?.problems ??
      (this.lastWord || this.vitals.isStopAsked ? [] : this.explain(status));
    if (this.stopCause) problems.push(this.stopCause);
    return { isConfirmed, report: this.lastWord?.report, problems };
  }

  private readMessages(): Promise<void> {
    return readDownlink(this.ring, this.mission.stdout, (message) => {
      if (message.type !== "done") return this.onMessage(message);
      this.lastWord = message;
      killGroup(this.mission.pid);
    });
  }

  private async readErrors(): Promise<void> {
    for await (const text of this.mission.stderr.pipeThrough(new TextDecoderStream())) {
      this.onMessage({ type: "print", stream: "stderr", text });
    }
  }

  private explain({ signal, code }: Deno.CommandStatus): Problem[] {
    const { activity } = this.vitals;
    if (this.hasHung) {
      return [{
        message: "The mission's code blocked, so the robot was stopped",
        why: activity
          ? `No tick came after ${activity} had begun.`
          : "The project's files did not finish loading, or its missions did not finish building.",
        fix: "Look for a loop that never ends. A loop in a step must yield or await robot.nextTick().",
      }];
    }
    if (STOP_SIGNALS.some((each) => each === signal)) return [];
    return [{
      message: `The mission process ${signal ? `was killed by ${signal}` : `ended with status ${code}`}`,
      why: activity ? `The last step to begin was ${activity}.` : undefined,
    }];
  }
}
