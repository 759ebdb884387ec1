import { resolve } from "node:path";
import type { SourceLocation } from "../../host/base/errors.ts";
import { exists } from "../../host/base/files.ts";
import { Field, NOT_NEGATIVE, REQUIRED } from "./field.ts";
import { distinct, throwProblems } from "./findings.ts";
import { PROJECT_FILE } from "./project_root.ts";
import { readDefinitions } from "./schema/definitions.ts";
import { readBoard, readDrive } from "./schema/drive.ts";
import { readMissions } from "./schema/missions.ts";
import { readMotion } from "./schema/motion.ts";
import { readPhysical, readSimulation } from "./schema/physical.ts";
import { readConnection, readRunConfigurations, readServices } from "./schema/running.ts";
import type { ConnectionConfig, Project, RobotConfig } from "./types.ts";
import { type ConfigNode, type ConfigTree, loadTree } from "./yaml_tree.ts";

export { findProjectRoot } from "./project_root.ts";

const NEWEST_FORMAT_VERSION = 2;
const SIMULATION_FILE = "config/simulation.yml";

/** Reads and checks a project's whole configuration. It throws all the problems at once, as `UserErrors`. */
export function loadProject(folder: string): Project {
  return readProject(resolve(folder), loadTree(resolve(folder, PROJECT_FILE)));
}

/** The same for YAML that is already in memory, such as an edit that is not saved yet. */
export function readProject(root: string, tree: ConfigTree): Project {
  const { root: node, sources } = tree;
  const [problems, warnings] = [[...tree.problems], [...tree.warnings]];
  const top = new Field(node, { problems, warnings });
  const files = [...sources.values()].map(({ path }) => path);
  const project = {
    root,
    config: readRobotConfig(top, root, files),
    uuid: readUuid(top.get("uuid")),
    formatVersion: readFormatVersion(top.get("format_version")),
    autoCheckpoints: top.get("auto_checkpoints").boolean(true),
    connection: readConnection(top.get("connection")),
    runConfigurations: readRunConfigurations(top.get("run_configurations")),
    services: readServices(top.get("services")),
  };
  top.checkKeys({ onlyTypos: true });
  if (!top.get("simulation").isGiven && exists(resolve(root, SIMULATION_FILE))) {
    warnings.push({
      message: `${SIMULATION_FILE} has no effect, because nothing includes it`,
      at: { file: resolve(root, PROJECT_FILE), line: 1 },
      fix: `Add the line "simulation: !include ${SIMULATION_FILE}" to ${PROJECT_FILE}.`,
    });
  }
  throwProblems(top.findings);
  return { ...project, warnings: distinct(warnings), files: [...new Set(files)] };
}

/** Reads one top-level key, for a command that must work while the rest of the project has mistakes. */
export function loadSection<Section>(root: string, key: string, read: (field: Field) => Section): Section {
  return readSection(loadTree(resolve(root, PROJECT_FILE), { section: key }), key, read);
}

function readSection<Section>(tree: ConfigTree, key: string, read: (field: Field) => Section): Section {
  const field = new Field(tree.root, { problems: [], warnings: [] }).get(key);
  if (field.isExcused) throwProblems(tree);
  const section = read(field);
  throwProblems(field.findings);
  return section;
}

/** The `connection` section alone. */
export function loadConnection(root: string): ConnectionConfig {
  return loadSection(root, "connection", readConnection);
}

/** The run configurations alone. */
export function loadRunConfigurations(root: string): Project["runConfigurations"] {
  // The list of hidden ones is a second top-level key, so no file can be skipped.
  return readSection(loadTree(resolve(root, PROJECT_FILE)), "run_configurations", readRunConfigurations);
}

function readRobotConfig(top: Field, root: string, files: string[]): RobotConfig {
  const name = top.get("name").text(REQUIRED);
  const robot = top.get("robot").required();
  const hardware = readDefinitions(top.get("definitions").required());
  const shutdownInS = robot.get("shutdown_in").number(REQUIRED, NOT_NEGATIVE);
  const board = readBoard(robot);
  const drive = readDrive(robot, hardware);
  const motion = readMotion(robot, drive);
  const physical = readPhysical(robot.get("physical"), hardware, { root, files });
  robot.checkKeys({ also: ["odometry", "kinematics", "limits"] });
  return {
    name,
    shutdownInS,
    board,
    drive,
    motion,
    physical,
    definitions: Object.fromEntries(hardware.definitions),
    startLight: hardware.startLight,
    missions: readMissions(top.get("missions")),
    simulation: readSimulation(top.get("simulation"), physical, { root, files }),
    locations: Object.fromEntries(locationsBelow(top.node!, "")),
  };
}

function readUuid(field: Field): string {
  const uuid = field.text(REQUIRED);
  if (/[\\/\p{Cc}]|^\.+$/u.test(uuid)) {
    field.error("The uuid cannot name a folder", { fix: "Use letters, digits and hyphens." });
  }
  return uuid;
}

function readFormatVersion(field: Field): number {
  const version = field.number(0, { min: 0, whole: true });
  if (version > NEWEST_FORMAT_VERSION) {
    field.warn(`format_version ${version} is newer than the ${NEWEST_FORMAT_VERSION} that Denkit knows`, {
      fix: "Update Denkit if a setting seems to have no effect.",
    });
  }
  return version;
}

function* locationsBelow({ value }: ConfigNode, prefix: string): Generator<[string, SourceLocation]> {
  if (!(value instanceof Map || Array.isArray(value)) || prefix === "robot.physical.table_map.") return;
  for (const [key, child] of value.entries()) {
    yield [prefix + key, child.at];
    yield* locationsBelow(child, `${prefix}${key}.`);
  }
}
