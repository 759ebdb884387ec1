import { join, posix } from "node:path";
import { type Problem, UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { readTextFile } from "../base/text_file.ts";
import type { FileChanges } from "../base/transaction.ts";
import { planMenu } from "./add_menu.ts";
import { iconName, requireFreeScreenName, requireName, sameFileName } from "./names.ts";
import { fileNamesIn, rewriteFile } from "./project_files.ts";
import { editRegistry, type RegistryEdit } from "./registry_edit.ts";
import { readScreenParts, type StitchResult, stitchText } from "./stitch.ts";
import { renderTemplate, templateFile } from "./templates.ts";

export interface ScreenOptions {
  /** The script's file name. Default: `<name>.tsx`. */
  script?: string;
  /** Default: true. */
  tabbed?: boolean;
  /** Whether it gets a launcher of its own. Default: only if it is not tabbed. */
  release?: boolean;
  icon?: string;
  desc?: string;
  /** Whether the app opens it first. Default: only if the project has no default screen yet. */
  default?: boolean;
}

/** What to add to a screen, which is created first if it is missing. */
export interface ScreenAdditions extends ScreenOptions {
  elements?: string[];
  menu?: string;
}

export interface AddResult extends StitchResult {
  isNewScreen: boolean;
  /** Paths relative to the project. */
  created: string[];
}

/** Adds a screen, or elements or a menu to one. It never replaces a file of the author's. */
export function addScreen(root: string, name: string, additions: ScreenAdditions = {}): AddResult {
  const result = editRegistry(root, (edit, files) => planScreen(edit, files, name, additions));
  for (const folder of ["Screens", "modules"]) Deno.mkdirSync(join(root, folder, name), { recursive: true });
  return result;
}

function planScreen(edit: RegistryEdit, files: FileChanges, name: string, additions: ScreenAdditions) {
  const { root, before } = edit;
  const { elements = [], menu } = additions;
  const existing = before.screens.find((screen) => screen.name === name);
  const { scriptFile, icon } = existing ?? register(edit, name, additions);
  const scriptPath = join(root, scriptFile);
  const script = statOrNull(scriptPath) ? readTextFile(scriptPath) : undefined;
  if (existing && script && elements.length === 0 && menu === undefined) {
    throw new UserError(`The screen ${name} already exists`, {
      fix: `Change it with \`vis edit ${name} <attribute> <value>\`, or choose another name.`,
    });
  }

  const result: AddResult = { isNewScreen: !existing, created: [], linked: [], warnings: [] };
  const create = (path: string, text: string) => {
    files.write(join(root, path), text);
    result.created.push(path);
  };
  const parts = readScreenParts(root, name);
  for (const element of elements) {
    const values = { title: name, frame: `f_${element}`, name: requireName(element, "element") };
    const [view, logic] = [`Screens/${name}/f_${element}.tsx`, `modules/${name}/m_${element}.ts`];
    if (!hasLike([...parts.elements.keys()], view)) {
      parts.elements.set(view, renderTemplate(root, "f_element", values));
      create(view, parts.elements.get(view)!);
    }
    if (!hasLike(parts.modules, logic)) {
      parts.modules.push(logic);
      create(logic, renderTemplate(root, "m_element", values));
    }
  }

  let text = script?.text ?? renderTemplate(root, "screen", { title: name, icon: icon ?? before.icon });
  if (elements.length > 0 || (!script && /#%Screen Elements/.test(text))) {
    const { text: stitched, ...report } = stitchFrom(script ? undefined : templateFile(root, "screen"));
    text = stitched;
    Object.assign(result, report);
  }
  if (script) rewriteFile(files, scriptPath, script, text);
  else create(scriptFile, text);
  if (menu !== undefined) result.warnings.push(...planMenu(root, files, create, { name, text }, menu));
  if (!existing) result.warnings.push(...missingIconWarnings(root, icon));
  return result;

  // A marker that a new script lacks is the template's fault, and the script does not exist yet.
  function stitchFrom(template: string | undefined) {
    try {
      return stitchText(text, { scriptFile }, parts, root);
    } catch (error) {
      if (template && error instanceof UserError) error.at = { ...error.at, file: template };
      throw error;
    }
  }
}

function register(edit: RegistryEdit, name: string, options: ScreenOptions) {
  requireFreeScreenName(edit.before, name);
  const scriptFile = scriptFileName(options.script ?? name);
  const owner = edit.before.screens.find((screen) => sameFileName(screen.scriptFile, scriptFile));
  if (owner) {
    throw new UserError(`${scriptFile} is the script of ${owner.name}`, {
      fix: "Name another with --script.",
    });
  }
  const { tabbed = true, release = !tabbed, desc = "" } = options;
  const icon = options.icon ? iconName(options.icon) : null;
  edit.set(["Screens", name], {
    script: scriptFile,
    release,
    ...(icon === null ? {} : { icon }),
    desc,
    version: "1.0.0",
    current: null,
    tabbed,
    single_instance: false,
    docs: null,
  });
  if (options.default ?? edit.before.defaultScreen === null) edit.setDefaultScreen(name);
  return { scriptFile, icon };
}

/** `orders` and `orders.tsx` both give `orders.tsx`. */
export function scriptFileName(typed: string): string {
  return `${requireName(typed.replace(/\.(tsx?|py)$/i, ""), "script")}.tsx`;
}

export function missingIconWarnings(root: string, icon: string | null): Problem[] {
  if (icon === null || fileNamesIn(join(root, "Icons")).some((file) => posix.parse(file).name === icon)) {
    return [];
  }
  return [{ message: `Icons/ has no picture named ${icon}`, fix: `Add ${icon}.svg, .png or .ico there.` }];
}

function hasLike(paths: string[], wanted: string): boolean {
  return paths.some((path) => sameFileName(posix.parse(path).name, posix.parse(wanted).name));
}
