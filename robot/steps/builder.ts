// A step's options as chainable methods: `.speed(0.5)` gives a step like this one with that speed.
import { nameArgumentsOrWarn } from "../runtime/arguments.ts";
import type { Step } from "../runtime/step.ts";
import { settingsOf, variantOf } from "../runtime/variant.ts";

/** The methods that `addSetters` makes. */
export type Setters<Options, Self> = {
  [Name in keyof Options as Exclude<Name, "until">]-?: (value: Exclude<Options[Name], undefined>) => Self;
};

/** A step with one such method for each of its options. */
export type Builder<Options> =
  & Step
  & { [Name in keyof Options]-?: (value: Options[Name]) => Builder<Options> };

/** Gives a step, or a class's prototype, one method for each name. They call its `withOptions`. */
export function addSetters(target: object, names: readonly string[]): void {
  for (const name of names.filter((name) => name !== "until")) {
    Object.defineProperty(target, name, {
      value(this: { withOptions(changes: object): Step }, value: unknown): Step {
        return this.withOptions({ [name]: value });
      },
    });
  }
}

/** For a step that a function makes from its options: reads the call's arguments, and adds the setters. */
export function builder<Options extends object>(
  caller: string,
  names: readonly (keyof Options & string)[],
  args: readonly unknown[],
  make: (options: Partial<Options>, caller: string) => Step,
): Builder<Options> {
  const options = nameArgumentsOrWarn<Options>(caller, names, args);
  const step = Object.assign(make(options, caller), {
    withOptions(this: Step, changes: object): Step {
      return variantOf(builder(caller, names, [{ ...options, ...changes }], make), settingsOf(this));
    },
  });
  addSetters(step, names);
  return step as Step as Builder<Options>;
}
