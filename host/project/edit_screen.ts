import { join } from "node:path";
import { type Problem, UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { looseName } from "../base/names.ts";
import { nearestName, suggestName } from "../base/suggest.ts";
import { missingIconWarnings } from "./add_screen.ts";
import type { Json } from "../base/json_tree.ts";
import { iconName, parseBoolean, unlessNone } from "./names.ts";
import { type Registry, requireScreen, type ScreenEntry } from "./registry.ts";
import { editRegistry } from "./registry_edit.ts";
import { Version } from "./version.ts";

type Parser = (text: string, root: string) => Json;

/** Each editable key of a screen's entry: where it is read to, and how its typed value is parsed. */
const ATTRIBUTES: Record<string, [keyof ScreenEntry, Parser]> = {
  script: ["script", parseScript],
  release: ["release", parseBoolean],
  icon: ["icon", (text) => unlessNone(text) && iconName(text)],
  desc: ["desc", (text) => text],
  tabbed: ["tabbed", parseBoolean],
  single_instance: ["singleInstance", parseBoolean],
  version: ["version", (text) => new Version(text).toString()],
  current: ["current", unlessNone],
  requires: ["requires", parseNames],
  suggests: ["suggests", parseNames],
  warn_message: ["warnMessage", unlessNone],
  docs: ["docs", (text) => unlessNone(text) && requireUrl(text)],
  host_menubar: ["hostMenubar", parseBoolean],
};

export interface AttributeChange {
  /** As `project.json` spells it. */
  attribute: string;
  before: Json;
  after: Json;
  warnings: Problem[];
}

/** Sets one attribute of a screen from typed text, such as `yes`, `none` or `Orders,Clock`. */
export function editScreen(
  root: string,
  name: string,
  typedAttribute: string,
  text: string,
): AttributeChange {
  return editRegistry(root, (edit) => {
    const screen = requireScreen(edit.before, name);
    const attribute = requireAttribute(typedAttribute);
    const [field, parse] = ATTRIBUTES[attribute];
    const after = parse(text, root);
    edit.set(["Screens", name, attribute], after);
    const warnings = attribute === "icon" ? missingIconWarnings(root, after as string | null) : [];
    if (Array.isArray(after)) warnings.push(...unknownScreenWarnings(edit.before, after as string[]));
    return { attribute, before: screen[field], after, warnings };
  });
}

/** Sets or clears the documentation address of a screen or, where `screen` is null, of the project. */
export function setDocsUrl(root: string, screen: string | null, url: string | null): void {
  editRegistry(root, (edit) => {
    const owner = screen === null ? ["defaults"] : ["Screens", requireScreen(edit.before, screen).name];
    edit.set([...owner, "docs"], url === null ? null : requireUrl(url));
  });
}

function requireAttribute(typed: string): string {
  const names = Object.keys(ATTRIBUTES);
  const attribute = names.find((name) => looseName(name) === looseName(typed));
  if (attribute) return attribute;
  const nearest = nearestName(typed, names);
  throw new UserError(`A screen has no attribute "${typed}"`, {
    fix: `${nearest ? `Did you mean "${nearest}"? ` : ""}Choose one of: ${names.join(", ")}.`,
  });
}

function parseScript(text: string, root: string): string {
  const script = text.trim().replace(/^\.[\\/]/, "");
  if (/^[^\\/]+\.[jt]sx?$/.test(script) && statOrNull(join(root, script))?.isFile) return script;
  throw new UserError(`"${text}" is not a script in the project's top folder`, {
    fix: "Name an existing .tsx file there, such as Home.tsx.",
  });
}

function parseNames(text: string): string[] {
  const names = unlessNone(text)?.split(/[\s,[\]"']+/).filter(Boolean);
  return [...new Set(names)];
}

// A screen may be named before it is added, so this is no error.
function unknownScreenWarnings({ screens }: Registry, names: string[]): Problem[] {
  const known = screens.map((screen) => screen.name);
  return names.filter((name) => !known.includes(name))
    .map((name) => ({ message: `There is no screen named "${name}" yet`, fix: suggestName(name, known) }));
}

function requireUrl(text: string): string {
  if (URL.canParse(text) && /^[a-z][a-z\d+.-]+:/i.test(text)) return text;
  throw new UserError(`"${text}" is not a full address`, { fix: "Start it with https:// or file:///." });
}
