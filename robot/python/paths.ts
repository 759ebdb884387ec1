// `pathlib.Path`, and the functions of `os` and `os.path` about files.
import * as disk from "./disk.ts";
import { ValueError } from "./errors.ts";
import { File } from "./files.ts";
import { repr, str } from "./format.ts";
import type { Any } from "./kinds.ts";
import { escapePattern, Pattern } from "./patterns.ts";

export function joinPath(...parts: Any[]): string {
  return parts.map((part) => str(part)).reduce(
    (path, part) => disk.isAbsolute(part) ? part : path + (/(^|\/)$/.test(path) ? "" : "/") + part,
    "",
  );
}

export function basename(path: Any): string {
  return str(path).split("/").at(-1)!;
}

export function dirname(path: Any): string {
  return str(path).replace(/[^/]*$/, "").replace(/(?<=[^/])\/+$/, "");
}

export function splitext(path: Any): [string, string] {
  const extension = /^\.*[^.].*?(\.[^.]*)$/s.exec(basename(path))?.[1] ?? "";
  return [str(path).slice(0, str(path).length - extension.length), extension];
}

export function abspath(path: Any = "."): string {
  return disk.absolute(str(path));
}

export function expanduser(path: Any): string {
  return str(path).replace(/^~(?=\/|$)/, (mark) => Deno.env.get("HOME") ?? mark);
}

export function makedirs(path: Any, existOk = false): void {
  disk.makeFolder(str(path), true, existOk);
}

export function listdir(path: Any = "."): string[] {
  return disk.namesIn(str(path));
}

export class Path {
  private readonly text: string;

  constructor(...parts: Any[]) {
    const joined = joinPath(...parts);
    const names = joined.split("/").filter((name) => name !== "" && name !== ".");
    this.text = (joined.startsWith("/") ? "/" : "") + names.join("/") || ".";
  }

  get name(): string {
    return this.text === "." ? "" : basename(this.text);
  }

  get suffix(): string {
    return /(?<=.)\.[^.]+$/s.exec(this.name)?.[0] ?? "";
  }

  get stem(): string {
    return this.name.slice(0, this.name.length - this.suffix.length);
  }

  get parent(): Path {
    return new Path(dirname(this.text));
  }

  get parents(): Path[] {
    return this.name ? [this.parent, ...this.parent.parents] : [];
  }

  joinpath(...parts: Any[]): Path {
    return new Path(this, ...parts);
  }

  withName(name: string): Path {
    return this.parent.joinpath(name);
  }

  withSuffix(suffix: string): Path {
    return this.withName(this.stem + suffix);
  }

  resolve(): Path {
    return new Path(abspath(this));
  }

  expanduser(): Path {
    return new Path(expanduser(this));
  }

  exists(): boolean {
    return disk.kindAt(this.text) !== undefined;
  }

  isFile(): boolean {
    return disk.kindAt(this.text) === "file";
  }

  isDir(): boolean {
    return disk.kindAt(this.text) === "folder";
  }

  iterdir(): Path[] {
    return listdir(this).map((name) => this.joinpath(name));
  }

  /** For a pattern without folders. */
  glob(pattern: string): Path[] {
    if (/[/[]|\*\*/.test(pattern)) throw new ValueError(`The pattern ${pattern} has no counterpart`);
    const fitting = new Pattern(escapePattern(pattern).replaceAll("\\*", ".*").replaceAll("\\?", "."));
    return this.isDir() ? this.iterdir().filter(({ name }) => fitting.fullmatch(name)) : [];
  }

  mkdir({ parents = false, existOk = false } = {}): void {
    disk.makeFolder(this.text, parents, existOk);
  }

  open(mode?: string, newline?: string): File {
    return new File(this, mode, newline);
  }

  readText(): string {
    return this.open().read();
  }

  writeText(text: string): number {
    return this.open("w").write(text);
  }

  touch(): void {
    this.open("a");
  }

  unlink(missingOk = false): void {
    if (!missingOk || this.exists()) disk.remove(this.text);
  }

  rename(target: Any): Path {
    disk.move(this.text, str(target));
    return new Path(target);
  }

  toString(): string {
    return this.text;
  }

  __repr__(): string {
    return `PosixPath(${repr(this.text)})`;
  }

  __eq__(other: Any): boolean {
    return other instanceof Path && other.text === this.text;
  }

  __hash__(): string {
    return this.text;
  }

  __lt__(other: Path): boolean {
    return this.text < other.text;
  }

  __truediv__(other: Any): Path {
    return this.joinpath(other);
  }

  __rtruediv__(other: Any): Path {
    return new Path(other, this);
  }
}
