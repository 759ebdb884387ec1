import { UserError } from "../base/errors.ts";
import { captureProgram } from "../base/programs.ts";

// The registry is edited directly, because .NET's own call would expand entries such as %USERPROFILE%.
// Clearing an unused variable afterwards tells Explorer to read the environment again.
const SCRIPT = `
$ErrorActionPreference = 'Stop'
$key = [Microsoft.Win32.Registry]::CurrentUser.CreateSubKey('Environment')
$old = [string]$key.GetValue('Path', '', 'DoNotExpandEnvironmentNames')
$entries = @($old -split ';' | Where-Object { $_ -and $_ -ne $env:DENKIT_PATH_FOLDER })
if ($env:DENKIT_PATH_EDIT -eq 'add') { $entries = @($env:DENKIT_PATH_FOLDER) + $entries }
$key.SetValue('Path', ($entries -join ';'), 'ExpandString')
[Environment]::SetEnvironmentVariable('DENKIT_PATH_EDIT', $null, 'User')`;

/** Adds a folder to the user's Path on Windows, or removes it. Returns what changed. */
export async function editWindowsPath(edit: "add" | "remove", folder: string): Promise<string[]> {
  const { success, stderr } = await captureProgram([
    "powershell",
    "-NoProfile",
    "-NonInteractive",
    "-Command",
    SCRIPT,
  ], {
    env: { DENKIT_PATH_EDIT: edit, DENKIT_PATH_FOLDER: folder },
  });
  if (success) return ["your account's Path"];
  throw new UserError("Cannot change your account's Path", {
    why: stderr,
    fix: `Open "Edit environment variables for your account", and ${edit} ${folder} there.`,
  });
}
