import { UserError, UserErrors } from "../../../host/base/errors.ts";
import { COUNTS_PER_MOTOR_TICK } from "../../control/motor_scale.ts";
import type { BoardSettings } from "../../wombat/wombat_io.ts";
import { UNCONFIRMED_STOP } from "./confirmed_stop.ts";
import type { ManualCommand, Reading } from "./messages.ts";
import { Supervision } from "./supervision.ts";

/** A signal ended the session, and all is off. */
export class SessionStoppedError extends UserError {
  constructor() {
    super("Stopped");
  }
}

/** How far a port's motor has counted from one reading to another. A counter may wrap around. */
export function ticksBetween(first: Reading, last: Reading, port: number): number {
  return (last.counters[port] - first.counters[port] | 0) / COUNTS_PER_MOTOR_TICK;
}

/** The hardware in a person's hands, under the same supervision as a match. Dispose of it to switch all off. */
export class ManualSession {
  private coming = Promise.withResolvers<Reading>();
  private isDisposed = false;

  static async open(settings: BoardSettings): Promise<ManualSession> {
    await using opening = new AsyncDisposableStack();
    const supervision = opening.use(new Supervision());
    await supervision.takeHardware();
    await supervision.ready;
    supervision.send({ type: "manual", settings });
    opening.move();
    return new ManualSession(supervision);
  }

  private constructor(private readonly supervision: Supervision) {
    supervision.onMessage = (message) => {
      if (message.type !== "reading") return;
      this.coming.resolve(message.reading);
      this.coming = Promise.withResolvers();
    };
    supervision.ended.then(({ problems }) => {
      this.coming.promise.catch(() => {});
      this.coming.reject(problems.length > 0 ? new UserErrors(problems) : new SessionStoppedError());
    });
  }

  /** The next reading that meets the condition. There are 20 a second. It rejects once the session has ended. */
  async reading(condition: (reading: Reading) => boolean = () => true): Promise<Reading> {
    while (true) {
      const reading = await this.coming.promise;
      if (condition(reading)) return reading;
    }
  }

  command(command: ManualCommand): void {
    this.supervision.send(command);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.isDisposed) return;
    this.isDisposed = true;
    await this.supervision[Symbol.asyncDispose]();
    if (await this.supervision.off) return;
    // Not thrown, which would hide the error that says why the link was lost.
    console.error(UNCONFIRMED_STOP);
    Deno.exitCode = 1;
  }
}
