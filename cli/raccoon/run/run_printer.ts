import { QueuedWriter } from "../../../host/base/queued_writer.ts";
import type { RunEvent } from "../../../robot/onboard/supervisor/protocol.ts";
import { takesControlCodes } from "../terminal.ts";
import { formatLogRecord } from "./output.ts";

const ERASE_LINE = "\r\x1b[K";

/** Shows a run as it goes. It never waits for the terminal, which may be paused or behind a dead link. */
export class RunPrinter {
  private readonly errors = new QueuedWriter(Deno.stderr);
  private readonly results: QueuedWriter;
  /** In a terminal the current step stays on the last line. Elsewhere each gets a line of its own. */
  private readonly isTerminal = takesControlCodes();
  private status = "";
  private steps = "";

  private readonly consoleError = console.error;

  /** Until `close`, it also takes over `console.error`, through which warnings and screens are printed. */
  constructor({ json = false }) {
    console.error = (...parts: unknown[]) => this.print(this.errors, `${parts.join(" ")}\n`);
    // One terminal takes both in order only through one queue.
    this.results = json || (this.isTerminal && Deno.stdout.isTerminal())
      ? this.errors
      : new QueuedWriter(Deno.stdout);
  }

  show(event: RunEvent): void {
    if (event.type === "print") {
      this.print(event.stream === "stdout" ? this.results : this.errors, event.text);
    }
    if (event.type === "step") this.showSteps(event);
    if (event.type === "log" && event.record.level !== "debug") {
      this.print(this.errors, `${formatLogRecord(event.record)}\n`);
    }
  }

  async close(): Promise<void> {
    console.error = this.consoleError;
    if (this.status) this.errors.write(ERASE_LINE);
    this.status = "";
    await Promise.all([this.errors.flushed(), this.results.flushed()]);
  }

  private print(writer: QueuedWriter, text: string): void {
    if (writer.isBehind) return;
    const isAboveStatus = writer === this.errors && this.status;
    writer.write(isAboveStatus ? `${ERASE_LINE}${text.replace(/\n?$/, "\n")}${this.status}` : text);
  }

  private showSteps({ phase, mission, steps, matchS }: Extract<RunEvent, { type: "step" }>): void {
    const msg = `${mission ? `${mission}: ` : ""}${steps.join(", ")}`.replace(/\p{Cc}/gu, " ");
    if (steps.length === 0 || msg === this.steps) return;
    this.steps = msg;
    const line = formatLogRecord({ t: matchS ?? 0, phase, level: "info", msg });
    if (!this.isTerminal) return this.print(this.errors, `${line}\n`);
    this.status = line.slice(0, terminalWidth() - 1);
    this.errors.write(ERASE_LINE + this.status, "status");
  }
}

function terminalWidth(): number {
  try {
    return Deno.consoleSize().columns || 80;
  } catch {
    // The terminal has hung up.
    return 80;
  }
}
