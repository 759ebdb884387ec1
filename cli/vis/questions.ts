import { UserError } from "../../host/base/errors.ts";

/** Asks at the terminal. With `--yes`, or without a terminal, each question takes its default at once. */
export class Questions {
  readonly #isInteractive: boolean;

  constructor({ yes }: { yes?: boolean }) {
    this.#isInteractive = !yes && Deno.stdin.isTerminal() && Deno.stderr.isTerminal();
  }

  /** An answer that `check` throws on is asked for again. */
  async text(message: string, fallback = "", check?: (answer: string) => unknown): Promise<string> {
    if (!this.#isInteractive) return fallback;
    const { text } = await import("@clack/prompts");
    const answer = await text({
      message,
      placeholder: fallback,
      defaultValue: fallback,
      output: process.stderr,
      validate(typed) {
        try {
          if (typed?.trim()) check?.(typed.trim());
        } catch (error) {
          if (error instanceof UserError) return `${error.message}. ${error.fix ?? ""}`;
          throw error;
        }
      },
    });
    return unlessCancelled(answer).trim() || fallback;
  }

  async confirm(message: string, fallback: boolean): Promise<boolean> {
    if (!this.#isInteractive) return fallback;
    const { confirm } = await import("@clack/prompts");
    return unlessCancelled(await confirm({ message, initialValue: fallback, output: process.stderr }));
  }
}

function unlessCancelled<Answer>(answer: Answer): Exclude<Answer, symbol> {
  if (typeof answer === "symbol") throw new UserError("Cancelled. Nothing was changed.");
  return answer as Exclude<Answer, symbol>;
}
