import { checkOptions, show } from "../arguments.ts";
import { MissionError } from "../errors.ts";

export function isOptionsObject(value: unknown): value is Record<string, unknown> {
  return value instanceof Object && Object.getPrototypeOf(value) === Object.prototype && !("widget" in value);
}

/**
 * The arguments of a call, by name. Those given by position take `names` in order, and a last options object
 * may hold any of the others, so that both `Spacer(8)` and `Spacer({ height: 8 })` work.
 */
export function namedArguments<Named extends object = Record<string, never>>(
  caller: string,
  names: readonly (keyof NoInfer<Named> & string)[],
  args: readonly unknown[],
): Partial<NoInfer<Named>> {
  const positional = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
  const options = isOptionsObject(positional.at(-1)) ? positional.pop() as Named : undefined;
  if (positional.length > names.length) {
    throw new MissionError(`${caller} takes no argument ${show(positional[names.length])}`, {
      fix: names.length > 0 ? `Its arguments are: ${names.join(", ")}.` : undefined,
    });
  }
  const given = [
    ...Object.entries(checkOptions(caller, options, names)),
    ...positional.map((arg, at) => [names[at], arg]),
  ];
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}
