import { UsageError } from "../../../host/base/errors.ts";
import { suggestName } from "../../../host/base/suggest.ts";
import type { Definition, RobotConfig } from "../../../robot/config/types.ts";

type OfType<Type> = Extract<Definition, { type: Type }>;

/** The definitions of one type with these names. With no names, all of that type. */
export function chooseDefinitions<Type extends "Motor" | "Servo">(
  { definitions }: RobotConfig,
  type: Type,
  names: string[],
): [string, OfType<Type>][] {
  const known = Object.keys(definitions).filter((name) => definitions[name].type === type);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(`The project has no ${type.toLowerCase()} named ${unknown}`, {
      fix: suggestName(unknown, known),
    });
  }
  return (names.length > 0 ? names : known).map((name) => [name, definitions[name] as OfType<Type>]);
}
