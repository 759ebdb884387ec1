// Sorts what a service prints into messages and log lines. One that prints too fast is made to wait.
import { LineSplitter, parseLine } from "../../host/base/json_lines.ts";
import { sleep } from "../../host/base/time.ts";
import { costS, MOST_MESSAGE_CHARACTERS } from "../io/service_messages.ts";
import type { LogLevel } from "../runtime/logger.ts";

const MOST_LINES = 5000;
const MOST_LOGGED_CHARACTERS = 1000;
/** Of more messages that arrive together, only the newest are passed on. */
const MOST_MESSAGES_AT_ONCE = 100;
/** Reading rests for a millisecond after this much. The service blocks once its pipe is full. */
const BYTES_PER_MS = 500;

export class ServiceOutput {
  lastLine: string | undefined;
  private readonly counts = { info: 0, debug: 0 };
  private readonly warnings = new Set<string>();

  constructor(
    private readonly say: (level: LogLevel, msg: string) => void,
    private readonly onMessages: (jsons: string[]) => void,
    private readonly stopping: AbortSignal,
  ) {}

  /** Resolves at the stream's end. Only standard output has messages. */
  async follow(reader: ReadableStreamDefaultReader<Uint8Array>, { hasMessages = false } = {}): Promise<void> {
    const splitter = new LineSplitter(MOST_MESSAGE_CHARACTERS + 1);
    for (let bytes; (bytes = (await reader.read().catch(() => undefined))?.value);) {
      const jsons = this.sort(splitter.push(bytes), hasMessages);
      if (jsons.length > 0) this.onMessages(jsons);
      const restMs = Math.max(
        bytes.length / BYTES_PER_MS,
        jsons.reduce((ms, json) => ms + 1000 * costS(json), 0),
      );
      await sleep(restMs, { signal: this.stopping });
    }
    if (splitter.unfinished) this.log("info", splitter.unfinished);
  }

  /** Logs the lines, and gives the messages among them. */
  private sort(lines: string[], hasMessages: boolean): string[] {
    const jsons: string[] = [];
    for (const line of lines) {
      if (hasMessages && line.startsWith("{")) jsons.push(line.trimEnd());
      else this.log("info", line);
    }
    if (jsons.length > MOST_MESSAGES_AT_ONCE) this.warnOnce("it sends messages too fast, so some are lost");
    return jsons.slice(-MOST_MESSAGES_AT_ONCE).filter((json) => this.isMessage(json));
  }

  private isMessage(line: string): boolean {
    const isTooLong = line.length > MOST_MESSAGE_CHARACTERS;
    const isMessage = !isTooLong && parseLine(line) !== undefined;
    if (isTooLong) this.warnOnce(`a message of more than ${MOST_MESSAGE_CHARACTERS} characters was dropped`);
    else if (!isMessage) {
      this.warnOnce("a line begins with { but is not JSON. In Python, print json.dumps(…)");
    }
    this.log(isMessage ? "debug" : "info", line);
    return isMessage;
  }

  private log(level: "info" | "debug", line: string): void {
    if (level === "info") this.lastLine = line.slice(0, MOST_LOGGED_CHARACTERS);
    const count = ++this.counts[level];
    if (count < MOST_LINES) this.say(level, line.slice(0, MOST_LOGGED_CHARACTERS).trimEnd());
    if (count === MOST_LINES && level === "info") {
      this.say("warn", `its output after ${MOST_LINES} lines is not logged`);
    }
  }

  private warnOnce(warning: string): void {
    if (!this.warnings.has(warning)) this.say("warn", warning);
    this.warnings.add(warning);
  }
}
