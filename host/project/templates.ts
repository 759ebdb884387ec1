import { join } from "node:path";
import { assetPath } from "../base/assets.ts";
import { statOrNull } from "../base/files.ts";
import { readTextFile } from "../base/text_file.ts";

export type TemplateName = "screen" | "f_element" | "m_element" | "m_menu";

/** What replaces `<title>`, `<icon>`, `<frame>` and `<name>`. */
export type Placeholders = Partial<Record<"title" | "icon" | "frame" | "name", string>>;

/** The project's own template, or else the built-in one. VIStk's, which are Python, do not count. */
export function templateFile(root: string, name: TemplateName): string {
  const own = join(root, ".VIS/Templates", `${name}.txt`);
  const isUsable = statOrNull(own) && !/^(#%|def \w+\(|from tkinter )/m.test(readTextFile(own).text);
  return isUsable ? own : assetPath(`templates/vis/project/.VIS/Templates/${name}.txt`);
}

export function renderTemplate(root: string, name: TemplateName, values: Placeholders): string {
  return fillPlaceholders(readTextFile(templateFile(root, name)).text, values);
}

export function fillPlaceholders(text: string, values: Placeholders): string {
  return text.replace(/<(title|icon|frame|name)>/g, (placeholder, key: keyof Placeholders) => {
    // A placeholder may stand in a string, a comment or JSX, so only characters harmless in all three pass.
    return values[key]?.replace(/[^\p{ID_Continue} .-]/gu, "_") ?? placeholder;
  });
}
