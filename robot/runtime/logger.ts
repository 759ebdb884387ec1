import {
  formatProblem,
  messageOf,
  type Problem,
  type SourceLocation,
  UserError,
} from "../../host/base/errors.ts";
import { nearestName } from "../../host/base/suggest.ts";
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
  return {
    message: kind + (error instanceof Error ? messageOf(error) : toText(error)),
    at,
    why: details?.why,
    fix: details?.fix ?? (error instanceof TypeError ? adviceOnMethod(error.message) : undefined),
  };
}

const CHAINED_METHODS = [
  "until",
  "andThen",
  "or",
  "and",
  "speed",
  "heading",
  "stallLimit",
  "skipTiming",
  "onAnomaly",
  "runStep",
  "cutCorners",
  "distanceCm",
  "radiusCm",
];

/** For a method that is chained to a call, and does not exist. */
function adviceOnMethod(message: string): string | undefined {
  const name = /\(\.\.\.\)\.(\w+) is not a function$/.exec(message)?.[1];
  if (name === undefined) return undefined;
  const meant = name === "then"
    ? "andThen"
    : nearestName(name.replaceAll("_", ""), CHAINED_METHODS, { mostEdits: name.length >> 2 });
  if (meant === "until" && name === meant) {
    return "Only moves have .until(). For another step, write doWhileActive(waitFor(condition), step).";
  }
  return meant && meant !== name
    ? `Did you mean .${meant}()?`
    : "The step reference lists the methods of each step.";
}

/** An object shows its values, unless it has a text of its own. */
function toText(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  const hasOwnText = value.toString && value.toString !== Object.prototype.toString && !Array.isArray(value);
  return hasOwnText
    ? String(value)
    : Deno.inspect(value, { colors: false, breakLength: Infinity, compact: true });
}

/** Writes to the run's log, and to the terminal. It never blocks the tick. */
export class Logger {
  private readonly slipsTold = new Set<string>();

  constructor(
    private readonly write: (level: LogLevel, message: string) => void,
    readonly explain: (error: unknown) => Problem,
  ) {}

  /** Writes a detail that only the log file shows. */
  debug(message: unknown, ...more: unknown[]): void {
    this.write("debug", [message, ...more].map(toText).join(" "));
  }

  /** Writes a line. An object shows its values. */
  info(message: unknown, ...more: unknown[]): void {
    this.write("info", [message, ...more].map(toText).join(" "));
  }

  /** Writes a warning. */
  warn(message: unknown, ...more: unknown[]): void {
    this.write("warn", [message, ...more].map(toText).join(" "));
  }

  /** Writes an error. The mission goes on. */
  error(message: unknown, ...more: unknown[]): void {
    this.write("error", [message, ...more].map(toText).join(" "));
  }

  /** Warns of a likely mistake in a mission, once a run. */
  slip(slip: Problem): void {
    const text = formatProblem(slip instanceof Error ? this.explain(slip) : slip);
    if (!this.slipsTold.has(text)) this.write("warn", text);
    this.slipsTold.add(text);
  }

  /** Logs a caught error with the file and line that it came from. */
  failure(what: string, error: unknown): void {
    this.write("error", `${what}: ${formatProblem(this.explain(error))}`);
  }
}
