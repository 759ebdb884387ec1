// Converts the files that some entry files reach.
import type { RobotConfig } from "../../config/types.ts";
import type { Module } from "./model/modules.ts";
import { Program } from "./model/program.ts";
import { ANY } from "./model/types.ts";
import { writeFile } from "./write/file.ts";
import { annotateFunction } from "./write/functions.ts";

/** Types settle in far fewer rounds. This only bounds the time for code that is made to be hard. */
const MOST_ROUNDS = 30;

/** Each reached file with its unformatted TypeScript. One that cannot be read has its `failure` instead. */
export function convertModules(
  root: string,
  definitions: RobotConfig["definitions"],
  entries: string[],
): Map<Module, string> {
  const program = new Program(root, definitions);
  const { inference, modules } = program;
  for (const entry of entries) modules.load(entry.replace(/(\/__init__)?\.py$/, "").replaceAll("/", "."));
  program.link();
  const files = modules.all.filter(({ hasCode }) => hasCode);
  for (const scope of files.flatMap(({ scopes }) => scopes)) {
    if (scope.function) annotateFunction(program, scope.function);
  }

  let written = new Map<Module, string>();
  const settle = (): void => {
    for (let round = 0; round < MOST_ROUNDS && (round === 0 || inference.hasChanged); round++) {
      inference.hasChanged = false;
      written = new Map(files.map((module) => [module, writeFile(program, module)]));
    }
  };
  settle();
  // What nothing has been put into takes its annotation, or else any value: first the parameters, which feed the rest.
  for (const roles of [["parameter"], ["place", "result"]]) {
    inference.hasChanged = false;
    for (const slot of inference.slots.filter(({ role }) => roles.includes(role))) {
      slot.complete();
      if (slot.isPending && (slot.hint || slot.role === "parameter")) slot.add(ANY);
    }
    if (inference.hasChanged) settle();
  }
  inference.isSettled = true;
  settle();
  return written;
}
