// What the project commands share in asking and printing.
import { formatLocation, UserError } from "../../host/base/errors.ts";
import { textOrNull } from "../../host/base/files.ts";

/** The folder of the project around the working directory. */
export async function projectRoot(): Promise<string> {
  return (await import("../../robot/config/project_root.ts")).findProjectRoot();
}

export function hasTerminal(): boolean {
  return Deno.stdin.isTerminal() && takesControlCodes();
}

/** Whether standard error is a terminal that can move its cursor. */
export function takesControlCodes(): boolean {
  return Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb" && !isUnderProgramList();
}

/** KIPR's interface gives a program a terminal through `script`, but shows control codes as text. */
function isUnderProgramList(): boolean {
  if (Deno.build.os !== "linux") return false;
  // `script` is the parent, or the parent of the shell that it starts. Both name the program.
  return textOrNull(`/proc/${Deno.ppid}/cmdline`)?.includes("botball_user_program") ?? false;
}

/** A prompt's answer. Ctrl+C ends the command. */
export async function answerOf<Answer>(prompt: Promise<Answer>): Promise<Exclude<Answer, symbol>> {
  const answer = await prompt;
  if (typeof answer === "symbol") throw new UserError("Cancelled. Nothing was changed.");
  return answer as Exclude<Answer, symbol>;
}

/** Returns once the user agrees to a deletion. Without a terminal, only `flag` can agree. */
export async function confirmDeletion(what: string, flag: string): Promise<void> {
  if (!hasTerminal()) {
    throw new UserError(`This would delete ${what}`, { fix: `Add ${flag} if you mean it.` });
  }
  const { confirm } = await import("@clack/prompts");
  const agreed = await answerOf(
    confirm({ message: `Delete ${what}?`, initialValue: false, output: process.stderr }),
  );
  if (!agreed) throw new UserError("Nothing was deleted.");
}

export function shownPath(file: string): string {
  return formatLocation({ file });
}

/** In the user's time zone, as 2026-03-14 09:26:53. */
export function shownTime(time: Date): string {
  if (Number.isNaN(time.getTime())) return "unknown";
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace(
    "T",
    " ",
  );
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Prints rows in columns as wide as their widest cell. */
export function printTable(rows: (string | number)[][]): void {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, `${row[column]}`.length), 0)
  );
  console.log(
    rows.map((row) => row.map((cell, i) => `${cell}`.padEnd(widths[i])).join("  ").trimEnd()).join("\n"),
  );
}
