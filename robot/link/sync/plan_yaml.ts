// The part of a plan that looks inside YAML files, so that no measured value is lost.
import { join } from "node:path";
import { sha256Of } from "../../../host/base/checksum.ts";
import { UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { readTextFile } from "../../../host/base/text_file.ts";
import { MOST_YAML_BYTES } from "./paths.ts";
import type { FileVersions, SyncPlan } from "./plan.ts";
import { hashIn } from "./scan.ts";
import type { Version, YamlVersions } from "./types.ts";
import { describeDifferences, editedFile, isEditedByHand, type ValueEdit } from "./yaml_merge.ts";
import { mergeCalibration, type MergeContext, mergeMeasurements, withNewMeasurements } from "./yaml_merge.ts";
import { damageOf, YamlValues } from "./yaml_values.ts";

const UNREADABLE = "One of the two is not valid YAML.";

/** A configuration file that both sides have, and that was changed on the robot or holds measurements. */
export async function planConfiguration(
  plan: SyncPlan,
  root: string,
  file: FileVersions,
  texts: YamlVersions,
  context: MergeContext,
): Promise<void> {
  const { path } = file;
  const { laptopId } = context;
  const { direction, keep } = plan.options;
  const [laptop, synced, robot] = [yamlText(join(root, path)), texts.synced, texts.now].map(
    YamlValues.parse,
  );
  const measurements = synced && robot ? withNewMeasurements(texts.measurements, synced, robot) : [];
  const takeRobotsFile = (): void => {
    plan.measurements.set(
      path,
      measurements.map((each) => ({ ...each, seenBy: [...each.seenBy, laptopId] })),
    );
    if (file.laptop === file.robot) plan.agree(file, file.robot);
    else plan.fetch(file);
  };
  const settleWholeFile = (details: string[]): void => {
    if (keep === "robot") return takeRobotsFile();
    plan.settle(file, details);
    if (keep === "laptop" && plan.isPush) plan.measurements.set(path, []);
  };

  if (file.laptop === file.robot || (direction === "pull" && keep === "robot")) return takeRobotsFile();
  const damage = texts.now === null ? undefined : synced && damageOf("robot", robot, synced);
  if (damage) return settleWholeFile([damage]);
  if (!laptop || !synced || !robot || isEditedByHand(synced, robot)) {
    if (direction === "pull" && file.laptop === file.synced) return takeRobotsFile();
    const details = laptop && robot ? describeDifferences(laptop, robot) : [UNREADABLE];
    return settleWholeFile(details.length > 0 ? details : ["Their comments or layout differ."]);
  }
  const ownDamage = measurements.length > 0 && damageOf("laptop", laptop, synced, { isTyped: true });
  if (ownDamage) return settleWholeFile([ownDamage]);
  const { edits, conflicts, replaced, kept } = mergeMeasurements(measurements, laptop, context);
  if (conflicts.length > 0) return void plan.conflicts.push({ path, details: conflicts });
  const version = await planEdits(plan, root, file, edits);
  if (version instanceof UserError) {
    return settleWholeFile([version.message, ...describeDifferences(laptop, robot)]);
  }
  if (plan.isPush) {
    plan.push(file, { version, keepsCopy: replaced.length > 0 });
    plan.replacedValues.push(...replaced.map((value) => `${path}: ${value}`));
    plan.measurements.set(path, kept);
  } else {
    plan.agree(file, file.robot);
    plan.measurements.set(path, measurements.map((each) => kept.find(({ key }) => key === each.key) ?? each));
  }
}

/** The calibration file, where both sides have one and they differ. */
export async function planCalibration(
  plan: SyncPlan,
  root: string,
  file: FileVersions,
  texts: YamlVersions,
  takenText: string | null,
  context: MergeContext,
): Promise<void> {
  const { path } = file;
  const { keep } = plan.options;
  const [laptop, robot, taken] = [yamlText(join(root, path)), texts.now, takenText].map(YamlValues.parse);
  const settleWholeFile = (detail: string): void => {
    if (keep) plan.settle(file, []);
    else plan.calibrationConflict = { path, details: [detail], hasChangedOnBothSides: false };
  };
  const damage = damageOf("robot", robot, taken ?? YamlValues.parse(texts.synced));
  // A match without its calibration is lost, so this conflict does hold the robot back.
  if (damage) return plan.settle(file, [damage]);
  if (!laptop || !robot) return settleWholeFile(UNREADABLE);
  const { edits, conflicts, replaced, hasChangedOnBothSides } = mergeCalibration(
    laptop,
    robot,
    taken,
    context,
  );
  const version = await planEdits(plan, root, file, edits);
  if (version instanceof UserError) return settleWholeFile(version.message);
  if (conflicts.length > 0) plan.calibrationConflict = { path, details: conflicts, hasChangedOnBothSides };
  if (replaced.length > 0 && plan.isPush) {
    plan.push(file, { version, keepsCopy: true });
    plan.replacedValues.push(...replaced.map((value) => `${path}: ${value}`));
  }
}

/** The version that the laptop's file will have, or why it cannot be edited. */
async function planEdits(
  plan: SyncPlan,
  root: string,
  { path, laptop }: FileVersions,
  edits: ValueEdit[],
): Promise<Version | UserError> {
  if (edits.length === 0) return laptop!;
  try {
    const edited = editedFile(root, path, edits);
    const version = laptop!.replace(hashIn(laptop!), await sha256Of(edited.bytes));
    plan.laptopChanges.push({
      path,
      expected: laptop,
      version,
      edited,
      keepsCopy: plan.options.keep === "robot",
    });
    return version;
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

function yamlText(path: string): string | null {
  return (statOrNull(path)?.size ?? Infinity) <= MOST_YAML_BYTES ? readTextFile(path).text : null;
}
