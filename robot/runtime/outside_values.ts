import { resolve } from "node:path";
import { statOrNull } from "../../host/base/files.ts";
import { readTextFile } from "../../host/base/text_file.ts";
import { findProjectRoot } from "../config/project_root.ts";
import { activeRobot } from "./active_robot.ts";
import { checkFunction, show } from "./arguments.ts";
import { MissionError } from "./errors.ts";
import { RobotService } from "./robot.ts";

/** Reading and storing a value happens inside a tick, so it must be small. */
const MOST_CHARACTERS = 100_000;

/** What a mission learnt from outside the robot: a value as JSON, or why there was none. */
export type OutsideValue = { json: string } | { error: string };

/** The way by which such values enter a run. A recorder listens in on it, and a replay takes it over. */
export class OutsideValues extends RobotService {
  /** The project's folder, where it is not the one around the working directory. */
  root: string | undefined;
  fetch = (_name: string, read: () => OutsideValue): OutsideValue => read();
}

/**
 * Calls a function whose result could differ from run to run, and keeps that result in the recording.
 * A replay gets the recorded result, without the call. The result must be plain JSON data.
 *
 * @example
 * ```ts
 * run((robot) => robot.log.info(`It is ${recorded("time", () => new Date().toISOString())}`));
 * ```
 */
export function recorded<Value>(name: string, read: () => Value): Value {
  checkFunction("recorded: the second argument", read);
  const value = activeRobot().getService(OutsideValues).fetch(String(name), () => readAsJson(name, read));
  // Live or replayed, the mission gets what went through JSON, so that it cannot tell the two apart.
  if ("error" in value) throw new MissionError(value.error);
  return JSON.parse(value.json);
}

/**
 * The text of a file, by its path from the project's folder. A replay gets the text as it was in the run.
 *
 * @example
 * ```ts
 * defer(() => driveForward(Number(readProjectFile("distance.txt"))));
 * ```
 */
export function readProjectFile(path: string): string {
  return recorded(path, () => {
    const file = resolve(activeRobot().getService(OutsideValues).root ?? findProjectRoot(), path);
    const details = statOrNull(file);
    if (!details?.isFile) throw new Error(`The project has no file ${show(path)}`);
    if (details.size > MOST_CHARACTERS) throw tooLong(path);
    return readTextFile(file).text;
  });
}

function readAsJson(name: string, read: () => unknown): OutsideValue {
  try {
    const value = read();
    if (value instanceof Promise) throw new Error(`recorded(${show(name)}) cannot take an async function`);
    const json = JSON.stringify(value) ?? "null";
    if (json.length > MOST_CHARACTERS) throw tooLong(name);
    return { json };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

function tooLong(name: string): Error {
  return new Error(`${show(name)} is too long to record: the limit is ${MOST_CHARACTERS} characters`);
}
