// One marked line in each shell's start-up file sets the path and loads completion.
import { basename, dirname, join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { messageOf, type Problem } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { shellQuote } from "../base/programs.ts";
import { encodeText, readTextFile, type TextFile } from "../base/text_file.ts";
import { configHome, homeFolder, settingsFolder } from "../base/user_folders.ts";
import { completionScript } from "./completion_scripts.ts";

const MARK = "# added by denkit install";
const MARKED_LINES = new RegExp(`^.*${MARK}\\r?$\\n?`, "gm");

interface Profile {
  path: string;
  shell: "sh" | "bash" | "zsh" | "fish";
  /** Whether to create it if it is missing. */
  isNeeded: boolean;
}

/** Returns the files that changed. One that cannot be edited adds a warning. */
export function addToShellProfiles(folder: string, warnings: Problem[]): string[] {
  return profiles().filter(({ path, isNeeded }) => isNeeded || statOrNull(path)).flatMap(
    ({ path, shell }) => {
      const script = join(settingsFolder(), "shell", `setup.${shell}`);
      writeFileAtomic(script, setupScript(shell, folder));
      const name = quote(script, shell);
      const line = shell === "fish"
        ? `if test -f ${name}; source ${name}; end`
        : `if [ -f ${name} ]; then . ${name}; fi`;
      try {
        return editProfile(path, (text) => {
          if (text.includes(`${line} ${MARK}`)) return text;
          const rest = text.replace(MARKED_LINES, "");
          return `${rest}${rest === "" || rest.endsWith("\n") ? "" : "\n"}${line} ${MARK}\n`;
        });
      } catch (error) {
        warnings.push({
          message: `Cannot edit ${path}`,
          why: messageOf(error),
          fix: `Add this line: ${line}`,
        });
        return [];
      }
    },
  );
}

/** Takes the marked lines out again, unless they belong to an installation in another folder. */
export function removeFromShellProfiles(folder: string): string[] {
  const script = join(settingsFolder(), "shell", "setup.sh");
  if (!statOrNull(script) || !Deno.readTextFileSync(script).includes(quote(folder, "sh"))) return [];
  const changed = profiles().flatMap(({ path }) =>
    editProfile(path, (text) => text.replace(MARKED_LINES, ""))
  );
  Deno.removeSync(dirname(script), { recursive: true });
  return changed;
}

function profiles(): Profile[] {
  const home = homeFolder();
  const own = basename(Deno.env.get("SHELL") ?? "");
  const fish = join(configHome(), "fish");
  return [
    { path: join(home, ".profile"), shell: "sh", isNeeded: true },
    // Where one of these two exists, a login bash reads it and not .profile.
    { path: join(home, ".bash_profile"), shell: "bash", isNeeded: false },
    { path: join(home, ".bash_login"), shell: "bash", isNeeded: false },
    { path: join(home, ".bashrc"), shell: "bash", isNeeded: own === "bash" },
    { path: join(Deno.env.get("ZDOTDIR") || home, ".zshrc"), shell: "zsh", isNeeded: own === "zsh" },
    { path: join(fish, "config.fish"), shell: "fish", isNeeded: own === "fish" },
  ];
}

// The folder goes first even if it is on the path already: macOS has a /usr/bin/vis of its own.
function setupScript(shell: Profile["shell"], folder: string): string {
  const name = quote(folder, shell);
  const path = shell === "fish"
    ? `test "$PATH[1]" = ${name}; or set -gx PATH ${name} $PATH`
    : `case "$PATH:" in ${name}:*) ;; *) export PATH=${name}":$PATH" ;; esac`;
  return `${path}\n${shell === "sh" ? "" : `${completionScript(shell)}\n`}`;
}

function quote(text: string, shell: Profile["shell"]): string {
  return shell === "fish" ? `'${text.replace(/['\\]/g, "\\$&")}'` : shellQuote(text);
}

function editProfile(path: string, edit: (text: string) => string): string[] {
  const file: TextFile = statOrNull(path)
    ? readTextFile(path)
    : { text: "", encoding: "utf-8", hasBom: false };
  const text = edit(file.text);
  if (text === file.text) return [];
  writeFileAtomic(path, encodeText({ ...file, text }));
  return [path];
}
