import { describeError, UsageError } from "../host/base/errors.ts";

/** Runs a command, and turns what it throws into a message and the exit status. */
export async function runProgram(command: () => Promise<void>): Promise<void> {
  try {
    await command();
  } catch (error) {
    console.error(describeError(error));
    Deno.exit(error instanceof UsageError ? 2 : 1);
  }
}
