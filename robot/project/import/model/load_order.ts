// TypeScript has all its imports at the top of a file, and drops those that are not used.
import type { Module, Modules } from "./modules.ts";

/** Files that only load in the right order if `entry` is imported before any of `members`. */
interface Circle {
  entry: Module;
  members: Module[];
}

const circlesByProject = new WeakMap<Modules, Circle[]>();

/** Imported files that do something as they load, even if nothing of them is used. */
export function loadedForEffect(modules: Modules, module: Module): Module[] {
  return modules.importsOf(module, "loading").filter(({ parsed }) =>
    parsed.body.some((node) => node.kind === "expression" && node.value.kind === "call")
  );
}

function loadedBy(modules: Modules, start: Module): Module[] {
  const loaded = new Set([start]);
  for (const module of loaded) for (const next of modules.importsOf(module, "loading")) loaded.add(next);
  return [...loaded];
}

/** Python breaks a circle with an import inside a function. These are the circles that `module` is not part of. */
export function loadedFirst(modules: Modules, module: Module): Circle[] {
  const find = () =>
    modules.all.flatMap((late) =>
      modules.importsOf(late, "running").flatMap((entry) => {
        const loaded = loadedBy(modules, entry).slice(1);
        return loaded.includes(late)
          ? [{ entry, members: loaded.filter((each) => loadedBy(modules, each).includes(late)) }]
          : [];
      })
    );
  const circles = circlesByProject.get(modules) ?? circlesByProject.set(modules, find()).get(modules)!;
  return circles.filter(({ entry, members }) => entry !== module && !members.includes(module));
}
