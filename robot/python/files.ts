// Text files, and the CSV that is written to them.
import { each } from "./containers.ts";
import * as disk from "./disk.ts";
import { FileExistsError, OSError, TypeError, ValueError } from "./errors.ts";
import { repr, str } from "./format.ts";
import { type Any, entriesOf } from "./kinds.ts";

/** What `open` gives. Each write goes out at once, so a file that is never closed loses nothing. */
export class File {
  closed = false;
  readonly name: string;
  private unread: string | undefined;

  constructor(path: Any, private readonly mode = "r", newline?: string) {
    this.name = str(path);
    if (!/^[rwax]t?$/.test(mode)) throw new ValueError(`The mode '${mode}' has no counterpart`);
    if (mode[0] === "x" && disk.kindAt(this.name)) {
      throw new FileExistsError(`[Errno 17] File exists: '${this.name}'`);
    }
    if (mode[0] !== "r") disk.write(this.name, "", { append: mode[0] === "a" });
    else if (newline === undefined) this.unread = disk.read(this.name).replace(/\r\n?/g, "\n");
    else this.unread = disk.read(this.name);
  }

  read(size = Infinity): string {
    const unread = this.remaining();
    const text = size < 0 ? unread : unread.slice(0, size);
    this.unread = unread.slice(text.length);
    return text;
  }

  readline(): string {
    return this.read(this.remaining().indexOf("\n") + 1 || Infinity);
  }

  readlines(): string[] {
    return [...this];
  }

  *[Symbol.iterator](): Generator<string> {
    for (let line = this.readline(); line; line = this.readline()) yield line;
  }

  write(text: Any): number {
    this.checkOpen();
    if (this.mode[0] === "r") throw new OSError("not writable");
    if (typeof text !== "string") throw new TypeError("write() argument must be str");
    disk.write(this.name, text, { append: true });
    return [...text].length;
  }

  writelines(lines: Any): void {
    for (const line of each(lines)) this.write(line);
  }

  flush(): void {
    this.checkOpen();
  }

  close(): void {
    this.closed = true;
  }

  __enter__(): this {
    return this;
  }

  __exit__(): void {
    this.close();
  }

  private remaining(): string {
    this.checkOpen();
    if (this.unread === undefined) throw new OSError("not readable");
    return this.unread;
  }

  private checkOpen(): void {
    if (this.closed) throw new ValueError("I/O operation on closed file.");
  }
}

export class CsvWriter {
  constructor(private readonly file: Any, private readonly style: CsvStyle = {}) {}

  writerow(row: Any): void {
    const { delimiter = ",", lineterminator = "\r\n" } = this.style;
    const cells = [...each(row)].map((value, _, all) => {
      const text = str(value ?? "");
      const needsQuotes = text.includes(delimiter) || /["\r\n]/.test(text) || all.length === 1 && !text;
      return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
    });
    this.file.write(cells.join(delimiter) + lineterminator);
  }

  writerows(rows: Any): void {
    for (const row of each(rows)) this.writerow(row);
  }
}

export interface CsvStyle {
  delimiter?: string;
  lineterminator?: string;
}

export class CsvDictWriter extends CsvWriter {
  constructor(file: Any, readonly fieldnames: Any, style?: CsvStyle) {
    super(file, style);
  }

  writeheader(): void {
    super.writerow(this.fieldnames);
  }

  override writerow(row: Any): void {
    const [values, names] = [new Map(entriesOf(row)), [...each(this.fieldnames)]];
    const extra = values.keys().find((name) => !names.includes(name));
    if (extra !== undefined) throw new ValueError(`dict contains fields not in fieldnames: ${repr(extra)}`);
    super.writerow(names.map((name) => values.get(name)));
  }
}
