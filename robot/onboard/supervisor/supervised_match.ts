import { formatProblem, messageOf, plainProblemsOf } from "../../../host/base/errors.ts";
import { within } from "../../../host/base/time.ts";
import { readStepTimings } from "../../record/step_timings.ts";
import type { LogRecord, RunReport } from "../../runtime/report.ts";
import { openCalibration } from "../../project/open.ts";
import type { LogLevel } from "../../runtime/logger.ts";
import type { Save } from "../../config/saves.ts";
import { parseScreenEvent, type ScreenEvent, type ScreenState } from "../../io/screen_protocol.ts";
import { polarityWarning } from "../../project/polarity_change.ts";
import { boardSettingsOf } from "../../wombat/wombat_io.ts";
import { listenForControl } from "./control_socket.ts";
import { EventHub, RunOutcome } from "./event_hub.ts";
import { UNCONFIRMED_STOP } from "./confirmed_stop.ts";
import { LastKnown } from "./last_known.ts";
import { messagesOf } from "../../../host/base/json_lines.ts";
import { QueuedWriter } from "../../../host/base/queued_writer.ts";
import { type FromMission } from "./messages.ts";
import type { AttachOptions, ControlRequest, LastEvent, MatchOrder, RunHandle } from "./protocol.ts";
import { RobotDisplay } from "./robot_display.ts";
import { RunWriter } from "./run_writer.ts";
import { serveClient } from "./serve_client.ts";
import type { Ending, Supervision } from "./supervision.ts";
import type { RunningServices } from "../services.ts";

/** How long a client that does not read can keep a supervisor from ending. */
const FAREWELL_MS = 2000;

/** One match on this machine's Wombat, with this process as its supervisor. */
export class SupervisedMatch implements RunHandle {
  readonly report: Promise<RunReport>;
  /** Resolves, after the report, when every client has been told. */
  readonly closed: Promise<void>;
  private readonly hub = new EventHub();
  private readonly outcome = new RunOutcome();
  private readonly lastKnown: LastKnown;
  private readonly writer: RunWriter;
  private readonly display: RobotDisplay;
  private readonly clients = new Set<QueuedWriter>();
  private saving = Promise.resolve();
  private services: RunningServices | undefined;
  private hasStarted = false;

  constructor(private readonly supervision: Supervision, private readonly order: MatchOrder) {
    this.report = this.outcome.report;
    this.lastKnown = new LastKnown(order);
    this.writer = new RunWriter(order.program.root, (message) => this.log("warn", message));
    this.display = new RobotDisplay(
      (event) => this.sendScreenEvent(event),
      () => this.show(this.display.screen),
    );
    this.hub.attach({ onEvent: (event) => this.outcome.take(event) });
    supervision.onMessage = (message) => this.take(message);
    supervision.off.then((isConfirmed) => this.hub.emit({ type: "off", isConfirmed }));
    this.closed = this.supervise();
  }

  attach(listener: AttachOptions): () => void {
    return this.hub.attach(listener);
  }

  sendScreenEvent(unchecked: ScreenEvent): void {
    const event = parseScreenEvent(unchecked);
    if (event?.action === "stop") this.supervision.stop();
    else if (event && this.hasStarted) this.supervision.send({ type: "screenEvent", event });
  }

  stop(): Promise<boolean> {
    this.supervision.stop();
    return this.outcome.off;
  }

  /** The run belongs to this process, so there is nothing to let go of. */
  detach(): void {}

  private async supervise(): Promise<void> {
    const listening = new AbortController();
    // A fault in the touchscreen's server, or in anything else beside the match, must not end it.
    const survive = (event: Event, error: unknown): void => {
      event.preventDefault();
      this.log("warn", `Beside the match, something failed: ${messageOf(error)}`);
    };
    addEventListener("unhandledrejection", (event) => survive(event, event.reason), listening);
    addEventListener("error", (event) => survive(event, event.error), listening);
    const last = await this.runToEnd().catch(refusalOf);
    // A display that fails must not cost the report.
    await this.display.close(last).catch(() => {});
    this.hub.emit(last);
    listening.abort();
    const told = Promise.all(Array.from(this.clients, (client) => client.flushed()));
    await within(FAREWELL_MS, told);
  }

  private async runToEnd(): Promise<LastEvent> {
    const { program: { root }, flags } = this.order;
    await using supervision = this.supervision;
    await supervision.takeHardware();
    using _control = this.openControl();
    const calibration = await openCalibration(root);
    const stepTimings = flags.stepTimings ?? readStepTimings(root);
    this.writer.makeRoom();
    await supervision.ready;
    await using _services = await this.startServices();
    supervision.send({ ...this.order, type: "match", flags: { ...flags, stepTimings }, calibration });
    const ending = await supervision.ended;
    if (this.hasStarted) return { type: "end", report: await this.finish(ending) };
    const { problems } = ending;
    return {
      type: "refused",
      problems: problems.length > 0 ? problems : [{ message: "Stopped before the first tick" }],
    };
  }

  private async startServices(): Promise<AsyncDisposable | undefined> {
    const { services = {}, program: { root } } = this.order;
    if (Object.keys(services).length === 0) return undefined;
    const { startServices } = await import("../services.ts");
    const started = this.services = await startServices(
      root,
      services,
      (level, source, msg) => this.log(level, msg, source),
      (messages) => this.supervision.send({ type: "heard", messages }),
    );
    return { [Symbol.asyncDispose]: () => started.stop() };
  }

  private openControl(): Disposable | undefined {
    try {
      return listenForControl(this.supervision.library, async (connection) => {
        const client = new QueuedWriter(connection);
        this.clients.add(client);
        await serveClient(this, messagesOf<ControlRequest>(connection.readable), client);
        this.clients.delete(client);
      });
    } catch (error) {
      this.log("warn", `\`raccoon attach\` and \`raccoon stop\` cannot reach this run: ${messageOf(error)}`);
    }
  }

  private take(message: FromMission): void {
    this.lastKnown.take(message);
    if (message.type === "built") this.begin();
    else if (message.type === "save") this.saving = this.saving.then(() => this.save(message.save));
    else if (message.type === "told") message.messages.forEach((each) => this.services?.tell(each));
    else if (message.type === "log") this.keep(message.record);
    else if (message.type === "chunk") {
      if (this.order.record !== false) this.writer.record(message.base64);
      this.hub.emit(message);
    } else if (message.type === "screen") this.show(message.screen);
    else if (message.type === "print" || message.type === "step") this.hub.emit(message);
  }

  private show(screen: ScreenState | null): void {
    this.display.show(screen);
    this.hub.emit({ type: "screen", screen, isOnDisplay: this.display.isOpen });
  }

  private begin(): void {
    const { root, config } = this.order.program;
    this.hasStarted = true;
    this.services?.deliver();
    // Here too, since a teammate's laptop may not have the runs that the robot has.
    const changed = polarityWarning(root, config);
    this.writer.open();
    this.hub.emit({ type: "started", root, name: config.name, runFolder: this.writer.folder });
    if (changed) this.log("warn", formatProblem(changed));
  }

  private async save(save: Save): Promise<void> {
    try {
      (await import("../../config/apply_save.ts")).applySave(this.order.program.root, save);
      this.hub.emit({ type: "saved", save });
    } catch (error) {
      // With the values, so that they can be typed in and need not be measured again.
      this.log("error", `A measurement could not be stored: ${messageOf(error)}\n${JSON.stringify(save)}`);
    }
  }

  private async finish({ report: own, problems, isConfirmed }: Ending): Promise<RunReport> {
    const { motorPolarity } = boardSettingsOf(this.order.program.config);
    const report = { ...own ?? this.lastKnown.report(), motorPolarity, runFolder: this.writer.folder };
    const faults = [...problems.map(formatProblem), ...isConfirmed ? [] : [UNCONFIRMED_STOP]];
    for (const fault of faults) this.log("error", fault);
    if (faults.length > 0) report.success = false;
    if (faults.length > 0) {
      report.outcome = "error";
      report.error = [...report.error ? [report.error] : [], ...faults].join("\n");
    }
    for (const motor of Object.values(report.motors)) motor.powered ||= !isConfirmed;
    this.show(null);
    await this.saving;
    await this.writer.close(report);
    return report;
  }

  private log(level: LogLevel, msg: string, source = "supervisor"): void {
    this.keep({ ...this.lastKnown.time(), level, source, msg });
  }

  private keep(record: LogRecord): void {
    this.writer.log(record);
    this.hub.emit({ type: "log", record });
  }
}

export function refusalOf(error: unknown): LastEvent {
  return { type: "refused", problems: plainProblemsOf(error) };
}
