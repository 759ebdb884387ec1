// Runs another program to its end, with no input, and gives what it printed.

export interface ProgramResult {
  success: boolean;
  /** Both are without white space at their ends. */
  stdout: string;
  stderr: string;
}

export type ProgramOptions = Pick<Deno.CommandOptions, "cwd" | "env" | "signal">;

/** Throws `Deno.errors.NotFound` where the program is not installed. */
export async function captureProgram(
  command: readonly string[],
  options?: ProgramOptions,
): Promise<ProgramResult> {
  return asText(await commandOf(command, options).output());
}

export function captureProgramSync(command: readonly string[], options?: ProgramOptions): ProgramResult {
  return asText(commandOf(command, options).outputSync());
}

function commandOf([program, ...args]: readonly string[], options?: ProgramOptions): Deno.Command {
  return new Deno.Command(program, { ...options, args, stdin: "null" });
}

function asText({ success, stdout, stderr }: Deno.CommandOutput): ProgramResult {
  const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes).trim();
  return { success, stdout: decode(stdout), stderr: decode(stderr) };
}

/** The text as one word of a POSIX shell's command. */
export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
