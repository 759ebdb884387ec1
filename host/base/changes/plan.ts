// Boils any series of writes, removals and renames down to two rounds: take things out, then put things in.
// Each round can then be repeated from any point, whatever names were swapped on the way.
import { dirname, join, resolve, sep } from "node:path";
import type { WriteOptions } from "../atomic_write.ts";
import { UserError } from "../errors.ts";
import { exists, lstatOrNull, statOrNull } from "../files.ts";

/** Changes to files and folders, which take effect as if made in the order they are asked for. */
export interface FileChanges {
  /** Creates or replaces a file, and creates the folders above it. */
  write(path: string, data: string | Uint8Array, options?: WriteOptions): void;
  /** As `write`, with a file that is ready elsewhere and is used up. It keeps its own permissions. */
  adopt(path: string, readyFile: string): void;
  /** Removes a file, or a folder with all it holds. A missing one is no error. */
  remove(path: string): void;
  /** Moves a file or folder. It refuses to replace another. */
  rename(from: string, to: string): void;
}

export type NewFile = { data: Uint8Array; mode?: number; durable: boolean } | { readyFile: string };

export class Plan implements FileChanges {
  /** Today's paths of all that is removed or moved. */
  readonly takenOut = new Set<string>();
  /** Today's path of each thing that moves, by its new path. */
  readonly moved = new Map<string, string>();
  readonly written = new Map<string, NewFile>();

  get isEmpty(): boolean {
    return this.takenOut.size === 0 && this.written.size === 0;
  }

  write(path: string, data: string | Uint8Array, { mode, durable = true }: WriteOptions = {}): void {
    const origin = this.#originOf(resolve(path));
    const old = origin === undefined ? null : statOrNull(origin);
    // Renaming over a symbolic link would replace the link and leave the real file as it was.
    const target = old && lstatOrNull(origin!)!.isSymlink ? Deno.realPathSync(origin!) : resolve(path);
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    this.written.set(target, { data: bytes, mode: old?.mode ?? mode, durable });
  }

  adopt(path: string, readyFile: string): void {
    this.written.set(resolve(path), { readyFile });
  }

  remove(path: string): void {
    this.#lift(resolve(path));
  }

  rename(from: string, to: string): void {
    [from, to] = [resolve(from), resolve(to)];
    if (from === to) return;
    const { moved, written } = this.#lift(from);
    if (moved.length + written.length === 0) {
      throw new UserError("This does not exist", { at: { file: from } });
    }
    if (this.moved.has(to) || this.written.has(to)) throw alreadyExists(to);
    for (const [path, origin] of moved) this.moved.set(to + path.slice(from.length), origin);
    for (const [path, file] of written) this.written.set(to + path.slice(from.length), file);
  }

  /** Takes away all that would be at or below a path by now, and gives it. */
  #lift(path: string): { moved: [string, string][]; written: [string, NewFile][] } {
    const origin = this.#originOf(path);
    if (origin !== undefined) {
      this.takenOut.add(origin);
      this.moved.set(path, origin);
    }
    const isFile = this.written.has(path) || (origin !== undefined && !lstatOrNull(origin)!.isDirectory);
    const lift = <Value>(byPath: Map<string, Value>): [string, Value][] => {
      const below = isFile ? [] : [...byPath.keys()].filter((other) => other.startsWith(path + sep));
      return [path, ...below].filter((each) => byPath.has(each)).map((each) => {
        const value = byPath.get(each)!;
        byPath.delete(each);
        return [each, value];
      });
    };
    return { moved: lift(this.moved), written: lift(this.written) };
  }

  /** Where today is what the changes so far would leave at this path. */
  #originOf(path: string): string | undefined {
    const above = pathsUpFrom(path);
    const depth = above.findIndex((each) => this.moved.has(each));
    const origin = depth < 0 ? path : join(this.moved.get(above[depth])!, path.slice(above[depth].length));
    const isGone = pathsUpFrom(origin).slice(0, depth < 0 ? undefined : depth).some((each) =>
      this.takenOut.has(each)
    );
    return isGone || !exists(origin) ? undefined : origin;
  }
}

export function alreadyExists(path: string): UserError {
  return new UserError("This already exists", { at: { file: path }, fix: "Move it away first." });
}

function pathsUpFrom(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...pathsUpFrom(dirname(path))];
}
