// `--map` and `--with` name paths from the working folder, and a recording from the project's root.
import { resolve } from "node:path";
import { pathFrom } from "../../host/base/paths.ts";
import type { GivenWith } from "./recording/format.ts";

/** Anything else is a word, such as `none` or a built-in table's name. */
const MAP_PATH = /[./\\]/;

export function toRecorded(root: string, given: GivenWith): GivenWith | undefined {
  if (given.map === undefined && given.with === undefined) return undefined;
  return withPaths(given, (path) => `./${pathFrom(root, resolve(path))}`);
}

export function fromRecorded(root: string, recorded: GivenWith = {}): GivenWith {
  return withPaths(recorded, (path) => resolve(root, path));
}

function withPaths({ map, with: partner }: GivenWith, convert: (path: string) => string): GivenWith {
  return { map: map && MAP_PATH.test(map) ? convert(map) : map, with: partner && convert(partner) };
}
