import { messageOf } from "../../host/base/errors.ts";
import {
  MessageAllowance,
  MOST_CHARACTERS_PER_SECOND,
  MOST_MESSAGE_CHARACTERS,
} from "../io/service_messages.ts";
import { show } from "./arguments.ts";
import { MissionError } from "./errors.ts";
import { RobotService } from "./robot.ts";

/** Beyond these, the oldest are forgotten. */
const MOST_UNREAD = 200;

/** What one service has said. */
export class Mailbox {
  latest: unknown;
  /** On the robot's clock. */
  latestS = -Infinity;
  /** Those of the tick at `latestS`. */
  lastArrivals: unknown[] = [];
  readonly unread: unknown[] = [];
  readonly allowance: MessageAllowance = new MessageAllowance();
  hasWarned = false;
}

/** The missions' end of their talk with services. */
export class Mailboxes extends RobotService {
  onFirstUse?: (service: string) => void;
  private readonly boxes = new Map<string, Mailbox>();

  of(service: string): Mailbox {
    if (this.boxes.has(service)) return this.boxes.get(service)!;
    this.onFirstUse?.(service);
    return this.boxes.set(service, new Mailbox()).get(service)!;
  }

  /** Takes in the tick's messages. */
  receive(): void {
    const { messages, timeS } = this.robot.inputs;
    for (const { service, json } of messages) {
      const box = this.of(service);
      if (box.latestS !== timeS) box.lastArrivals = [];
      box.latest = JSON.parse(json);
      box.latestS = timeS;
      box.lastArrivals.push(box.latest);
      if (box.unread.push(box.latest) > MOST_UNREAD) box.unread.shift();
    }
  }

  send(service: string, json: string): void {
    const { clock, outputs, log } = this.robot;
    const box = this.of(service);
    if (box.allowance.admits(json, clock.nowS)) return void outputs.messages.push({ service, json });
    if (!box.hasWarned) log.warn(floodWarning(`Messages to ${service}`));
    box.hasWarned = true;
  }
}

export function floodWarning(what: string): string {
  return `${what} are being dropped: the limit is 500 messages or ${MOST_CHARACTERS_PER_SECOND} characters a second`;
}

export function messageToJson(service: string, message: unknown): string {
  if (typeof message !== "object" || message === null || Array.isArray(message)) {
    throw new MissionError(`A message of ${service} must be an object, but is ${show(message)}`, {
      fix: 'Write it as { find: "red" }.',
    });
  }
  let json: string;
  try {
    json = JSON.stringify(message);
  } catch (error) {
    throw new MissionError(`A message of ${service} cannot be written as JSON`, { why: messageOf(error) });
  }
  if (json.length <= MOST_MESSAGE_CHARACTERS) return json;
  throw new MissionError(
    `A message of ${service} has ${json.length} characters, and the limit is ${MOST_MESSAGE_CHARACTERS}`,
    { fix: "Send results, and not whole pictures." },
  );
}
