import { type ProblemDetails, UserError } from "../../host/base/errors.ts";

/** A captured stack. It is only turned into a file and line when something has to be reported. */
export interface CallSite {
  stack?: string;
}

/** Deep enough to get from the innermost step constructor out to the mission that called it. */
const FRAMES_KEPT = 14;

export function captureCallSite(): CallSite {
  const site: CallSite = {};
  const usualLimit = Error.stackTraceLimit;
  Error.stackTraceLimit = FRAMES_KEPT;
  Error.captureStackTrace(site, captureCallSite);
  Error.stackTraceLimit = usualLimit;
  return site;
}

/** A mistake in a mission. `site` is the code to blame, where that is not the code that was running. */
export class MissionError extends UserError {
  override name = "MissionError";
  site?: CallSite;

  constructor(message: string, details: ProblemDetails & { site?: CallSite } = {}) {
    super(message, details);
    this.site = details.site;
  }
}

/** Says that two steps which run at the same time need the same hardware. */
export class ResourceConflictError extends MissionError {
  override name = "ResourceConflictError";
}

/** What an `async` step's `await` throws when the step is cancelled. */
export class StepCancelledError extends MissionError {
  override name = "StepCancelledError";
}

/** What an `async` step's `await` throws when a watchdog or a time budget ends the main missions. */
export class WatchdogExpiredError extends StepCancelledError {
  override name = "WatchdogExpiredError";
}

/** What `timeout(step, seconds, { propagate: true })` throws when the time is up. */
export class StepTimeoutError extends MissionError {
  override name = "StepTimeoutError";
}

/** Says that a step needs a calibration that has not been done, such as that of the wheels. */
export class CalibrationRequiredError extends MissionError {
  override name = "CalibrationRequiredError";
}
