// Puts what the scan of the code has found into words.
import { dirname, join } from "node:path";
import type { Problem } from "../../../host/base/errors.ts";
import { asSpecifier, pathFrom } from "../../../host/base/paths.ts";
import { nearestName } from "../../../host/base/suggest.ts";
import { SensorGroup } from "../../steps/sensors/sensor_group.ts";
import { ArmChain } from "../../steps/servo/arm_chain.ts";
import { ServoPreset } from "../../steps/servo/presets.ts";
import type { SourcePlace } from "../source_places.ts";

/** Plain data, which is cached with the bundle. */
export interface CodeFindings {
  slips: (SourcePlace & { message: string; fix: string; hardware?: [name: string, member: string] })[];
  /** Each use of a name that is neither declared nor imported. */
  missing: (SourcePlace & { name: string })[];
}

/** The function through which a bundle takes each name from "raccoon". */
export const FROM_LIBRARY = "__fromRaccoon";

const IN_PYTHON = new Map([
  ["True", "true"],
  ["False", "false"],
  ["None", "null"],
  ["self", "this"],
  ["print", "info"],
  ["math", "Math"],
]);

export function codeSlips({ slips }: CodeFindings, defs: object, root: string): Problem[] {
  return slips.filter(({ hardware }) => !hardware || makesStep(Reflect.get(defs, hardware[0]), hardware[1]))
    .sort(inOrder).map(({ file, line, message, fix }) => ({
      message,
      fix,
      at: { file: join(root, file), line },
    }));
}

function makesStep(device: unknown, member: string): boolean {
  if (device instanceof SensorGroup) return Object.hasOwn(SensorGroup.prototype, member);
  return (device instanceof ServoPreset || device instanceof ArmChain) && Object.hasOwn(device, member);
}

/** For each file, one problem for all that it must import from "raccoon", and one for each other name. */
export function missingNames(
  { missing }: CodeFindings,
  libraryNames: readonly string[],
  root: string,
): Problem[] {
  return [...Map.groupBy(missing.toSorted(inOrder), ({ file }) => file)].flatMap(([path, uses]) => {
    const file = join(root, path);
    const firsts = [...Map.groupBy(uses, ({ name }) => name).values()].map(([first]) => first);
    const ours = firsts.filter(({ name }) => libraryNames.includes(name));
    const problems = firsts.filter((use) => !ours.includes(use)).map(({ name, line }): Problem => ({
      message: `${name} is not defined`,
      at: { file, line },
      fix: adviceOnUnknown(name, path, libraryNames),
    }));
    if (ours.length === 0) return problems;
    const names = ours.map(({ name }) => name).join(", ");
    const message = `${names} ${ours.length === 1 ? "is" : "are"} not imported`;
    const fix = `Add this line at the top: import { ${names} } from "raccoon";`;
    return [{ message, at: { file, line: ours[0].line }, fix }, ...problems];
  });
}

function adviceOnUnknown(name: string, file: string, libraryNames: readonly string[]): string {
  if (name === "Defs") {
    const path = pathFrom(dirname(file), join("src", "hardware", "defs.ts"));
    return `Add this line at the top: import { Defs } from "${asSpecifier(path)}";`;
  }
  if (name === "robot") return "Take it as a parameter, as in run((robot) => …) or executeStep(robot).";
  const meant = IN_PYTHON.get(name) ?? nearestLibraryName(name, libraryNames);
  if (!meant) return "Declare it, or import it from the file that exports it.";
  return `Did you mean ${meant}?${libraryNames.includes(meant) ? ' Import it from "raccoon".' : ""}`;
}

/** Short names are all close to each other, so only a near miss counts. */
export function nearestLibraryName(name: string, libraryNames: readonly string[]): string | undefined {
  const camelCase = name.replace(/_([a-z])/g, (_, letter) => letter.toUpperCase());
  return nearestName(camelCase, libraryNames, { mostEdits: Math.floor(camelCase.length / 4) });
}

function inOrder(first: SourcePlace, second: SourcePlace): number {
  return first.file.localeCompare(second.file, "en") || first.line - second.line;
}
