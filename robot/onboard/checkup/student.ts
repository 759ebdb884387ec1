import type { ScreenEvent, ScreenState } from "../../io/screen_protocol.ts";
import { BUTTON_PORT } from "../../io/robot_io.ts";
import { buttonBar, headline } from "../../runtime/screens/built_in/dialog.ts";
import { Button, Center, Column, Expanded, Text } from "../../runtime/screens/widgets/mod.ts";
import { type ManualSession, SessionStoppedError } from "../supervisor/manual_session.ts";
import type { Reading } from "../supervisor/messages.ts";

export type Hardware = Pick<ManualSession, "reading" | "command" | typeof Symbol.asyncDispose>;

export interface Question {
  text: string;
  detail?: string;
  /** The buttons. The robot's own button stands for the only one, if there is only one. */
  answers: string[];
  onReading?(reading: Reading): void;
  /** Ends the question without an answer, as soon as a reading meets it. */
  until?(reading: Reading): boolean;
}

const BUTTONS_IN_A_ROW = 3;

/** The person who does the checkup, and the robot in front of them. */
export class Student {
  /** Of the screens from now on. */
  title = "Checkup";
  private screenId = 0;
  private answer: string | undefined;
  private isStopped = false;
  private isButtonDown = true;

  constructor(public hardware: Hardware, private readonly showScreen: (screen: ScreenState) => void) {}

  take(event: ScreenEvent): void {
    if (event.action === "stop") this.stop();
    if (event.action === "click" && event.screenId === this.screenId) this.answer ??= event.buttonId;
  }

  /** Ends the checkup within one reading. */
  stop(): void {
    this.isStopped = true;
  }

  /** The answer's text, or undefined if `until` came first. */
  async ask({ text, detail, answers, onReading, until }: Question): Promise<string | undefined> {
    const primary = answers.length === 1 && !until ? answers[0] : undefined;
    this.show(text, detail, answers, primary);
    while (this.answer === undefined) {
      const wasDown = this.isButtonDown;
      const reading = await this.reading();
      onReading?.(reading);
      if (until?.(reading)) return undefined;
      if (this.isButtonDown && !wasDown) this.answer ??= primary;
    }
    return this.answer;
  }

  /** Waits until the student has done something. */
  async instruct(text: string, detail?: string): Promise<void> {
    await this.ask({ text, detail, answers: ["Done"] });
  }

  /** A screen that needs no answer. */
  tell(text: string): void {
    this.show(text, undefined, []);
  }

  /** The next reading. Every wait goes through here, so that Stop always works. */
  async reading(): Promise<Reading> {
    const reading = await this.hardware.reading();
    if (this.isStopped) throw new SessionStoppedError();
    this.isButtonDown = (reading.digitalBits >> BUTTON_PORT & 1) === 1;
    return reading;
  }

  /** The readings from now until so many seconds have passed. There are at least two. */
  async watch(seconds: number): Promise<Reading[]> {
    const readings = [await this.reading()];
    do readings.push(await this.reading()); while (readings.at(-1)!.timeS < readings[0].timeS + seconds);
    return readings;
  }

  private show(text: string, detail: string | undefined, answers: string[], primaryButtonId?: string): void {
    const buttons = answers.map((label) =>
      Button(label, label, { style: primaryButtonId ? "primary" : "secondary" })
    );
    const rows = Array.from(
      { length: Math.ceil(buttons.length / BUTTONS_IN_A_ROW) },
      (_, row) => buttonBar(buttons.slice(row * BUTTONS_IN_A_ROW, (row + 1) * BUTTONS_IN_A_ROW)),
    );
    const body = Column([
      Expanded(Center([headline(text), detail && Text(detail, { align: "center" })])),
      rows,
    ]);
    this.answer = undefined;
    this.showScreen({
      id: ++this.screenId,
      title: this.title,
      body,
      primaryButtonId,
      isAwaited: rows.length > 0,
    });
  }
}
