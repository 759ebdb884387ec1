import { type Document, LineCounter, parseDocument, type YAMLError } from "yaml";
import { type Problem, type SourceLocation, UserError } from "../../host/base/errors.ts";
import { readTextFile, type TextFile } from "../../host/base/text_file.ts";

const MAX_BYTES = 2 ** 19;
const MAX_OPEN_BRACKETS = 500;

/** One parsed YAML file. The ranges of its nodes are offsets into `file.text`. */
export class YamlSource {
  readonly document: Document.Parsed;
  #lines = new LineCounter();

  constructor(readonly path: string, readonly file: TextFile = readTextFile(path, { maxBytes: MAX_BYTES })) {
    // Both swaps keep the length, so offsets hold. No-break spaces come with text pasted from a web page.
    const text = file.text.replace(/\r(?!\n)/g, "\n").replaceAll("\u00a0", " ");
    refuseDeepNesting(text, path);
    this.document = parseDocument(text, {
      schema: "core",
      resolveKnownTags: false,
      lineCounter: this.#lines,
      prettyErrors: false,
      uniqueKeys: false,
    });
  }

  locate(offset: number): SourceLocation {
    return { file: this.path, line: Math.max(1, this.#lines.linePos(offset).line) };
  }

  /** The first syntax error. Later ones mostly follow from it. */
  get syntaxProblem(): Problem | undefined {
    const conflict = /^<{7} /m.exec(this.file.text);
    if (conflict) {
      return {
        message: "The file holds an unfinished git merge",
        at: this.locate(conflict.index),
        fix: "Keep one side of the conflict, and delete the <<<<<<<, ======= and >>>>>>> lines.",
      };
    }
    const fence = /^```/m.exec(this.file.text);
    if (fence) {
      return {
        message: "A Markdown fence is no part of YAML",
        at: this.locate(fence.index),
        fix: "Delete the ``` lines.",
      };
    }
    const { errors } = this.document;
    const error = errors.find(({ code }) => code === "TAB_AS_INDENT") ?? errors[0];
    return error && { ...explain(error), at: this.locate(error.pos[0]) };
  }
}

// The parser would labour for seconds before it gave up by itself.
function refuseDeepNesting(text: string, file: string): void {
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + ("[{".includes(mark) ? 1 : -1));
    if (depth <= MAX_OPEN_BRACKETS) continue;
    throw new UserError("The values are nested too deeply", {
      at: { file, line: text.slice(0, index).split("\n").length },
    });
  }
}

function explain({ code, message }: YAMLError): Problem {
  switch (code) {
    case "TAB_AS_INDENT":
      return { message: "This line is indented with a tab", fix: "Indent with spaces, as YAML demands." };
    case "MULTIPLE_DOCS":
      return { message: "A second YAML document starts here", fix: 'Remove the "---" line.' };
    case "RESOURCE_EXHAUSTION":
      return { message: "The values are nested too deeply" };
    default:
      return {
        message: "This is not valid YAML",
        why: `${message}.`,
        fix: 'Check the indentation here, and that a space follows each ":". Quote text that holds a ":".',
      };
  }
}
