import { checkOptions } from "../runtime/arguments.ts";
import type { Step } from "../runtime/step.ts";
import { namedArguments } from "../runtime/screens/named_arguments.ts";

/** A step with one chainable method for each of its options, which gives a new step. */
export type Builder<Options> =
  & Step
  & { [Name in keyof Options]-?: (value: Options[Name]) => Builder<Options> };

/** Reads a call's options as `namedArguments` does, makes the step from them, and gives it those methods. */
export function builder<Options extends object>(
  caller: string,
  names: readonly (keyof Options & string)[],
  args: readonly unknown[],
  make: (options: Partial<Options>, caller: string) => Step,
): Builder<Options> {
  return withSetters(names, namedArguments<Options>(caller, names, args), (options) => make(options, caller));
}

/** The step that `make` makes from the options, with a method for each of `names`. */
export function withSetters<Options extends object>(
  names: readonly (keyof Options & string)[],
  options: Partial<Options>,
  make: (options: Partial<Options>) => Step,
): Builder<Options> {
  const setterOf = (name: string) =>
    function (this: Step, value: unknown): Step {
      const step = withSetters<Options>(names, { ...options, [name]: value }, make);
      return Object.assign(step, { skipsTiming: this.skipsTiming, anomalyHandler: this.anomalyHandler });
    };
  const setters = Object.fromEntries(names.map((name) => [name, setterOf(name)]));
  return Object.assign(make(options), setters) as Builder<Options>;
}

/** Like `builder`, for a call whose last argument can only be an options object. */
export function optionsBuilder<Options extends object>(
  caller: string,
  names: readonly (keyof Options & string)[],
  options: Options | undefined,
  make: (options: Partial<Options>) => Step,
): Builder<Options> {
  return withSetters(names, checkOptions(caller, options, names), make);
}
