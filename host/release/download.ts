import { UserError } from "../base/errors.ts";
import { readAt } from "../base/files.ts";
import { damagedFile, FOOTER_BYTES, type ReleaseFile } from "./footer.ts";
import { isInsidePath } from "./install_log.ts";
import { launcherName, programName, UNINSTALLER } from "./launchers.ts";
import { type PlannedFile, plannedFile, ProgramMaker } from "./program_files.ts";
import { executableOf, FILES_PREFIX, openReleased, type Released } from "./released.ts";

/** The names that the installer keeps for itself. */
const OWN_PATH = /^\.VIS\/((staging|update)(\/|$)|install_log\.json$|install\.lock$)/i;

export interface InstallFile extends PlannedFile {
  /** The item that it belongs to. A file that all items need has none. */
  item: string | null;
}

/** An installer whose every byte has been checked, with the files that it can lay down. */
export interface Download extends Released {
  /** The one that holds the archive comes first. */
  files: InstallFile[];
}

export async function openDownload(file: ReleaseFile): Promise<Download> {
  const maker = checkedProgram(file);
  using cleanup = new DisposableStack();
  const released = cleanup.use(await openReleased(file));
  const { archive, system, items, registry: { title } } = released;
  const files = maker.files(programName(title, system), "app").map((own): InstallFile => {
    return { ...own, item: null };
  });
  for (const path of archive.namesIn(FILES_PREFIX)) {
    if (!isInsidePath(path) || OWN_PATH.test(path) || files.slice(0, 2).some((own) => own.path === path)) {
      throw new UserError(`This installer holds a file named "${path}", which it may not write`, {
        at: { file: file.archiveFile },
        fix: "Get it again from its author.",
      });
    }
    const item = items.find((item) => executableOf(item, system) === path)?.name ?? null;
    const isProgram = item !== null || path === launcherName(UNINSTALLER, system);
    files.push({ ...plannedFile(path, [await archive.read(FILES_PREFIX + path)], isProgram), item });
  }
  cleanup.move();
  return { ...released, files };
}

export function checkedProgram({ program, archiveFile, footer }: ReleaseFile): ProgramMaker {
  using file = Deno.openSync(archiveFile);
  const body = readAt(file, 0, file.statSync().size - FOOTER_BYTES);
  const isSigned = program !== archiveFile;
  const bytes = isSigned ? Deno.readFileSync(program) : body.subarray(0, footer.archiveStart);
  const maker = new ProgramMaker({ bytes, isSigned }, [body.subarray(footer.archiveStart)]);
  if (maker.sha256 !== footer.sha256) throw damagedFile(archiveFile);
  return maker;
}
