import { suggestName } from "../../host/base/suggest.ts";
import { activeRobot, runningRobot } from "../runtime/active_robot.ts";
import { checkFunction, checkNumber, checkOptions, show } from "../runtime/arguments.ts";
import { MissionError } from "../runtime/errors.ts";
import { type Mailbox, Mailboxes, messageToJson } from "../runtime/mailboxes.ts";
import type { Robot } from "../runtime/robot.ts";
import { defineStep, type Step } from "../runtime/step.ts";
import { StatelessCondition, type StopCondition, type Watch } from "./conditions/condition.ts";

export interface MessageWait {
  /** Give up after this many seconds. The default is 2. */
  timeoutS?: number;
}

const TIMEOUT_S = 2;

let declaredServices: readonly string[] = [];

/** Says which services the project has, before its missions are imported. */
export function setDeclaredServices(names: readonly string[]): void {
  declaredServices = names;
}

/** The line to one service. `Heard` is what the service prints, and `Told` is what it reads. */
export class ServiceChannel<Heard extends object = Record<string, unknown>, Told extends object = object> {
  constructor(readonly name: string) {
    // During a run, the names may be those of a partner's project.
    if (runningRobot() || declaredServices.includes(name)) return;
    throw new MissionError(`There is no service ${show(name)}`, {
      fix: declaredServices.length > 0
        ? suggestName(String(name), declaredServices)
        : "Add it under `services` in raccoon.project.yml.",
    });
  }

  /** The newest message, or undefined before the first. */
  latest(): Heard | undefined {
    return this.mailbox().latest as Heard | undefined;
  }

  /** How many seconds ago the newest message came. It is Infinity before the first. */
  ageS(): number {
    return activeRobot().clock.nowS - this.mailbox().latestS;
  }

  /** All messages that have not been taken yet, the oldest first. */
  take(): Heard[] {
    return this.mailbox().unread.splice(0) as Heard[];
  }

  /** Sends a message from inside a running step. It never waits. */
  send(message: Told): void {
    activeRobot().getService(Mailboxes).send(this.name, messageToJson(this.name, message));
  }

  /** For an `async` step: takes the oldest message, or waits for one. It gives undefined if none comes in time. */
  async next(options?: MessageWait): Promise<Heard | undefined> {
    const robot = activeRobot();
    const { unread } = this.mailbox(robot);
    const endS = robot.clock.nowS + timeoutOf(`${this.name}.next`, options);
    while (unread.length === 0 && !robot.clock.hasReached(endS)) await robot.nextTick();
    return unread.shift() as Heard | undefined;
  }

  /** For an `async` step: forgets the waiting messages, sends this one, and gives the answer as `next` does. */
  ask(message: Told, options?: MessageWait): Promise<Heard | undefined> {
    this.take();
    this.send(message);
    return this.next(options);
  }

  /** A step that sends a message, and takes no time. */
  tell(message: Told): Step {
    const json = messageToJson(this.name, message);
    return defineStep(`${this.name}.tell(${json.length > 60 ? `${json.slice(0, 60)}…` : json})`, (robot) => {
      robot.getService(Mailboxes).send(this.name, json);
    });
  }

  /** A step that takes messages until one passes the test. If none does in time, it warns and ends. */
  waitFor(test: (message: Heard) => unknown, options?: MessageWait): Step {
    const { name } = this;
    checkFunction(`${name}.waitFor: the test`, test);
    const timeoutS = timeoutOf(`${name}.waitFor`, options);
    return defineStep(`${name}.waitFor(…)`, function* (robot) {
      const { unread } = robot.getService(Mailboxes).of(name);
      const endS = robot.clock.nowS + timeoutS;
      for (;;) {
        while (unread.length > 0) if (test(unread.shift() as Heard)) return;
        if (robot.clock.hasReached(endS)) {
          return robot.log.warn(`${name} sent no such message in ${timeoutS} s`);
        }
        yield;
      }
    });
  }

  /** A condition that holds when a message arrives that passes the test. Earlier messages do not count. */
  says(test: (message: Heard) => unknown): StopCondition {
    return new Says(
      this.name,
      checkFunction(`${this.name}.says: the test`, test) as (message: unknown) => unknown,
    );
  }

  private mailbox(robot: Robot = activeRobot()): Mailbox {
    return robot.getService(Mailboxes).of(this.name);
  }
}

class Says extends StatelessCondition {
  constructor(private readonly service: string, private readonly test: (message: unknown) => unknown) {
    super();
  }

  override describe(): string {
    return `${this.service}.says(…)`;
  }

  watch(robot: Robot): Watch {
    const box = robot.getService(Mailboxes).of(this.service);
    return () => box.latestS === robot.inputs.timeS && box.lastArrivals.some((message) => this.test(message));
  }
}

/**
 * Opens the line to a program that is listed under `services`. Each JSON object that the program prints on a line
 * of its own is a message, and it reads the missions' messages in the same way. Messages are recorded, so a
 * replay needs no service.
 *
 * @example
 * ```ts
 * const vision = serviceChannel<{ seen: boolean }, { find: string }>("vision");
 * seq([vision.tell({ find: "red" }), turnLeft(360).until(vision.says((message) => message.seen))]);
 * ```
 */
export function serviceChannel<Heard extends object = Record<string, unknown>, Told extends object = object>(
  name: string,
): ServiceChannel<Heard, Told> {
  return new ServiceChannel(name);
}

function timeoutOf(caller: string, options: MessageWait | undefined): number {
  const { timeoutS = TIMEOUT_S } = checkOptions(caller, options, ["timeoutS"]);
  return timeoutS === Infinity ? timeoutS : checkNumber(`${caller}: timeoutS`, timeoutS, { min: 0 });
}
