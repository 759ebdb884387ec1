import { type Problem, type ProblemDetails, type SourceLocation, UserError } from "./user_error.ts";

export { type Problem, type ProblemDetails, type SourceLocation, UserError };

/** A wrong command line. The exit status is 2. */
export class UsageError extends UserError {
  override name = "UsageError";
}

/** Several mistakes, reported together. */
export class UserErrors extends UserError {
  override name = "UserErrors";

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(formatProblem).join("\n"));
  }
}

/** The problems that an error stands for. */
export function problemsOf(error: UserError): readonly Problem[] {
  return error instanceof UserErrors ? error.problems : [error];
}

/** What an error says, in a form that survives as JSON. */
export function plainProblemsOf(error: unknown): Problem[] {
  if (!(error instanceof UserError)) return [{ message: describeError(error) }];
  return problemsOf(error).map(({ message, at, why, fix }) => ({ message, at, why, fix }));
}

/** `file:line`, with a file below the working directory shown relative to it. */
export function formatLocation({ file, line }: SourceLocation): string {
  return line === undefined ? shortPath(file) : `${shortPath(file)}:${line}`;
}

function shortPath(file: string): string {
  const here = Deno.cwd();
  const isBelow = file.startsWith(here) && /[\\/]/.test(file.charAt(here.length));
  return isBelow ? file.slice(here.length + 1) : file;
}

export function formatProblem({ message, at, why, fix }: Problem): string {
  const lines = [at ? `${formatLocation(at)}: ${message}` : message];
  if (why) lines.push(`  Why: ${why}`);
  if (fix) lines.push(`  Fix: ${fix}`);
  return lines.join("\n");
}

/** The message of anything that can be thrown. */
export function messageOf(error: unknown): string {
  if (error instanceof Error) return error.message;
  // String() would give "[object Object]", or throw for an object without a prototype.
  const isBare = typeof error === "object" && error !== null && !hasOwnWords(error);
  if (!isBare) return String(error);
  return globalThis.Deno?.inspect(error, { breakLength: Infinity, depth: 4 }) ?? JSON.stringify(error);
}

function hasOwnWords({ toString }: object): boolean {
  return typeof toString === "function" && toString !== Object.prototype.toString &&
    toString !== Array.prototype.toString;
}

/** What to print for an error that reached the top. Only a fault of Denkit's own shows its stack. */
export function describeError(error: unknown): string {
  if (error instanceof UserError) return problemsOf(error).map(formatProblem).join("\n");
  // The operating system's refusals (a full disk, no permission) name their path and need no stack.
  if (error instanceof Error && "code" in error && /^E[A-Z]+$/.test(String(error.code))) return error.message;
  return `Denkit failed unexpectedly. Please report this:\n${error instanceof Error ? error.stack : error}`;
}

/** Prints a warning on standard error. */
export function printWarning(problem: Problem): void {
  console.error(`warning: ${formatProblem(problem)}`);
}
