import { cpSync, existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export const REPO = resolve(import.meta.dirname, "../..");

/** Real teams' files, kept beside the repository. A test that reads them passes `{ ignore: !HAS_SAMPLES }`. */
export const SAMPLES = resolve(REPO, "../shared/samples");
export const HAS_SAMPLES = existsSync(SAMPLES);

/** Robots of our own that are as awkward as real teams' are: a differential one, then a mecanum one. */
export const BUILT_IN_ROBOTS = ["courier", "sweeper"];

export const robotFolder = (name) =>
  join(BUILT_IN_ROBOTS.includes(name) ? join(REPO, "tests/support") : SAMPLES, "robots", name);

/** Those of the built-in and real teams' robots whose files are at hand. */
export const robotsAtHand = (names = [...BUILT_IN_ROBOTS, "cone-bot", "packing-bot", "example"]) =>
  names.filter((name) => HAS_SAMPLES || BUILT_IN_ROBOTS.includes(name));

/** A temporary folder, with a space and an accent in its name, that `using` removes. */
export function tempDir(files = {}) {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "denkit tést " }));
  const dir = {
    path,
    file: (name) => join(path, name),
    read: (name) => Deno.readTextFileSync(join(path, name)),
    has: (name) => existsSync(join(path, name)),
    write(name, content) {
      Deno.mkdirSync(dirname(join(path, name)), { recursive: true });
      Deno.writeFileSync(
        join(path, name),
        typeof content === "string" ? new TextEncoder().encode(content) : content,
      );
    },
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
  for (const [name, content] of Object.entries(files)) dir.write(name, content);
  return dir;
}

/** A writable temporary copy of a folder. */
export function tempCopy(folder) {
  const dir = tempDir();
  cpSync(folder, dir.path, { recursive: true });
  if (Deno.build.os !== "windows") new Deno.Command("chmod", { args: ["-R", "u+w", dir.path] }).outputSync();
  return dir;
}
