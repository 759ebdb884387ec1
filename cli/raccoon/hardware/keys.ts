const NAMES: Record<string, string> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  "\r": "enter",
  "\n": "enter",
};

/** Single key presses from the terminal. Ctrl+C stays a signal, and so stops the robot. */
export class Keys {
  private pressed: string[] = [];

  constructor() {
    Deno.stdin.setRaw(true, { cbreak: true });
    // A terminal that hangs up also sends the signal that ends the session.
    this.listen().catch(() => {});
  }

  /** The keys since the last call: "up", "down", "left", "right", "enter", or a character. */
  take(): string[] {
    return this.pressed.splice(0);
  }

  [Symbol.dispose](): void {
    if (Deno.stdin.isTerminal()) Deno.stdin.setRaw(false);
  }

  private async listen(): Promise<void> {
    for await (const text of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
      // deno-lint-ignore no-control-regex
      for (const [key, arrow] of text.matchAll(/\x1b[[O][\d;]*([A-Z~])|[^]/g)) {
        this.pressed.push(NAMES[arrow ?? key.toLowerCase()] ?? key.toLowerCase());
      }
    }
  }
}
