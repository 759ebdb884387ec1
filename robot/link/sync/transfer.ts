// Moves the files of a plan, as seen from the laptop.
import { dirname, join } from "node:path";
import { writeFileAtomic } from "../../../host/base/atomic_write.ts";
import { lstatOrNull, writeAll } from "../../../host/base/files.ts";
import { statePath } from "../../config/project_paths.ts";
import { PIECE_BYTES } from "../protocol.ts";
import type { Session } from "../session.ts";
import { keepCopy, pathInside, readPiece, removeIfThere } from "./paths.ts";
import type { LaptopChange } from "./plan.ts";
import { hashIn, modeOf, MOST_FILE_BYTES, versionOf } from "./scan.ts";
import type { FileChange } from "./types.ts";

/** Enough to keep a slow link full, without holding a large file in memory. */
const MOST_BYTES_UNDER_WAY = 2 ** 22;

/** Sends each content once, and gives the answers still to come. The robot checks it all before the commit. */
export async function stageFiles(
  session: Session,
  root: string,
  changes: FileChange[],
  stagedHashes: string[],
): Promise<Promise<void>[]> {
  const staged = new Set(stagedHashes);
  const underWay: { bytes: number; answer: Promise<void> }[] = [];
  let bytesUnderWay = 0;
  for (const { path, version } of changes) {
    if (version === null || staged.has(hashIn(version)) || !lstatOrNull(join(root, path))) continue;
    staged.add(hashIn(version));
    for (let offset = 0, isLast = false; !isLast; offset += PIECE_BYTES) {
      const piece = readPiece(join(root, path), offset, PIECE_BYTES);
      isLast = piece.length < PIECE_BYTES;
      const answer = session.call("stage", hashIn(version), piece, { isFirst: offset === 0, isLast });
      // Only the first failure is reported, since the rest follow from it.
      answer.catch(() => {});
      underWay.push({ bytes: piece.length, answer });
      for (bytesUnderWay += piece.length; bytesUnderWay > MOST_BYTES_UNDER_WAY;) {
        const oldest = underWay.shift()!;
        await oldest.answer;
        bytesUnderWay -= oldest.bytes;
      }
    }
  }
  return underWay.map(({ answer }) => answer);
}

/** Changes one of the laptop's files, whole or not at all. False if either side's file has changed meanwhile. */
export async function changeOnLaptop(session: Session, root: string, change: LaptopChange): Promise<boolean> {
  const { path, expected, version, edited, keepsCopy } = change;
  const target = pathInside(root, path);
  const incoming = statePath(root, "link", `incoming-${Deno.pid}`);
  try {
    if (!edited) {
      await download(session, path, incoming, modeOf(version));
      if (hashIn(await versionOf(incoming) ?? "") !== hashIn(version)) return false;
    }
    if (await versionOf(target) !== expected) return false;
    if (keepsCopy) keepCopy(root, path, expected!);
    if (edited) writeFileAtomic(target, edited.bytes);
    else {
      Deno.mkdirSync(dirname(target), { recursive: true });
      Deno.renameSync(incoming, target);
    }
    return true;
  } finally {
    removeIfThere(incoming);
  }
}

async function download(session: Session, path: string, target: string, mode: number): Promise<void> {
  Deno.mkdirSync(dirname(target), { recursive: true });
  using file = Deno.openSync(target, { write: true, create: true, truncate: true, mode });
  let size = 0;
  for await (const piece of session.download(path)) {
    if ((size += piece.length) > MOST_FILE_BYTES) break;
    writeAll(file, piece);
  }
  file.syncSync();
}
