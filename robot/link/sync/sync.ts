// A sync, as the laptop leads it: survey both sides, plan, edit the laptop's files, then commit on the robot.
import { join } from "node:path";
import { sha256Of } from "../../../host/base/checksum.ts";
import { UserError } from "../../../host/base/errors.ts";
import { decodeText, readTextFile } from "../../../host/base/text_file.ts";
import { CALIBRATION_FILE } from "../../config/project_root.ts";
import { ownHello } from "../identity.ts";
import type { ProjectFolder } from "../protocol.ts";
import type { Session } from "../session.ts";
import { ignoreRule, readIgnorePatterns } from "./ignore_rules.ts";
import { type LaptopState, readLaptopState, writeLaptopState } from "./laptop_state.ts";
import { isYaml, staysInside } from "./paths.ts";
import { type FileVersions, type LaptopChange, type SyncOptions, SyncPlan } from "./plan.ts";
import { digestOf, hashIn, MOST_FILE_BYTES, scanFolder, withChanges } from "./scan.ts";
import { changeOnLaptop, stageFiles } from "./transfer.ts";
import type { LinkedProject, Manifest, Survey, YamlVersions } from "./types.ts";

const MOST_ATTEMPTS = 3;

export interface SyncResult {
  folder: ProjectFolder;
  /** What was done, or in a dry run what would be. */
  plan: SyncPlan;
  /** The laptop's symbolic links, which were left out. */
  links: string[];
  /** The paths that the robot has now. */
  robotPaths: Set<string>;
}

interface Comparison {
  files: FileVersions[];
  survey: Survey;
  synced: Manifest;
  links: string[];
  laptopId: string;
  state: LaptopState;
}

/** Tells the agent which project this session is about. */
export async function openOnRobot(
  session: Session,
  { root, uuid, name, connection: { remotePath } }: LinkedProject,
  takesOver?: boolean,
): Promise<ProjectFolder> {
  const folder = await session.call("open", { uuid, name, remotePath, takesOver });
  const [here, there] = [`${Deno.realPathSync(root)}/`, `${folder.root}/`];
  if (
    session.hello.machineId === ownHello().machineId && (here.startsWith(there) || there.startsWith(here))
  ) {
    throw new UserError(`The robot is this computer, and its folder ${folder.root} overlaps the project`, {
      fix: "Set remote_path to another folder, or use `raccoon run --local`.",
    });
  }
  return folder;
}

export async function syncProject(
  session: Session,
  project: LinkedProject,
  options: SyncOptions,
): Promise<SyncResult> {
  const { root } = project;
  // Over Wi-Fi every answer costs time, so the survey is asked for without waiting for this one.
  const opening = openOnRobot(session, project, options.takesOver);
  const done: LaptopChange[] = [];
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const [folder, comparison] = await Promise.all([opening, compare(session, root)]);
    const { state } = comparison;
    const texts = await readRobotsYaml(session, comparison);
    if (!texts) continue;
    const { plan, calibration } = await makePlan(root, comparison, texts, options);
    if (!options.dryRun) {
      if (!await carryOut(session, root, plan, comparison, done)) continue;
      plan.laptopChanges = done;
      const synced = [...withChanges(comparison.synced, plan.agreed)];
      const isDisputed = plan.calibrationConflict?.hasChangedOnBothSides ?? false;
      const unrecorded = state.unrecorded.filter(({ path }) =>
        plan.conflicts.some((each) => each.path === path)
      );
      writeLaptopState(root, { ...state, synced, calibration: calibration(), isDisputed, unrecorded });
    }
    const onRobot = [...comparison.files.filter(({ robot }) => robot), ...plan.robotChanges];
    return { folder, plan, links: comparison.links, robotPaths: new Set(onRobot.map(({ path }) => path)) };
  }
  throw new UserError("Files kept changing during the sync, so the robot's project is as it was", {
    fix: "Try again once nothing writes to the project, or list such files in .raccoonignore.",
  });
}

async function compare(session: Session, root: string): Promise<Comparison> {
  const state = readLaptopState(root);
  const ignorePatterns = readIgnorePatterns(root);
  const isIgnored = ignoreRule(ignorePatterns);
  const { files: laptop, links, oversized } = await scanFolder(root, isIgnored);
  if (oversized.length > 0) {
    throw new UserError(`This file is larger than the ${MOST_FILE_BYTES / 2 ** 30} GB that a sync takes`, {
      at: { file: join(root, oversized[0]) },
      fix: "List it in .raccoonignore.",
    });
  }
  // A copy of the folder is another laptop, although it has the same token.
  const laptopId = (await sha256Of(state.token + root)).slice(0, 16);
  const known = [laptop, new Map(state.synced)];
  const knownDigests = await Promise.all(known.map(digestOf));
  const survey = await session.call("survey", { ignorePatterns, laptopId, knownDigests });
  const synced = survey.synced ?? known[knownDigests.indexOf(survey.syncedDigest)];
  const robot = withChanges(synced, survey.changed);
  const isFit = (path: string): boolean =>
    laptop.has(path) || !robot.has(path) || (staysInside(root, path) && !isIgnored(path));
  const files = [...new Set([...laptop.keys(), ...synced.keys(), ...robot.keys()])].filter(isFit).sort()
    .map((path) => {
      const [own, old, theirs] = [laptop, synced, robot].map((manifest) => manifest.get(path) ?? null);
      return { path, laptop: own, synced: old, robot: theirs };
    });
  return { files, survey, synced, links, laptopId, state };
}

/** The robot's files whose values matter. Null if one of them is no longer as the survey found it. */
async function readRobotsYaml(
  session: Session,
  { files, survey: { measuredFiles } }: Comparison,
): Promise<Map<string, YamlVersions> | null> {
  const wanted = files.filter(({ path, laptop, synced, robot }) => {
    if (!isYaml(path) || !laptop || !robot) return false;
    if (path === CALIBRATION_FILE) return laptop !== robot;
    if (laptop !== robot) return robot !== synced || measuredFiles.has(path);
    return (synced !== null && robot !== synced) || measuredFiles.get(path) === false;
  });
  const answer = wanted.length > 0
    ? await session.call("readYaml", wanted.map(({ path }) => path))
    : undefined;
  const texts = new Map<string, YamlVersions>();
  for (const { path, robot } of wanted) {
    const versions = answer!.get(path);
    if (!versions || (versions.now && await sha256Of(versions.now) !== hashIn(robot!))) return null;
    texts.set(path, { ...versions, now: versions.now && decodeText(versions.now).text });
  }
  return texts;
}

async function makePlan(
  root: string,
  { files, survey: { measuredFiles }, laptopId, state }: Comparison,
  texts: Map<string, YamlVersions>,
  options: SyncOptions,
): Promise<{ plan: SyncPlan; calibration(): string | null }> {
  // Most syncs need no YAML parser, which takes a while to load.
  const yaml = texts.size > 0 ? await import("./plan_yaml.ts") : undefined;

  async function planAll(options: SyncOptions): Promise<SyncPlan> {
    const plan = new SyncPlan(options);
    for (const file of files) {
      const { path } = file;
      const text = texts.get(path);
      const unrecorded = state.unrecorded.filter((each) => each.path === path);
      const context = { laptopId, unrecorded, keep: options.keep };
      if (path !== CALIBRATION_FILE) {
        if (text) await yaml!.planConfiguration(plan, root, file, text, context);
        else plan.decide(file, measuredFiles.get(path));
      } else if (text) await yaml!.planCalibration(plan, root, file, text, state.calibration, context);
      else if (!file.laptop && file.robot) plan.fetch(file);
      else plan.decide(file);
    }
    return plan;
  }

  let plan = await planAll(options);
  // Half a project is worse than the old one, so one conflict holds back the whole push.
  if (plan.isPush && plan.conflicts.length > 0) plan = await planAll({ ...options, direction: "measured" });

  if (plan.calibrationConflict) plan.calibrationConflict.hasChangedOnBothSides ||= state.isDisputed;

  function calibration(): string | null {
    const file = files.find(({ path }) => path === CALIBRATION_FILE);
    const isCopied = [...plan.robotChanges, ...plan.laptopChanges.filter(({ edited }) => !edited)]
      .some(({ path }) => path === CALIBRATION_FILE);
    if (isCopied || (file?.robot && file.laptop === file.robot)) {
      return readTextFile(join(root, CALIBRATION_FILE)).text;
    }
    const isDamaged = plan.conflicts.some(({ path }) => path === CALIBRATION_FILE);
    return isDamaged ? state.calibration : texts.get(CALIBRATION_FILE)?.now ?? state.calibration;
  }
  return { plan, calibration };
}

/** The laptop goes first: if the link breaks after that, the next sync finds both sides with the same values. */
async function carryOut(
  session: Session,
  root: string,
  { laptopChanges, robotChanges: changes, agreed, measurements, isPush }: SyncPlan,
  { survey: { syncedDigest, stagedHashes, isClaimed }, state }: Comparison,
  done: LaptopChange[],
): Promise<boolean> {
  if (!await changeOnLaptop(session, root, laptopChanges)) return false;
  done.push(...laptopChanges);
  for (const change of laptopChanges) noteAtOnce(root, state, change);
  const firstCalibration = changes.find(({ path, expected }) => path === CALIBRATION_FILE && !expected);
  if (firstCalibration) noteAtOnce(root, state, firstCalibration);
  if (changes.length + agreed.size + measurements.size === 0 && (isClaimed || !isPush)) return true;
  const staging = await stageFiles(session, root, changes, stagedHashes);
  const committing = session.call("commit", { syncedDigest, changes, agreed, measurements });
  return (await Promise.all([committing, ...staging]))[0];
}

/** If the link broke now and the robot measured again, these values would look as if the user had typed them. */
function noteAtOnce(root: string, state: LaptopState, { path, edited }: Omit<LaptopChange, "version">): void {
  if (edited) state.unrecorded.push(...edited.edits.map((edit) => ({ ...edit, path })));
  else if (path === CALIBRATION_FILE) state.calibration = readTextFile(join(root, path)).text;
  else return;
  writeLaptopState(root, state);
}
