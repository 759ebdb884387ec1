// Converts the files that some entry files reach.
import type { RobotConfig } from "../../config/types.ts";
import type { Slot } from "./model/inference.ts";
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

  const written = new Map<Module, string>();
  const settle = (): void => {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (inference.hasChanged) { for (const module of files) inference.stale.add(module); }
      inference.hasChanged = false;
      if (!files.some((module) => inference.stale.has(module))) return;
      for (const module of files) {
        if (!inference.stale.delete(module)) continue;
        inference.reader = module;
        written.set(module, writeFile(program, module));
      }
    }
  };
  // What is still pending takes its annotation, or else any value: first what feeds the rest.
  const stages: ((slot: Slot) => unknown)[] = [
    ({ role, hint }) => role === "parameter" && hint,
    ({ role, isFed }) => role === "parameter" && !isFed,
    ({ hint }) => hint,
  ];
  inference.hasChanged = true;
  for (const isDue of stages) {
    settle();
    for (const slot of inference.slots.filter(isDue)) {
      slot.complete();
      if (slot.isPending) slot.add(ANY);
    }
  }
  settle();
  inference.isSettled = inference.hasChanged = true;
  settle();
  return written;
}
