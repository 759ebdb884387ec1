import { join, posix } from "node:path";
import { type Problem, UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { readTextFile } from "../base/text_file.ts";
import { findBlock } from "./markers.ts";
import { fileNamesIn, relativeImport, rewriteFile } from "./project_files.ts";
import { requireScreen, type ScreenEntry } from "./registry.ts";
import { editRegistry } from "./registry_edit.ts";

/** The files that a script links. Paths are relative to the project. */
export interface ScreenParts {
  /** Each element's path and text. */
  elements: Map<string, string>;
  modules: string[];
}

export interface StitchResult {
  linked: string[];
  warnings: Problem[];
}

const CODE_FILE = /(?<!\.(server|d|test|spec))\.[jt]sx?$/;
const STITCHED_LINE =
  /^(import (\* as \S+ from )?["'].*\/[fm]_.*|(export )?const elements\b.*|\S+: f_\S+,|\};)$/;

/** Rewrites a screen script's two stitched blocks to link every `f_*` and `m_*` file of the screen. */
export function stitchScreen(root: string, name: string): StitchResult {
  return editRegistry(root, ({ before }, files) => {
    const screen = requireScreen(before, name);
    const path = join(root, screen.scriptFile);
    if (!statOrNull(path)) {
      throw new UserError(`The script of ${name} is missing`, {
        at: { file: path },
        fix: `Create it with \`vis add screen ${name}\`.`,
      });
    }
    const script = readTextFile(path);
    const { text, ...result } = stitchText(script.text, screen, readScreenParts(root, name), root);
    rewriteFile(files, path, script, text);
    return result;
  });
}

export function readScreenParts(root: string, name: string): ScreenParts {
  const list = (folder: string, prefix: string) => {
    return fileNamesIn(join(root, folder)).filter((file) => file.startsWith(prefix) && CODE_FILE.test(file))
      .map((file) => `${folder}/${file}`);
  };
  const elements = list(`Screens/${name}`, "f_");
  return {
    elements: new Map(elements.map((path) => [path, readTextFile(join(root, path)).text])),
    modules: list(`modules/${name}`, "m_"),
  };
}

/** A script's text with its blocks rewritten. It touches no file. */
export function stitchText(
  text: string,
  { scriptFile }: Pick<ScreenEntry, "scriptFile">,
  parts: ScreenParts,
  root: string,
): StitchResult & { text: string } {
  const file = join(root, scriptFile);
  const warnings: Problem[] = [];
  const elementPaths = [...parts.elements.keys()].sort();
  const modulePaths = parts.modules.toSorted();
  const specifier = (path: string) => JSON.stringify(relativeImport(scriptFile, path));

  const imports: string[] = [];
  const entries: string[] = [];
  for (const [path, binding] of bindingsFor(elementPaths)) {
    const exported = componentExport(parts.elements.get(path)!);
    imports.push(exported ? `import * as ${binding} from ${specifier(path)};` : `import ${specifier(path)};`);
    const key = /^f_\d/.test(binding) ? JSON.stringify(binding.slice(2)) : binding.slice(2) || binding;
    if (exported) entries.push(`  ${key}: ${binding}.${exported},`);
    else {
      warnings.push({
        message: "This element is linked but not shown",
        at: { file: join(root, path) },
        fix: "Export a function named build that returns its JSX.",
      });
    }
  }
  const table = entries.length > 0 ? ["const elements = {", ...entries, "};"] : ["const elements = {};"];
  const moduleImports = modulePaths.map((path) => `import ${specifier(path)};`);

  // An indented marker stands inside setup(), where no import can.
  const isNested = findBlock(text, "Screen Elements", file).indent !== "";
  const blocks = [
    ["Screen Modules", isNested ? [...moduleImports, ...imports] : moduleImports],
    ["Screen Elements", isNested ? table : [...imports, ...table]],
  ] as const;
  for (const [name, lines] of blocks) {
    const block = findBlock(text, name, file);
    const dropped = block.lines.filter((line) => !STITCHED_LINE.test(line));
    if (dropped.length > 0) {
      warnings.push({
        message: `Stitching replaced these lines under //#%${name}:\n    ${dropped.join("\n    ")}`,
        at: { file },
        fix: "Put your own code under another marker.",
      });
    }
    text = block.replace(lines);
  }
  return { text, linked: [...elementPaths, ...modulePaths], warnings };
}

/** A distinct identifier for each file, whatever it is called. */
function bindingsFor(paths: string[]): Map<string, string> {
  const bindings = new Map<string, string>();
  for (const path of paths) {
    let binding = posix.parse(path).name.replace(/\P{ID_Continue}/gu, "_");
    while ([...bindings.values()].includes(binding)) binding += "_";
    bindings.set(path, binding);
  }
  return bindings;
}

function componentExport(text: string): string | undefined {
  if (exportsName(text, "build")) return "build";
  return /^\s*export\s+default\b/m.test(text) ? "default" : undefined;
}

/** Whether a module's text exports `name`, by a declaration or in a list. */
export function exportsName(text: string, name: string): boolean {
  const declared = String.raw`(?:async\s+)?(?:function|const|let|var|class)\s+${name}\b`;
  const listed = String.raw`\{[^}]*\b${name}\s*[,}]`;
  const code = text.replace(/^[ \t]*\/\*[^]*?\*\//gm, "");
  return new RegExp(String.raw`(?:^|^[^/\n]*;)[ \t]*export\s*(?:${declared}|${listed})`, "m").test(code);
}
