// Apart from errors.ts, so that browser code can use it.

/** A place in a user's file. Lines and columns count from 1. */
export interface SourceLocation {
  file: string;
  line?: number;
  column?: number;
}

export interface ProblemDetails {
  at?: SourceLocation;
  why?: string;
  fix?: string;
}

/** Something wrong with a user's input, as plain data: an error's content, or a warning. */
export interface Problem extends ProblemDetails {
  message: string;
}

/** A mistake that the user can mend. It prints as place, cause and fix, with no stack trace. */
export class UserError extends Error implements Problem {
  override name = "UserError";
  at?: SourceLocation;
  why?: string;
  fix?: string;

  constructor(message: string, { at, why, fix }: ProblemDetails = {}) {
    super(message);
    this.at = at;
    this.why = why;
    this.fix = fix;
  }
}
