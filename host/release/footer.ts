// Every file that we build ends with a footer that says what it is:
//   Denkit     the packager's output, footer
//   a laptop's that Denkit file, the robot's Denkit, footer
//   a release  that Denkit file, the archive, footer
// So a download that was cut short is told from plain Denkit. Appended bytes would break the signature of a
// macOS program: it has no footer, and its archive lies in a file beside it.
import { UserError } from "../base/errors.ts";
import { readAt, statOrNull } from "../base/files.ts";

export const RELEASE_FORMAT = 1;
export const FOOTER_BYTES = 192;
export const ARCHIVE_MAGIC = "\nVISarc\n";
export const ROBOT_MAGIC = "\nWombat\n";
export const SIDECAR_SUFFIX = ".archive";

const FOOTER_MAGIC = "\ndenkit-footer:";
const SCAN_BYTES = 2 ** 20;

export interface DenkitFooter {
  kind: "denkit";
  format: number;
  version: string;
  target: string;
  /** How many bytes before this footer are the robot's Denkit. */
  robotBytes?: number;
}

export interface ReleaseFooter {
  kind: "app" | "installer";
  format: number;
  archiveStart: number;
  /** Of the Denkit file and the archive. */
  sha256: string;
}

/** A released app or installer on disk. */
export interface ReleaseFile {
  program: string;
  /** The program itself, or the file beside it. */
  archiveFile: string;
  footer: ReleaseFooter;
}

export function encodeFooter(footer: DenkitFooter | ReleaseFooter): Uint8Array {
  return new TextEncoder().encode(footerText(footer));
}

/** What a program holds besides Denkit, if anything. One that is incomplete throws. */
export function findRelease(program: string): ReleaseFile | undefined {
  const archiveFile = isSignedProgram(program) ? program + SIDECAR_SUFFIX : program;
  if (!statOrNull(archiveFile)) return undefined;
  using file = Deno.openSync(archiveFile);
  const footer = footerAt(file, file.statSync().size - FOOTER_BYTES);
  if (footer?.kind === "denkit") return undefined;
  if (!footer) {
    const last = findLastDenkitFooter(file);
    const following = last && latin1(readAt(file, last.end, ARCHIVE_MAGIC.length));
    // Other bytes after Denkit, such as a signature, do no harm.
    const isCutOff = (magic: string): boolean => following === undefined || magic.startsWith(following);
    if (!isCutOff(ARCHIVE_MAGIC) && !isCutOff(ROBOT_MAGIC)) return undefined;
    throw damagedFile(archiveFile);
  }
  if (footer.format > RELEASE_FORMAT) {
    throw new UserError("This app was released by a newer Denkit than the one that it runs on", {
      at: { file: archiveFile },
      fix: "Download it again, or ask its author for a new release.",
    });
  }
  return { program, archiveFile, footer };
}

/** The footer that a file ends with. */
export function lastFooterOf(path: string): DenkitFooter | ReleaseFooter | undefined {
  using file = Deno.openSync(path);
  return footerAt(file, file.statSync().size - FOOTER_BYTES);
}

/** Denkit's own footer and the offset after it, wherever in the file it lies. The robot's Denkit comes later. */
export function findDenkitEnd(file: Deno.FsFile): { footer: DenkitFooter; end: number } | undefined {
  const last = findLastDenkitFooter(file);
  if (!last?.footer.robotBytes) return last;
  const end = last.end - FOOTER_BYTES - last.footer.robotBytes;
  const footer = footerAt(file, end - FOOTER_BYTES);
  return footer?.kind === "denkit" ? { footer, end } : undefined;
}

function findLastDenkitFooter(file: Deno.FsFile): { footer: DenkitFooter; end: number } | undefined {
  for (let end = file.statSync().size; end > 0; end -= SCAN_BYTES) {
    const start = Math.max(0, end - SCAN_BYTES);
    const text = latin1(readAt(file, start, end - start + FOOTER_MAGIC.length));
    for (let at = text.length; at > 0 && (at = text.lastIndexOf(FOOTER_MAGIC, at - 1)) >= 0;) {
      const footer = footerAt(file, start + at);
      if (footer?.kind === "denkit") return { footer, end: start + at + FOOTER_BYTES };
    }
  }
}

/** Whether this is a 64-bit Mach-O file, as `deno compile` makes for macOS. */
export function isSignedProgram(path: string): boolean {
  using file = Deno.openSync(path);
  return readAt(file, 0, 4).toHex() === "cffaedfe";
}

export function damagedFile(file: string): UserError {
  return new UserError("This file is incomplete or damaged", { at: { file }, fix: "Download it again." });
}

function footerAt(file: Deno.FsFile, offset: number): DenkitFooter | ReleaseFooter | undefined {
  if (offset < 0) return undefined;
  const text = latin1(readAt(file, offset, FOOTER_BYTES));
  try {
    const footer = JSON.parse(text.slice(FOOTER_MAGIC.length));
    const isRelease = (footer.kind === "app" || footer.kind === "installer") && footer.format >= 1 &&
      Number.isSafeInteger(footer.archiveStart) && footer.archiveStart >= 0;
    const { robotBytes = ROBOT_MAGIC.length } = footer;
    const isDenkit = footer.kind === "denkit" && Number.isSafeInteger(robotBytes) &&
      robotBytes >= ROBOT_MAGIC.length &&
      (!footer.robotBytes || robotBytes <= offset);
    return (isRelease || isDenkit) && footerText(footer) === text ? footer : undefined;
  } catch {
    return undefined;
  }
}

function footerText(footer: object): string {
  return `${FOOTER_MAGIC}${JSON.stringify(footer)}`.padEnd(FOOTER_BYTES - 1) + "\n";
}

function latin1(bytes: Uint8Array): string {
  return new TextDecoder("latin1").decode(bytes);
}
