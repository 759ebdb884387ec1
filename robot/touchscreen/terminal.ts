import { createInterface, type Interface } from "node:readline";
import type { ScreenState } from "../io/screen_protocol.ts";
import { formatTimer } from "../runtime/screens/typing.ts";
import { actionsOfLine, screenLines } from "./screen_text.ts";
import { NEVER, type OnScreenEvent, type Touchscreen } from "./touchscreen.ts";

/** A screen that keeps changing is printed again this often at most. */
const REPRINT_MS = 1000;

/** Screens as text on standard error. Where standard input is a terminal, typed lines answer them. */
export class TerminalTouchscreen implements Touchscreen {
  readonly place = "terminal";
  readonly closedByUser: Promise<void> = NEVER;
  private readonly typedLines: Interface | undefined;
  private state: ScreenState | null = null;
  private printed = { id: -1, text: "" };
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onEvent: OnScreenEvent) {
    if (!Deno.stdin.isTerminal()) return;
    this.typedLines = createInterface({ input: process.stdin, terminal: false });
    this.typedLines.on("line", (line) => this.answer(line));
  }

  show(state: ScreenState | null): void {
    this.state = state;
    if (this.pause === undefined || state?.id !== this.printed.id) this.printIfChanged();
  }

  close(): Promise<void> {
    clearTimeout(this.pause);
    this.typedLines?.close();
    return Promise.resolve();
  }

  private printIfChanged(): void {
    const { state } = this;
    clearTimeout(this.pause);
    this.pause = undefined;
    if (!state || state.id === 0 || state.isOver) return void (this.printed.id = -1);
    // Live readings alone would scroll everything else away. Enter prints them afresh.
    const text = screenLines({ ...state, readings: undefined }, false).join("\n") + state.simulator?.isLampOn;
    if (state.id === this.printed.id && text === this.printed.text) return;
    this.printed = { id: state.id, text };
    this.print(state);
    Deno.unrefTimer(this.pause = setTimeout(() => this.printIfChanged(), REPRINT_MS));
  }

  private print(state: ScreenState): void {
    const lines = screenLines(state, this.typedLines !== undefined);
    try {
      console.error(
        [...lines, `└ ${state.setupTimer ? formatTimer(state.setupTimer.seconds) : ""}`].join("\n"),
      );
    } catch {
      // The terminal has gone, and the run must not go with it.
    }
  }

  private answer(line: string): void {
    const { state } = this;
    if (!state) return;
    const actions = actionsOfLine(state, line);
    for (const action of actions) this.onEvent({ ...action, screenId: state.id });
    if (actions.length === 0 && state.id !== 0) this.print(state);
  }
}
