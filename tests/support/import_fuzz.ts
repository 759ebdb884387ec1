import { join } from "node:path";
import { SeededRandom } from "../../robot/control/random.ts";
import { listFiles } from "../../robot/project/edit/mission_files.ts";
import { importInto, PYTHON_BOT, pythonProject } from "./python_project.ts";

const TOKEN = /\w+|[^\w\s]+/g;
const ODD_TOKENS = [
  "None",
  "self",
  "super()",
  "*",
  "**",
  "await ",
  "yield",
  "lambda: ",
  "[]",
  "{}",
  "()",
  "not ",
  "-",
  "\n",
  '"',
  "é",
  "\0",
  "__init__",
];
const CASES_IN_ONE_PROJECT = 30;

/** Imports pieces of the test samples with a few tokens or lines changed. A fault is anything but a clear answer. */
export async function fuzzImporter({ seed, cases }) {
  const random = new SeededRandom(seed, 1);
  const pick = (items) => items[Math.floor(random.uniform() * items.length)];
  const pieces = [PYTHON_BOT, join(PYTHON_BOT, "../meaning")].flatMap((folder) => listFiles(folder)).filter((
    file,
  ) => file.endsWith(".py")).flatMap((file) => {
    const [imports, ...definitions] = Deno.readTextFileSync(file).split("\n\n\n");
    return definitions.map((text) => [`${imports}\n`, text]);
  });
  const edited = (text) => {
    const tokens = [...text.matchAll(TOKEN)];
    const words = tokens.filter(([token]) => /^\w/.test(token));
    const lines = text.split("\n");
    const swap = ({ 0: old, index }, token) => text.slice(0, index) + token + text.slice(index + old.length);
    return pick([
      () => swap(pick(words), pick(words)[0]),
      () => swap(pick(words), pick(ODD_TOKENS)),
      () => swap(pick(tokens), pick([pick(tokens)[0], ""])),
      () => lines.toSpliced(Math.floor(random.uniform() * lines.length), 1, pick(lines)).join("\n"),
    ])();
  };
  const result = { faults: [], refused: 0, converted: 0 };
  for (let done = 0; done < cases; done += CASES_IN_ONE_PROJECT) {
    const files = Object.fromEntries(Array.from({ length: CASES_IN_ONE_PROJECT }, (_, index) => {
      const [imports, text] = pick(pieces);
      return [`src/missions/case${index}.py`, imports + edited(text)];
    }));
    using project = pythonProject(files);
    const { problems, unreadable, files: written } = await importInto(project);
    for (
      const { at, message } of problems.filter(({ message }) =>
        /could not be converted|importer failed/.test(message)
      )
    ) {
      result.faults.push({ at, message, source: files[at.split(":")[0]] });
    }
    result.refused += unreadable.length;
    result.converted += written.length - unreadable.length;
  }
  return result;
}
