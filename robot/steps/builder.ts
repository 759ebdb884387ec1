import type { Step } from "../../runtime/step.ts";
import { namedArguments } from "../../screens/named_arguments.ts";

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
  const options = namedArguments<Options>(caller, names, args);
  const setterOf = (name: string) =>
    function (this: Step, value: unknown): Step {
      const step = builder<Options>(caller, names, [{ ...options, [name]: value }], make);
      return Object.assign(step, { skipsTiming: this.skipsTiming, anomalyHandler: this.anomalyHandler });
    };
  const setters = Object.fromEntries(names.map((name) => [name, setterOf(name)]));
  return Object.assign(make(options, caller), setters) as Builder<Options>;
}
