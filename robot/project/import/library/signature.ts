// The short notation in which the tables of this folder describe Python's functions and their counterparts.
//
//   python_name>typescriptName(parameters) result = template
//
// A property has no brackets. The TypeScript name is the camelCase one unless it is given. In a template, `$` is
// the owner, `$0` the first argument, `$all` all of them, and `#name` something that "raccoon" exports.
// A parameter is `python_name>option:type`, then its mode, then `=code` if it has to be filled in:
//
//   name    required, by position      name!   optional, by position      *name   all further ones
//   name^   required, as an option     name?   optional, as an option
//   name-   has no effect here         name#   has no counterpart
import { toCamelCase } from "../../../python/spelling.ts";
import type { Slot } from "../model/inference.ts";
import type { FunctionInfo } from "../model/scopes.ts";
import type { Type } from "../model/types.ts";

export interface ParameterSpec {
  name: string;
  option: string;
  passing: "position" | "option" | "rest" | "keywords" | "ignored" | "unsupported";
  isRequired: boolean;
  /** In the notation of `readType`, the name of one of the ways in passing.ts, or the words that it may be. */
  wanted?: string;
  filler?: string;
  /** For a function of the project's own. */
  slot?: Slot;
  /** Whether leaving it out means something else than passing None. */
  hasOtherDefault?: boolean;
}

export interface Signature {
  /** Equal for two functions that are called alike. */
  text: string;
  parameters: ParameterSpec[];
  /** Set for a function of the project. */
  of?: FunctionInfo;
  result: Type;
}

export interface Counterpart {
  name: string;
  spelled: string;
  /** Missing for a property. */
  signature?: Signature;
  result: Type;
  template?: string;
  /** A method that a subclass may write, or must. */
  hook?: "optional" | "abstract";
}

const ENTRY = /^(@{0,2})([\w.]+)(?:>([\w.]+))?(?:\((.*?)\))? (\S+)(?: = (.*))?$/;
const PARAMETER = /^(\*?)(\w+)(?:>(\w+))?(?::([\w.[\],<>]+))?([?!^#-]?)(?:=(.*))?$/;
const PASSING: Record<string, ParameterSpec["passing"]> = {
  "?": "option",
  "^": "option",
  "-": "ignored",
  "#": "unsupported",
};

/** `float`, `Step`, `T[]`, `[A,B]`, `set<T>`, `promise<T>`, `str<LineSide>`, and `T?` for one that may be null. */
export function readType(text: string): Type {
  if (text.endsWith("?")) return { ...readType(text.slice(0, -1)), nullable: 2 };
  if (text.endsWith("[]")) return { kind: "list", item: readType(text.slice(0, -2)) };
  if (text.startsWith("[")) return { kind: "tuple", items: text.slice(1, -1).split(",").map(readType) };
  const [, kind, inner] = /^(\w+)<(.*)>$/.exec(text) ?? [];
  if (kind === "str") return { kind, name: inner };
  if (kind) {
    return { kind: kind as "set", item: readType(inner), key: kind === "map" ? { kind: "any" } : undefined };
  }
  if (text === "int" || text === "float") return { kind: "number", exact: text };
  return /^(any|none|bool|number|str|function)$/.test(text)
    ? { kind: text as "any" }
    : { kind: "library", name: text };
}

function readParameter(text: string): ParameterSpec {
  const [, star, name, option, wanted, mode, filler] = PARAMETER.exec(text)!;
  const passing = star ? "rest" : PASSING[mode] ?? "position";
  return {
    name,
    option: option ?? toCamelCase(name),
    passing,
    isRequired: !star && (mode === "" || mode === "^"),
    wanted,
    filler,
  };
}

/** Entries are separated by line ends or semicolons. `a|b(…)` stands for two that differ only in name. */
export function readCounterparts(table: string): Map<string, Counterpart> {
  const entries = table.split(/[\n;]/).map((line) => line.trim()).filter(Boolean).flatMap((line) => {
    const [names] = /^[^( ]+/.exec(line)!;
    return names.split("|").map((name) => name + line.slice(names.length));
  });
  return new Map(entries.map((line) => {
    const [, marks, name, spelled, parameters, resultText, template] = ENTRY.exec(line)!;
    const result = readType(resultText);
    const signature = parameters === undefined ? undefined : {
      text: `${parameters} ${resultText}`,
      parameters: parameters.split(" ").filter(Boolean).map(readParameter),
      result,
    };
    const hook = ([undefined, "optional", "abstract"] as const)[marks.length];
    return [name, {
      name,
      spelled: spelled ?? toCamelCase(name.split(".").at(-1)!),
      signature,
      result,
      template,
      hook,
    }];
  }));
}
