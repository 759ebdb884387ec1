// Carries values that were measured on the robot into the laptop's YAML, one value at a time.
import { join } from "node:path";
import { UserError } from "../../../host/base/errors.ts";
import { encodeText } from "../../../host/base/text_file.ts";
import { YamlEdit } from "../../config/edit.ts";
import type { Measurement, Scalar, Side } from "./types.ts";
import type { YamlValues } from "./yaml_values.ts";

const MOST_EARLIER_VALUES = 50;

/** A value to set in the laptop's file. Null removes it. */
export interface ValueEdit {
  key: string[];
  value: Scalar;
}

export interface MergeContext {
  laptopId: string;
  /** This file's part of what `LaptopState` keeps under that name. */
  unrecorded: ValueEdit[];
  keep?: Side;
}

export interface Merge {
  edits: ValueEdit[];
  conflicts: string[];
  /** The robot's values that a push of the laptop's file would replace. */
  replaced: string[];
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const isMeasurable = (value: unknown): value is Scalar => ["number", "boolean"].includes(typeof value);
const shown = (value: unknown): string => value === null ? "missing" : JSON.stringify(value);

function holds(edits: ValueEdit[], key: string[], value: unknown): boolean {
  return edits.some((edit) => isSame(edit.key, key) && isSame(edit.value, value));
}

function differingKeys(a: YamlValues, b: YamlValues): string[][] {
  return [...new Map([...a.leaves, ...b.leaves]).values()].map(({ key }) => key)
    .filter((key) => !isSame(a.get(key), b.get(key)));
}

function difference(key: string[], laptop: unknown, robot: unknown): string {
  return `${key.join(".")} is ${shown(laptop)} on the laptop and ${shown(robot)} on the robot`;
}

export function describeDifferences(laptop: YamlValues, robot: YamlValues): string[] {
  return differingKeys(laptop, robot).map((key) => difference(key, laptop.get(key), robot.get(key)));
}

/** Whether the robot's file has changes that no calibration makes, and that moving numbers would not carry over. */
export function isEditedByHand(synced: YamlValues, robot: YamlValues): boolean {
  return differingKeys(synced, robot).some((key) => !isMeasurable(robot.get(key))) ||
    robot.comments.some((comment) => !synced.comments.includes(comment));
}

/** The file's measurements, with those since the last sync. */
export function withNewMeasurements(
  known: Measurement[],
  synced: YamlValues,
  robot: YamlValues,
): Measurement[] {
  const fresh = differingKeys(synced, robot).flatMap((key): Measurement[] => {
    const value = robot.get(key);
    if (!isMeasurable(value)) return [];
    const older = known.find((each) => isSame(each.key, key));
    const earlier = [...new Set([...older?.earlier ?? [], synced.get(key) as Scalar])];
    // The first is kept as well, since that is the one a fresh clone holds.
    earlier.splice(1, earlier.length - MOST_EARLIER_VALUES);
    const knownDepth = older?.knownDepth ??
      key.findLastIndex((_, end) => synced.has(key.slice(0, end + 1))) + 1;
    return [{ key, value, earlier, knownDepth, seenBy: [] }];
  });
  const isCurrent = ({ key, value }: Measurement): boolean =>
    isSame(robot.get(key), value) && !fresh.some((each) => isSame(each.key, key));
  return [...known.filter(isCurrent), ...fresh];
}

/** Decides each measurement of a configuration file. `kept` are those that the laptop has after the edits. */
export function mergeMeasurements(
  measurements: Measurement[],
  laptop: YamlValues,
  { laptopId, unrecorded, keep }: MergeContext,
): Merge & { kept: Measurement[] } {
  const merge: Merge & { kept: Measurement[] } = { edits: [], conflicts: [], replaced: [], kept: [] };
  for (const measurement of measurements) {
    const { key, value, earlier, knownDepth, seenBy } = measurement;
    const own = laptop.get(key);
    const isBehind = earlier.some((old) => isSame(old, own)) && laptop.has(key.slice(0, knownDepth));
    const hasSeen = seenBy.includes(laptopId);
    // Going back to the old value may be meant, or come from a careless `git checkout`. Only the user knows.
    const winner = isSame(own, value) || (isBehind && !hasSeen) || holds(unrecorded, key, own)
      ? "robot"
      : hasSeen && !isBehind
      ? "laptop"
      : keep;
    if (winner === "robot") {
      if (!isSame(own, value)) merge.edits.push({ key, value });
      merge.kept.push({ ...measurement, seenBy: [...new Set([...seenBy, laptopId])] });
    } else if (winner === "laptop") merge.replaced.push(`${key.join(".")}, which was ${shown(value)}`);
    else merge.conflicts.push(difference(key, own, value));
  }
  return merge;
}

/** The calibration file belongs to the robot. `taken` is the last one that the laptop took from a robot. */
export function mergeCalibration(
  laptop: YamlValues,
  robot: YamlValues,
  taken: YamlValues | null,
  { unrecorded, keep }: MergeContext,
): Merge & { hasChangedOnBothSides: boolean } {
  const merge = { edits: [] as ValueEdit[], conflicts: [] as string[], replaced: [] as string[] };
  let hasChangedOnBothSides = false;
  for (const key of differingKeys(laptop, robot)) {
    const [own, value, old] = [laptop.get(key), robot.get(key) as Scalar, taken?.get(key) ?? null];
    const isUntouched = own === null || isSame(own, old) || holds(unrecorded, key, own);
    // No calibration takes a value away, so only the user can say that one is to go.
    if ((isUntouched && value !== null) || keep === "robot") merge.edits.push({ key, value });
    else if (keep === "laptop") merge.replaced.push(`${key.join(".")}, which was ${shown(value)}`);
    else {
      merge.conflicts.push(difference(key, own, value));
      hasChangedOnBothSides ||= !isUntouched && taken !== null && !isSame(value, old);
    }
  }
  return { ...merge, hasChangedOnBothSides };
}

export interface EditedFile {
  edits: ValueEdit[];
  bytes: Uint8Array;
  oldText: string;
  text: string;
}

/** The laptop's file with the edits, and every other character as it was. Nothing is saved. */
export function editedFile(root: string, path: string, edits: ValueEdit[]): EditedFile {
  const file = join(root, path);
  const edit = new YamlEdit(file);
  for (const { key, value } of edits) value === null ? edit.remove(key) : edit.set(key, value);
  const [change, another] = edit.changes;
  if (another || change?.source.path !== file) {
    throw new UserError(`${edits[0].key.join(".")} is set by a file that this one includes`);
  }
  return {
    edits,
    bytes: encodeText(change.source.file),
    oldText: change.oldText,
    text: change.source.file.text,
  };
}
