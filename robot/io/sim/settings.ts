import { UserError } from "../../../host/base/errors.ts";
import type { RobotConfig } from "../../config/types.ts";

/** A positive number from the project's `simulation` section, or undefined where it is left out. */
export function positiveSetting(
  { simulation, locations }: RobotConfig,
  ...path: string[]
): number | undefined {
  const key = path.join(".");
  const value = path.reduce(
    (parent: unknown, name) => (parent as Record<string, unknown>)?.[name],
    simulation.settings,
  ) ?? undefined;
  if (value === undefined || (typeof value === "number" && value > 0 && Number.isFinite(value))) return value;
  throw new UserError(`simulation.${key} must be a number above 0, but is ${JSON.stringify(value)}`, {
    at: locations[`simulation.${key}`] ?? locations.simulation,
  });
}
