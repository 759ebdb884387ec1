// Writes the step reference from the doc comments of what "raccoon" exports.
import { join } from "node:path";
import * as library from "../../robot/mod.ts";
import { REPO } from "../files.ts";
import {
  type Declaration,
  type Member,
  methodsOf,
  optionsIn,
  parameterNames,
  parametersOf,
  readDeclarations,
  returnedClass,
} from "./declarations.ts";
import { asSentence, fillFrame, link, listed } from "./sentences.ts";

export const PAGE = join(REPO, "docs", "steps.md");

/** Each section with the files that it takes, in this order. The last takes what is left. */
const SECTIONS: [title: string, files: string[]][] = [
  ["Order and choice", ["flow/sequence", "flow/parallel", "flow/"]],
  ["Waiting", ["wait/waits", "wait/"]],
  ["Conditions", ["conditions/sensors", "conditions/"]],
  ["Driving and turning", [
    "motion/drive",
    "motion/turn",
    "motion/heading",
    "motion/arc",
    "motion/custom",
    "motion/stopping",
  ]],
  ["Paths", ["path/", "motion/spline", "motion/goto"]],
  ["Moving until a colour", ["motion/move_until", "motion/until_color"]],
  ["Following and lining up", ["line/follow", "line/", "sensors/sensor_group"]],
  ["Walls and obstacles", ["motion/wall", "motion/impact", "motion/analog"]],
  ["Servos and motors", ["servo/servo", "servo/", "motor/"]],
  ["Set-up and calibration", ["start/", "calibration/", "sensors/"]],
  ["Screens", ["ui/", "screens/"]],
  ["Expectations and tests", ["expect/", "testing/"]],
  ["Parts for steps of your own", [""]],
];

const exported = new Map<string, unknown>(Object.entries(library));

export class Reference {
  readonly all = readDeclarations("robot");
  /** The exported functions, and the other exports that have an example. */
  readonly entries = this.all.filter(({ kind, name, text, example }) =>
    exported.has(name) && !text.includes("@internal") &&
    (example !== undefined || (kind === "function" && this.isExported(name)))
  );
  /** The entry under which a list of options or methods was first written out. */
  private readonly writtenAt = new Map<string, string>();

  write(): string {
    const left = new Set(this.entries);
    const sections = SECTIONS.map(([title, files]) => ({
      title,
      entries: files.flatMap((part) =>
        [...left].filter((entry) => entry.file.includes(`/${part}`) && left.delete(entry))
      ),
    })).filter(({ entries }) => entries.length > 0);
    const index = sections.map(({ title, entries }) =>
      `- **${title}:** ${entries.map(({ name }) => link(name)).join(", ")}`
    );
    const body = sections.flatMap((
      { title, entries },
    ) => [`## ${title}`, ...entries.flatMap((entry) => this.describe(entry))]);
    return fillFrame("frame.md", { index: index.join("\n"), steps: body.join("\n\n") });
  }

  isInternal(name: string): boolean {
    return this.all.some((each) => each.name === name && each.text.includes("@internal"));
  }

  /** Whether the function of this name is the export, and not a helper that shares its name. */
  private isExported(name: string): boolean {
    return this.all.filter((each) => each.name === name && each.kind === "function").length === 1;
  }

  private find(name: string, file: string, kinds: string[]): Declaration | undefined {
    const named = this.all.filter((each) => each.name === name && kinds.includes(each.kind));
    return named.find((each) => each.file === file) ?? named[0];
  }

  private describe(entry: Declaration): string[] {
    const { kind, name, file, source, text, example } = entry;
    const parameters = kind === "function" ? parametersOf(source) : "";
    const call = kind === "function" ? `\`${name}(${parameterNames(parameters)})\`` : `\`${name}\``;
    const aliases = [...exported].filter(([other, value]) => other !== name && value === exported.get(name));
    const type = kind === "class" ? entry : this.find(returnedClass(entry) ?? "", file, ["class"]);
    const hasOwnEntry = kind !== "class" && this.entries.includes(type!);
    const positional = parameterNames(parameters).match(/\w+/g) ?? [];
    const options = this.optionsOf(parameters, file, new Set()).filter(({ name }) =>
      !positional.some((each) => each === name)
    );
    return [
      `### ${name}`,
      (asSentence(call, text) ?? `${call}: ${text}`) +
      aliases.map(([other]) => ` It is also named \`${other}\`.`).join(""),
      ...example ? ["```ts\n" + example + "\n```"] : [],
      ...this.list("Options", name, options),
      ...this.list("Methods", name, type && !hasOwnEntry ? methodsOf(type) : []),
    ];
  }

  /** The options in a type's text, and in the option types that it names. */
  private optionsOf(text: string, file: string, seen: Set<Declaration>): Member[] {
    const names = text.replace(/\/\*[^]*?\*\//g, "").match(/\b[A-Z]\w+/g) ?? [];
    const inherited = names.flatMap((name) => {
      const type = this.find(name, file, ["interface", "type"]);
      const isOptions = type && (/Options?$/.test(name) || (type.kind === "type" && type.file === file));
      if (!isOptions || seen.has(type)) return [];
      return this.optionsOf(type.source, type.file, seen.add(type));
    });
    const all = [...optionsIn(text), ...inherited].filter(({ name }) => name !== "until");
    return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
  }

  private list(title: string, owner: string, members: Member[]): string[] {
    const dot = title === "Methods" ? "." : "";
    const labels = members.map(({ name, parameters = "" }) => `\`${dot}${name}${parameters}\``);
    if (members.length === 0) return [];
    if (members.every(({ text }) => !text)) {
      return [
        `${
          labels.length > 1
            ? `Its ${title.toLowerCase()} are`
            : `Its one ${title.toLowerCase().slice(0, -1)} is`
        } ${listed(labels)}.`,
      ];
    }
    const rows = members.map(({ text }, index) =>
      `- ${asSentence(labels[index], text) ?? labels[index] + (text && `: ${text}`)}`
    ).join("\n");
    const first = this.writtenAt.get(rows);
    if (first) return [`It has the same ${title.toLowerCase()} as ${link(first)}.`];
    this.writtenAt.set(rows, owner);
    return [`${title}:`, rows];
  }
}
