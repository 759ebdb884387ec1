// Windows can neither delete nor replace a program while it runs, but can rename it. Elsewhere these are plain.
import { join } from "node:path";
import { tempFolder } from "../base/user_folders.ts";

/** `set /p` waits until this process has ended and so closed its input. A launcher ends a moment later. */
const DELETE_LATER =
  'set /p ENDED= & for /l %i in (1,1,50000) do @(del "!OLD_PROGRAM!" & if not exist "!OLD_PROGRAM!" exit)';

export function removeProgram(path: string): void {
  try {
    Deno.removeSync(path);
  } catch (error) {
    if (!isInUse(error)) throw error;
    deleteLater(setAside(path));
  }
}

export function replaceProgram(newFile: string, path: string): void {
  try {
    Deno.renameSync(newFile, path);
  } catch (error) {
    if (!isInUse(error)) throw error;
    const old = setAside(path);
    try {
      Deno.renameSync(newFile, path);
    } catch (error) {
      Deno.renameSync(old, path);
      throw error;
    }
    deleteLater(old);
  }
}

function isInUse(error: unknown): boolean {
  return Deno.build.os === "windows" && /os error (5|32)\)/.test(String(error));
}

/** Out of its folder where it can, so that the folder can be removed. */
function setAside(path: string): string {
  const id = crypto.randomUUID().slice(0, 8);
  try {
    Deno.renameSync(path, join(tempFolder(), `denkit-${id}.old`));
    return join(tempFolder(), `denkit-${id}.old`);
  } catch {
    // The temporary folder is on another drive.
    Deno.renameSync(path, `${path}.${id}.old`);
    return `${path}.${id}.old`;
  }
}

function deleteLater(path: string): void {
  new Deno.Command(join(Deno.env.get("SystemRoot")!, "System32", "cmd.exe"), {
    args: [`/d /v:on /s /c "${DELETE_LATER}"`],
    windowsRawArguments: true,
    // In a variable, so that no character of the path is read as a command.
    env: { OLD_PROGRAM: path },
    cwd: tempFolder(),
    stdin: "piped",
    stdout: "null",
    stderr: "null",
    detached: true,
  }).spawn().unref();
}
