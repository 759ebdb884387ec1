// Moves the files of a plan, as seen from the laptop.
import { dirname, join } from "node:path";
import { discard, lstatOrNull, writeAll } from "../../../host/base/files.ts";
import { changeFiles, lockProject } from "../../../host/base/transaction.ts";
import { projectArea, statePath } from "../../config/project_paths.ts";
import { PIECE_BYTES } from "../protocol.ts";
import type { Session } from "../session.ts";
import { pathInside, readPiece, setAside } from "./paths.ts";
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

/** Changes all of these files on the laptop, or none. False if either side's file has changed meanwhile. */
export async function changeOnLaptop(
  session: Session,
  root: string,
  changes: LaptopChange[],
): Promise<boolean> {
  if (changes.length === 0) return true;
  const incoming = (name: number | ""): string =>
    statePath(root, "link", `incoming-${Deno.pid}`, String(name));
  try {
    for (const [index, { path, version, edited }] of changes.entries()) {
      if (edited) continue;
      await download(session, path, incoming(index), modeOf(version));
      if (hashIn(await versionOf(incoming(index)) ?? "") !== hashIn(version)) return false;
    }
    using _lock = lockProject(projectArea(root));
    for (const { path, expected } of changes) {
      if (await versionOf(pathInside(root, path)) !== expected) return false;
    }
    changeFiles(projectArea(root), (files) =>
      changes.forEach((change, index) => {
        setAside(files, root, change);
        if (change.edited) files.write(join(root, change.path), change.edited.bytes);
        else files.adopt(join(root, change.path), incoming(index));
      }), { keepsCopies: changes.some(({ expected }) => expected) });
    return true;
  } finally {
    discard(incoming(""));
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
