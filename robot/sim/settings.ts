// The keys of a project's `simulation` section that only the simulator reads.
import { UserError } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import type { RobotConfig } from "../config/types.ts";

/** One value under `simulation`, with its place for error messages. A missing one has the value undefined. */
export class Setting {
  private constructor(
    private readonly config: RobotConfig,
    readonly path: readonly string[],
    readonly value: unknown,
  ) {}

  static of(config: RobotConfig, key: string): Setting {
    return new Setting(config, [], config.simulation.settings).get(key);
  }

  get isGiven(): boolean {
    return this.value !== undefined;
  }

  get(key: string): Setting {
    const isGroup = typeof this.value === "object" && this.value !== null;
    if (this.isGiven && !isGroup) {
      throw this.error(`must have keys such as ${key}, but is ${JSON.stringify(this.value)}`);
    }
    const value = isGroup && Object.hasOwn(this.value as object, key)
      ? (this.value as Record<string, unknown>)[key]
      : undefined;
    return new Setting(this.config, [...this.path, key], value ?? undefined);
  }

  /** The keys of a mapping, all of which must be among `known`. */
  keys(known: readonly string[]): string[] {
    this.get(known[0]);
    const keys = Object.keys(this.value ?? {});
    const unknown = keys.find((key) => !known.includes(key));
    if (unknown !== undefined) throw this.get(unknown).error("is not known", suggestName(unknown, known));
    return keys;
  }

  number({ above = -Infinity } = {}): number | undefined {
    const { value } = this;
    if (value === undefined || (typeof value === "number" && Number.isFinite(value) && value > above)) {
      return value;
    }
    throw this.error(
      `must be a number${above > -Infinity ? ` above ${above}` : ""}, but is ${JSON.stringify(value)}`,
    );
  }

  choice(choices: readonly string[]): string | undefined {
    if (this.value === undefined || choices.includes(String(this.value))) return this.value?.toString();
    throw this.error(`cannot be ${JSON.stringify(this.value)}`, suggestName(String(this.value), choices));
  }

  error(complaint: string, fix?: string): UserError {
    const names = ["simulation", ...this.path];
    const at = names.map((_, index) => this.config.locations[names.slice(0, index + 1).join(".")]).findLast(
      Boolean,
    );
    return new UserError(`${names.join(".")} ${complaint}`, { at, fix });
  }
}

/** A positive number from the section, or undefined where it is left out. */
export function positiveSetting(config: RobotConfig, key: string, ...path: string[]): number | undefined {
  return path.reduce((setting, name) => setting.get(name), Setting.of(config, key)).number({ above: 0 });
}

/** The names of the definitions of some types. */
export function namesOfType({ definitions }: RobotConfig, ...types: string[]): string[] {
  return Object.keys(definitions).filter((name) => types.includes(definitions[name].type));
}
