// Puts a project into the list of programs that the Wombat's own interface starts.
import { dirname, join } from "node:path";
import { selfCommand } from "../../host/base/assets.ts";
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { shellQuote } from "../../host/base/programs.ts";
import type { Project } from "../config/types.ts";

const KISS_FOLDER = "/home/kipr/Documents/KISS";
/** The list has a folder for each user of KIPR's IDE, and this one is there from the start. */
const KISS_USER = "Default User";
const MARK = "# Written by `raccoon register`, format 1.";
/** The interface shows control codes as text. */
const PLAIN_TEXT = ["TERM=dumb", "NO_COLOR=1"];
const KEPT_VARIABLES = ["DENKIT_HOME", "DENKIT_KIPR_LIB"];

export interface ListEntry {
  /** What follows `raccoon`. */
  args: string[];
  name?: string;
  kissFolder?: string;
}

/** Returns the path of the program that it wrote. */
export function registerProject(project: Project, entry: ListEntry): string {
  const program = programPath(project, entry);
  needingRights(() => {
    writeFileAtomic(program, launcherScript(project.root, entry.args));
    Deno.chmodSync(program, 0o755);
  });
  return program;
}

/** False if it was not registered. */
export function unregisterProject(project: Project, entry: ListEntry): boolean {
  const program = programPath(project, entry);
  if (!statOrNull(program)) return false;
  needingRights(() => {
    Deno.removeSync(program);
    for (const folder of [dirname(program), dirname(dirname(program))]) {
      if ([...Deno.readDirSync(folder)].length === 0) Deno.removeSync(folder);
    }
  });
  return true;
}

function programPath(
  { config }: Project,
  { name = config.name, kissFolder = KISS_FOLDER }: ListEntry,
): string {
  if (!statOrNull(kissFolder)?.isDirectory) {
    throw new UserError(`There is no folder ${kissFolder}, where a Wombat keeps its programs`, {
      fix: "Run this on the Wombat, or name the folder with --folder.",
    });
  }
  if (!/^[^./\p{Cc}][^/\p{Cc}]{0,59}$/u.test(name)) {
    throw new UserError(`${JSON.stringify(name)} cannot be a name in the program list`, {
      fix: "Give --name with up to 60 characters, with no slash and no leading dot.",
    });
  }
  const program = join(kissFolder, KISS_USER, name, "bin", "botball_user_program");
  const isForeign = statOrNull(program)
    ? !Deno.readTextFileSync(program).includes(MARK)
    : statOrNull(join(kissFolder, KISS_USER, name, "src"));
  if (!isForeign) return program;
  throw new UserError(`The list has a program named ${name} that is not Denkit's`, {
    fix: "Give another name with --name.",
  });
}

// Each `exec` keeps the process, so that the interface's Stop button reaches the supervisor.
function launcherScript(root: string, args: string[]): string {
  const { uid, gid } = Deno.statSync(root);
  const variables = KEPT_VARIABLES.filter((name) => Deno.env.get(name)).map((name) =>
    `${name}=${Deno.env.get(name)}`
  );
  const command = [
    "env",
    ...PLAIN_TEXT,
    ...variables,
    ...selfCommand(),
    "raccoon",
    ...args,
  ].map(shellQuote)
    .join(" ");
  const asOwner = [
    "# The interface runs as root, and the project's files must stay its owner's.",
    `[ "$(id -u)" = 0 ] && exec setpriv --reuid ${uid} --regid ${gid} --init-groups --reset-env ${command}`,
  ];
  return [
    "#!/bin/sh",
    MARK,
    `cd ${shellQuote(root)} || exit 1`,
    ...uid === 0 ? [] : asOwner,
    `exec ${command}`,
    "",
  ].join("\n");
}

function needingRights(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof Deno.errors.PermissionDenied)) throw error;
    throw new UserError("This user may not change the Wombat's program list", {
      why: error.message,
      fix: `On the Wombat, run: sudo chown -R "$USER" ${KISS_FOLDER}`,
    });
  }
}
