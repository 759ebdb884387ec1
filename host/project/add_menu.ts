import { join, parse } from "node:path";
import { type Problem, UserError } from "../base/errors.ts";
import { lineEndOf, readTextFile } from "../base/text_file.ts";
import type { FileChanges } from "../base/transaction.ts";
import { requireName, sameFileName } from "./names.ts";
import { fileNamesIn, findHooksModule, rewriteFile } from "./project_files.ts";
import { exportsName } from "./stitch.ts";
import { renderTemplate } from "./templates.ts";

const EMPTY_HOOK = /function configureMenu\([^)]*\)(: void)?\s*\{\s*\}/;

/** Plans a screen's menu module, and wires it into the screen's hooks where that hides no other menu. */
export function planMenu(
  root: string,
  files: FileChanges,
  create: (path: string, text: string) => void,
  screen: { name: string; text: string },
  menu: string,
): Problem[] {
  const folder = `modules/${screen.name}`;
  const stem = `m_${requireName(menu, "menu")}`;
  const taken = fileNamesIn(join(root, folder)).find((file) => sameFileName(parse(file).name, stem));
  if (taken) {
    throw new UserError("This module already exists", {
      at: { file: join(root, folder, taken) },
      fix: "Edit it, or give the menu another name.",
    });
  }
  create(`${folder}/${stem}.ts`, renderTemplate(root, "m_menu", { title: screen.name, name: menu }));
  if (sameFileName(menu, screen.name)) return [];

  const hooksFile = findHooksModule(root, screen.name);
  const delegation = `export { configureMenu } from "./${stem}.ts";\n`;
  const byHand = (file: string, from: string): Problem => ({
    message: `${file} has its own configureMenu, so the new menu is not shown yet`,
    fix: `Add \`import * as ${stem} from "${from}";\` there, and call ${stem}.configureMenu(menubar).`,
  });
  if (!hooksFile) {
    if (exportsName(screen.text, "configureMenu") && !EMPTY_HOOK.test(screen.text)) {
      return [byHand(`The script of ${screen.name}`, `./${folder}/${stem}.ts`)];
    }
    create(`${folder}/m_${screen.name}.ts`, `// Hooks here win over those of the script.\n${delegation}`);
    return [];
  }

  const hooks = readTextFile(join(root, hooksFile));
  const hasOwn = exportsName(hooks.text, "configureMenu");
  const instructions = `// To show the ${menu} menu too, import it:\n` +
    `//   import * as ${stem} from "./${stem}.ts";\n` +
    `// and call it from this file's configureMenu:\n//   ${stem}.configureMenu(menubar);\n`;
  const addition = (/[^\r\n]$/.test(hooks.text) ? "\n\n" : "\n") + (hasOwn ? instructions : delegation);
  rewriteFile(
    files,
    join(root, hooksFile),
    hooks,
    hooks.text + addition.replaceAll("\n", lineEndOf(hooks.text)),
  );
  return hasOwn ? [byHand(hooksFile, `./${stem}.ts`)] : [];
}
