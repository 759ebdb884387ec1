// `host.log`: what server code prints, and every error, for the app's author to read.
import { textOrNull, writeAll } from "../base/files.ts";
import type { App } from "./app.ts";
import { appFolders, instanceOf } from "./app_folders.ts";
import type { OutputStream } from "./server/process.ts";

/** At this size the log becomes the older of two files, and begins again. */
const MAX_LOG_BYTES = 2 ** 20;

export class AppLog {
  #files: { logFile: string; olderLogFile: string };
  #heading: string;
  #isMidLine = false;

  /** `echoes` says what goes to this process's own output too. */
  constructor(app: App, private echoes: "all" | "printed" | "nothing" = "all") {
    this.#files = appFolders(instanceOf(app));
    this.#heading = `${app.registry.title} ${app.registry.version} on ${Deno.build.target}\n`;
    this.note(`Started ${this.#heading.trimEnd()}`);
  }

  /** What server code has printed. */
  printed(text: string, stream: OutputStream): void {
    // Neither a full disk nor a closed terminal is a reason to stop the app.
    if (this.echoes !== "nothing") attempt(() => writeAll(Deno[stream], new TextEncoder().encode(text)));
    attempt(() => this.#append(text));
  }

  error(line: string): void {
    if (this.echoes === "all") this.printed(`${line}\n`, "stderr");
    else this.note(line);
  }

  /** A line for the file alone. */
  note(line: string): void {
    attempt(() => this.#append(`${line}\n`));
  }

  /** Both files as one text, to send to the author. */
  read(): string {
    const { olderLogFile, logFile } = this.#files;
    return [olderLogFile, logFile].map((file) => textOrNull(file) ?? "").join("");
  }

  #append(text: string): void {
    const { logFile, olderLogFile } = this.#files;
    using file = Deno.openSync(logFile, { create: true, append: true, mode: 0o600 });
    let lead = this.#isMidLine ? "" : `${new Date().toISOString()} `;
    if (file.statSync().size > MAX_LOG_BYTES) {
      // Not renamed, since a host in the background has its own output in this file.
      Deno.copyFileSync(logFile, olderLogFile);
      Deno.truncateSync(logFile);
      lead = this.#heading + lead;
    }
    writeAll(file, new TextEncoder().encode(lead + text));
    this.#isMidLine = !text.endsWith("\n");
  }
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
