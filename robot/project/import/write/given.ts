// What the converters of built-in functions work with.
import { readCounterparts } from "../library/signature.ts";
import { itemOf, type Type } from "../model/types.ts";
import { type Argument, type Expression, isNone } from "../read/syntax.ts";
import { Arguments } from "./arguments.ts";
import { atom, Gap, type Value } from "./code.ts";
import { comprehension } from "./comprehensions.ts";
import type { Context } from "./context.ts";
import { resting } from "./expressions.ts";
import { callback } from "./functions.ts";

import { bind } from "./signatures.ts";

/** The arguments of one call, by the names of the parameters. */
export class Given {
  private readonly bound: [Argument, string][];

  constructor(readonly cx: Context, readonly args: Arguments, name: string, parameters: string) {
    const { signature } = readCounterparts(`f(${parameters}) any`).get("f")!;
    this.bound = [...bind(args.all, signature!, name)].map(([arg, spec]) => [arg, spec?.name ?? ""]);
    if (args.all.some(({ star }) => star) && !parameters.startsWith("*")) {
      throw new Gap(`\`*\` in a call of ${name} has no counterpart`);
    }
  }

  all(name: string): Argument[] {
    return this.bound.filter(([, each]) => each === name).map(([arg]) => arg);
  }

  node(name: string): Expression | undefined {
    return this.all(name)[0]?.value;
  }

  /** A generator that is used up here is written as a list. */
  valueOf(arg: Argument): Value {
    const { value: node } = arg;
    return node.kind === "comprehension" && node.makes === "generator"
      ? resting(this.cx, () => comprehension(this.cx, node, "list"))
      : this.args.value(arg);
  }

  value(name: string): Value | undefined {
    return this.all(name)[0] && this.valueOf(this.all(name)[0]);
  }

  key(items: Value): string | undefined {
    const node = this.node("key");
    return node && !isNone(node) ? callback(this.cx, node, [itemOf(items.type)]).code : undefined;
  }
}

export function helper(name: string, type: Type, ...args: (string | undefined)[]): Value {
  const codes = args.slice(0, args.findLastIndex((code) => code !== undefined) + 1).map((code) =>
    code ?? "undefined"
  );
  return atom(`py.${name}(${codes.join(", ")})`, type);
}
