// Reads declarations and their doc comments from our own source, which `deno fmt` keeps regular.
import { join } from "node:path";
import { listFiles, REPO } from "../files.ts";

export interface Doc {
  text: string;
  example?: string;
}

export interface Declaration extends Doc {
  kind: "function" | "class" | "const" | "interface" | "type";
  name: string;
  /** From the repository's root. */
  file: string;
  /** From behind the name to the next declaration. */
  source: string;
}

export interface Member extends Doc {
  name: string;
  /** A method's, in their parentheses. */
  parameters?: string;
  isField?: boolean;
}

const COMMENT = String.raw`(/\*\*(?:(?!\*/)[^])*\*/)`;
const DECLARATION = new RegExp(
  String
    .raw`^(?:${COMMENT}\n)?(?:export )?(?:abstract |async )*(function|class|const|interface|type)\*? (\w+)`,
  "gm",
);

function readDoc(comment = ""): Doc {
  const body = comment.replace(/^\/\*\*|\*\/$/g, "").replace(/^ *\*(?: |$)/gm, "");
  const [text, example] = body.split("@example");
  return { text: text.trim().replace(/\s*\n\s*/g, " "), example: example?.match(/```ts\n([^]*?)\n```/)?.[1] };
}

export function readDeclarations(folder: string): Declaration[] {
  return listFiles(join(REPO, folder)).filter((file) => file.endsWith(".ts")).sort().flatMap((file) => {
    const code = Deno.readTextFileSync(join(REPO, folder, file));
    const starts = [...code.matchAll(DECLARATION)];
    return starts.map(({ 0: head, 1: comment, 2: kind, 3: name, index }, position): Declaration => ({
      ...readDoc(comment),
      kind: kind as Declaration["kind"],
      name,
      file: `${folder}/${file}`,
      source: code.slice(index + head.length, starts[position + 1]?.index),
    }));
  });
}

/** The text between the first parenthesis and its partner. */
export function parametersOf(source: string): string {
  const from = source.indexOf("(");
  for (let depth = 0, index = from; index < source.length; index++) {
    depth += source[index] === "(" ? 1 : source[index] === ")" ? -1 : 0;
    if (depth === 0) return source.slice(from + 1, index);
  }
  return "";
}

/** A parameter list without its types and defaults. */
export function parameterNames(parameters: string): string {
  let flat = parameters.replaceAll("=>", "");
  for (let before = ""; flat !== before;) {
    [before, flat] = [flat, flat.replace(/[<([{][^<>()[\]{}]*[>)\]}]/g, "")];
  }
  return flat.split(",").filter((each) => each.trim()).map((each) => {
    const name = each.match(/^\s*(?:\.\.\.)?\w*/)![0].trim().replace(/^_/, "") || "options";
    return name === "...options" ? "options?" : /[?=]/.test(each) ? `${name}?` : name;
  }).join(", ");
}

/** The optional properties in a type's text. */
export function optionsIn(source: string): Member[] {
  const pattern = new RegExp(String.raw`(?:${COMMENT}\s*|(?<=[{;]\s*))([A-Za-z]+)\?:`, "g");
  return [...source.matchAll(pattern)].map(([, comment, name]) => ({ ...readDoc(comment), name }));
}

/** A class's or an interface's public members, without those that are only for Denkit. */
export function membersOf({ source }: Declaration): Member[] {
  const pattern = new RegExp(
    String
      .raw`^(?:  ${COMMENT}\n)?  (?:abstract |async |override |readonly |declare |\*)*(get )?(\w+)(?:\??:| =|(?=([(<])))`,
    "gm",
  );
  return [...source.slice(0, source.indexOf("\n}\n")).matchAll(pattern)]
    .filter(([, comment = "", , name]) =>
      name !== "constructor" && !/@(internal|deprecated|forDenkit)/.test(comment)
    )
    .map(({ 0: head, 1: comment, 2: getter, 3: name, 4: opening, index }) => ({
      ...readDoc(comment),
      name,
      isField: !opening,
      parameters: getter || !opening
        ? undefined
        : `(${parameterNames(parametersOf(source.slice(index + head.length)))})`,
    }));
}

/** A class's public methods and getters that have a doc comment. */
export function methodsOf(type: Declaration): Member[] {
  return membersOf(type).filter(({ text, isField }) => text && !isField && !text.startsWith("Set by"));
}

/** The plain name that a function's return type has, if it has one. */
export function returnedClass({ kind, source }: Declaration): string | undefined {
  if (kind !== "function") return undefined;
  const parameters = parametersOf(source);
  return source.slice(source.indexOf(parameters) + parameters.length).match(/^[^:]*\): (\w+) \{/)?.[1];
}

/** The names that "raccoon" exports only so that older programs still run. */
export function deprecatedExports(): string[] {
  const code = Deno.readTextFileSync(join(REPO, "robot", "mod.ts"));
  return [...code.matchAll(/@deprecated.*\*\/\s*(?:\w+ as )?(\w+)/g)].map(([, name]) => name);
}
