import {
  formatProblem,
  messageOf,
  type Problem,
  type SourceLocation,
  UserError,
} from "../../host/base/errors.ts";
import { type CallSite, MissionError } from "./errors.ts";
import type { Step } from "./step.ts";

export type LogLevel = "debug" | "info" | "warn" | "error";

/** Finds the user's file and line in a stack. */
export type Locator = (site: CallSite) => SourceLocation | undefined;

/** What went wrong and where, in the user's terms. `step` is the one that the error came out of. */
export function explainError(error: unknown, locate: Locator, step?: Step): Problem {
  const details = error instanceof UserError ? error : undefined;
  const sites = [
    error instanceof MissionError && error.site,
    error instanceof Error && error,
    step?.callSite,
  ];
  let at = details?.at;
  for (const site of sites) at ??= site ? locate(site) : undefined;
  const kind = error instanceof Error && !details && error.name !== "Error" ? `${error.name}: ` : "";
  return { message: kind + messageOf(error), at, why: details?.why, fix: details?.fix };
}

/** Writes to the run's log, and to the terminal. It never blocks the tick. */
export class Logger {
  constructor(
    private readonly write: (level: LogLevel, message: string) => void,
    readonly explain: (error: unknown) => Problem,
  ) {}

  debug(message: string): void {
    this.write("debug", String(message));
  }

  info(message: string): void {
    this.write("info", String(message));
  }

  warn(message: string): void {
    this.write("warn", String(message));
  }

  error(message: string): void {
    this.write("error", String(message));
  }

  /** Logs a caught error with the file and line that it came from. */
  failure(what: string, error: unknown): void {
    this.write("error", `${what}: ${formatProblem(this.explain(error))}`);
  }
}
