// A project's `simulation` section. Only the simulator reads it, so a mistake there never stops a real run.
import type { SourceLocation } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import { Field } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
import type { ConfigNode } from "../config/yaml_tree.ts";

/** The keys that something other than a simulated robot reads. */
export const OTHER_KEYS = [
  "scene",
  "start_pose",
  "tape",
  "walls",
  "platforms",
  "kinds",
  "pieces",
  "zones",
  "photo",
];

/** The section as a `Field`. The configuration keeps it as plain data, with each key's place beside it. */
export function settingsOf({ simulation, locations }: RobotConfig): Field {
  const nodeOf = (plain: unknown, path: string, above: SourceLocation): ConfigNode => {
    const at = locations[path] ?? above;
    if (typeof plain !== "object" || plain === null) {
      return { value: plain ?? null, spelling: String(plain), at } as ConfigNode;
    }
    const children = Object.entries(plain).map(([key, child]) =>
      [key, nodeOf(child, `${path}.${key}`, at)] as const
    );
    return {
      value: Array.isArray(plain) ? children.map(([, node]) => node) : new Map(children),
      at,
    } as ConfigNode;
  };
  return new Field(nodeOf(simulation.settings, "simulation", locations.name ?? { file: "" }), {
    problems: [],
    warnings: [],
  }, "simulation");
}

/** The entries of a section whose keys are names. Any name that is not among `known` is a mistake. */
export function namedEntries(section: Field, known: readonly string[]): Field[] {
  return section.entries().filter((entry) => {
    if (known.includes(entry.key)) return true;
    entry.error(`${entry.path} is not known`, { fix: suggestName(entry.key, known) });
    return false;
  });
}

/** One of some names, spelt exactly. Undefined where none is given, or a wrong one. */
export function readName(field: Field, known: readonly string[]): string | undefined {
  const name = field.text("");
  if (name === "" || known.includes(name)) return name || undefined;
  field.error(`${field.path} cannot be "${name}"`, { fix: suggestName(name, known) });
  return undefined;
}

/** The names of the definitions of some types. */
export function namesOfType({ definitions }: RobotConfig, ...types: string[]): string[] {
  return Object.keys(definitions).filter((name) => types.includes(definitions[name].type));
}
