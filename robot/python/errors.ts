// Python's exceptions, and the places that could not be converted.
import { runningRobot } from "../runtime/active_robot.ts";
import { MissionError, StepCancelledError } from "../runtime/errors.ts";
import type { Any } from "./kinds.ts";

/** Thrown where a run reaches Python code that has no TypeScript yet. No `except` catches it. */
export class NotConvertedError extends MissionError {
  override name = "NotConvertedError";
}

/** Stands for Python code that could not be converted. `raccoon validate` lists it, and a run stops at it. */
export function notConverted(at: string, why: string): Any {
  stopRun(
    new NotConvertedError(`${at} has not been converted`, {
      why: `${why}.`,
      fix: "Write the TypeScript for the Python in the comment, in place of notConverted(…).",
    }),
  );
}

function stopRun(error: NotConvertedError): never {
  // A task or a background step would only log its error, and the match would go on without this code.
  if (runningRobot()?.scheduler.asyncSteps.caller?.task.background) Promise.reject(error);
  throw error;
}

/** Like `notConverted`, at the top of a file: it gives a value that stops the run when it is used. */
export function leftOut(at: string, why: string): Any {
  return standIn(() => notConverted(at, why) as never);
}

/** Works a value out at the top of a file. If that reaches unconverted code, the value is left out too. */
export function orLeftOut(make: () => Any): Any {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof NotConvertedError)) throw error;
    return standIn(() => stopRun(error));
  }
}

function standIn(stop: () => never): Any {
  return new Proxy(function () {}, {
    get: stop,
    set: stop,
    has: stop,
    ownKeys: stop,
    apply: stop,
    construct: stop,
  });
}

export class BaseException extends Error {
  readonly args: Any[];

  constructor(...args: Any[]) {
    super(args.join(", "));
    this.args = args;
    this.name = new.target.name;
  }

  /** Also counts the errors of JavaScript and of the library that mean the same. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    if (Object.prototype.isPrototypeOf.call(this.prototype, error as object)) return true;
    if (!(error instanceof Error) || error instanceof NotConvertedError) return false;
    if (error instanceof StepCancelledError) return this === BaseException;
    const kinds: unknown[] = error instanceof globalThis.TypeError
      ? [TypeError, AttributeError]
      : error.name === "StepTimeoutError"
      ? [TimeoutError]
      : error instanceof MissionError
      ? [RuntimeError, ValueError]
      : [];
    return [BaseException, Exception, ...kinds].includes(this);
  }
}

export class Exception extends BaseException {}
export class KeyboardInterrupt extends BaseException {}
export class SystemExit extends BaseException {}
export class ArithmeticError extends Exception {}
export class ZeroDivisionError extends ArithmeticError {}
export class OverflowError extends ArithmeticError {}
export class AssertionError extends Exception {}
export class AttributeError extends Exception {}
export class ImportError extends Exception {}
export class ModuleNotFoundError extends ImportError {}
export class LookupError extends Exception {}
export class IndexError extends LookupError {}
export class KeyError extends LookupError {}
export class NameError extends Exception {}
export class OSError extends Exception {}
export class FileNotFoundError extends OSError {}
export class FileExistsError extends OSError {}
export class ConnectionError extends OSError {}
export class PermissionError extends OSError {}
export class TimeoutError extends OSError {}
export class RuntimeError extends Exception {}
export class NotImplementedError extends RuntimeError {}
export class StopIteration extends Exception {}
export class TypeError extends Exception {}
export class ValueError extends Exception {}
export class QueueEmpty extends Exception {}
export class QueueFull extends Exception {}

/** `sys.exit`. */
export function exit(...code: Any[]): void {
  throw new SystemExit(...code);
}
