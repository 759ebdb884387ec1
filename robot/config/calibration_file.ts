import { join } from "node:path";
import { UserErrors } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import type { CalibrationEntry } from "./saves.ts";
import { editYaml } from "./edit.ts";
import { Field, REQUIRED } from "./field.ts";
import { CALIBRATION_FILE } from "./project_root.ts";
import type { CalibrationData } from "./types.ts";
import { loadTree, plainValue } from "./yaml_tree.ts";

export { CALIBRATION_FILE };

const IR_SECTION = "ir-calibration";
const NUMBER_FIELDS = new Map([
  [IR_SECTION, ["white_tresh", "black_tresh"]],
  ["analog-sensor", ["target_value", "std", "sample_count"]],
  ["motion-trim", ["forward", "lateral"]],
  ["wait-for-light", ["dark", "light"]],
]);

/** The stored calibration, which is empty where there is no file. */
export function readCalibration(root: string): CalibrationData {
  const path = join(root, CALIBRATION_FILE);
  if (!statOrNull(path)) return {};
  const tree = loadTree(path);
  const sections = new Field(tree.root, tree).get("root").entries().filter(holdsKeys).map((section) => {
    const entries = section.entries().filter(holdsKeys).map((
      entry,
    ) => [entry.key, readFields(entry, section.key)]);
    // Old files hold a single pair of thresholds directly in the section.
    if (section.key === IR_SECTION && section.get("white_tresh").isGiven) {
      const thresholds = NUMBER_FIELDS.get(IR_SECTION)!.map((
        key,
      ) => [key, section.get(key).number(REQUIRED)]);
      entries.unshift(["default", Object.fromEntries(thresholds)]);
    }
    return [section.key, Object.fromEntries(entries)];
  });
  if (tree.problems.length > 0) throw new UserErrors(tree.problems);
  return Object.fromEntries(sections);
}

/** Stores the fields of one entry. Every other line of the file stays as it is. */
export function writeCalibration(
  root: string,
  section: string,
  key: string,
  fields: Record<string, unknown>,
): void {
  writeCalibrationEntries(root, [{ section, key, fields }]);
}

/** Stores several entries in one write, so that a power cut leaves all of them old or all new. */
export function writeCalibrationEntries(root: string, entries: readonly CalibrationEntry[]): void {
  editYaml(join(root, CALIBRATION_FILE), (edit) => {
    for (const { section, key, fields } of entries) edit.set(["root", section, key], fields);
  });
}

function holdsKeys({ node }: Field): boolean {
  return node!.value instanceof Map;
}

function readFields(entry: Field, section: string): Record<string, unknown> {
  const fields = plainValue(entry.node!) as Record<string, unknown>;
  const numbers = (NUMBER_FIELDS.get(section) ?? []).filter((key) => entry.get(key).isGiven);
  return { ...fields, ...Object.fromEntries(numbers.map((key) => [key, entry.get(key).number(0)])) };
}
