// A run on the robot, as the laptop holds it.
import type { RunReport } from "../runtime/report.ts";
import type { ProgramData } from "../project/program.ts";
import type { ScreenEvent } from "../io/screen_protocol.ts";
import { RunOutcome } from "../onboard/supervisor/event_hub.ts";
import { MessageParser } from "../../host/base/json_lines.ts";
import type { AttachOptions, RunEvent, RunHandle } from "../onboard/supervisor/protocol.ts";
import { stopRobot } from "./emergency_stop.ts";
import type { Session } from "./session.ts";

/** During a run, a silent robot is reported sooner than during a sync. */
const MOST_SILENCE_S = 4;

export class RemoteRun implements RunHandle {
  readonly report: Promise<RunReport>;
  /** The project's folder on the robot, once the run has started. */
  root: string | undefined;
  /** Whether the robot has said that the run no longer moves it. */
  isOver = false;
  #outcome = new RunOutcome();

  /** It listens from now on. Whoever makes it then has the agent start, attach or stop. */
  constructor(private session: Session, onEvent: AttachOptions["onEvent"]) {
    this.report = this.#outcome.report;
    const parser = new MessageParser<RunEvent>();
    session.listeners.runEvents = (bytes) => {
      for (const event of parser.push(bytes)) {
        if (event.type === "started") {
          this.root = event.root;
          session.allowSilence(MOST_SILENCE_S);
        }
        if (event.type === "off" || event.type === "end" || event.type === "refused") {
          this.isOver = true;
          session.allowSilence(null);
        }
        onEvent(event);
        this.#outcome.take(event);
      }
    };
    session.closed.then(() => this.#outcome.lose(this.lostError()));
  }

  sendScreenEvent(event: ScreenEvent): void {
    this.session.tell("screenEvent", event);
  }

  /** Whether the robot has confirmed it. */
  stop(onNewLink?: () => void): Promise<boolean> {
    return stopRobot(this.session, onNewLink).then(({ isConfirmed }) => isConfirmed, () => false);
  }

  detach(): void {
    this.session.close();
  }

  lostError(): Error {
    return this.session.lostError({
      fix: this.isOver
        ? "The run is over. `raccoon attach` fetches its report and what it has measured."
        : "The run goes on without the laptop, up to its time limit. " +
          "`raccoon attach` follows it again, and `raccoon stop` ends it.",
    });
  }
}

/** The program with every path moved from the laptop's folder to the robot's. */
export function relocated(program: ProgramData, robotRoot: string): ProgramData {
  const { root, config, declaredAt, bundle } = program;
  const move = (key: string, value: unknown): unknown => {
    const isPath = key === "file" && typeof value === "string" && value.startsWith(root);
    return isPath ? robotRoot + value.slice(root.length).replaceAll("\\", "/") : value;
  };
  return { ...program, ...JSON.parse(JSON.stringify({ config, declaredAt }, move)), root: robotRoot, bundle };
}
