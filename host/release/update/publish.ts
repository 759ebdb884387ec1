// The author's side of updates.
import { join } from "node:path";
import { writeFileAtomic } from "../../base/atomic_write.ts";
import { sha256Of } from "../../base/checksum.ts";
import { messageOf, type Problem, UserError } from "../../base/errors.ts";
import { discard, statOrNull } from "../../base/files.ts";
import { type Registry, REGISTRY_FILE } from "../../project/registry.ts";
import { Version } from "../../project/version.ts";
import { RELEASES_FOLDER } from "../source_maps.ts";
import {
  type FeedFile,
  folderLacksNotice,
  isFeedAddress,
  NOTICE_FORMAT,
  noticeName,
  signedNotice,
  type UpdateSource,
  verifiedNotice,
} from "./feed.ts";
import { signingKey } from "./keys.ts";

/** Which Denkit files the app has been released on, by the name of its notice. */
const RUNTIMES_FILE = `${RELEASES_FOLDER}/runtimes.json`;
const PUBLIC_KEY = /^[A-Za-z0-9+/]{43}=$/;

export interface UpdatePlan {
  /** Its `url` is empty where the project names none. */
  source: UpdateSource;
  /** Both are there where the release is to be published. */
  folder?: string;
  privateKey?: CryptoKey;
}

export interface UpdateContent {
  version: string;
  note: string | null;
  archive: Uint8Array[];
  runtime: Uint8Array;
}

/** Checks all that updates need, before anything is built. Undefined for an app that has none. */
export async function planUpdate(
  root: string,
  project: Registry,
  release: { name: string; target: string; denkit: Uint8Array; folder?: string },
  warnings: Problem[],
): Promise<UpdatePlan | undefined> {
  const { updateUrl: url, updateKey } = project;
  const { name, target, denkit, folder } = release;
  if (url === null && folder === undefined) return undefined;
  const at = { file: join(root, REGISTRY_FILE) };
  const fix = "Give the full path of a shared folder, or an address that starts with https://.";
  if (url === null) {
    warnings.push({ message: "Without release_info.update_url, the app looks for no updates", at, fix });
  } else if (!isFeedAddress(url)) {
    throw new UserError(`Other computers cannot find the update_url "${url}"`, { at, fix });
  }
  if (updateKey !== null && !PUBLIC_KEY.test(updateKey)) {
    throw new UserError("release_info.update_key is damaged", {
      at,
      fix: "Delete it, and the release writes it again.",
    });
  }
  if (folder !== undefined) requireWritable(folder);
  const key = folder !== undefined || updateKey === null ? await signingKey(project, warnings) : undefined;
  const source = {
    url: url ?? "",
    publicKey: key?.publicKey ?? updateKey!,
    name,
    target,
    runtimeId: await sha256Of(denkit),
  };
  return { source, folder, privateKey: key?.privateKey };
}

/** Notes the release's runtime, and writes the update if the plan has a folder. Gives its notice's path. */
export async function publishUpdate(
  root: string,
  { source, folder, privateKey }: UpdatePlan,
  { version, note, archive, runtime }: UpdateContent,
  warnings: Problem[],
): Promise<string | undefined> {
  const runtimeIds = recordRuntime(root, source);
  if (folder === undefined || !privateKey) return undefined;
  const { name, target, runtimeId, publicKey } = source;
  const noticeFile = join(folder, noticeName(source));
  const earlier = statOrNull(noticeFile) && await verifiedNotice(Deno.readFileSync(noticeFile), publicKey) ||
    undefined;
  if (earlier && new Version(version).compare(new Version(earlier.version)) <= 0) {
    warnings.push({
      message: `Copies that have ${earlier.version} already will not take ${version}`,
      fix: "Raise the version, as with -t Patch.",
    });
  }
  async function write(ending: string, bytes: Uint8Array): Promise<FeedFile> {
    const sha256 = await sha256Of(bytes);
    const file = { name: `${name}-${sha256.slice(0, 16)}.${ending}`, size: bytes.length, sha256 };
    writeFileAtomic(join(folder!, file.name), bytes);
    return file;
  }
  const needsRuntime = earlier?.runtime ||
    [...runtimeIds, earlier?.runtimeId ?? runtimeId].some((id) => id !== runtimeId);
  const files = {
    archive: await write("archive", await new Blob(archive as Uint8Array<ArrayBuffer>[]).bytes()),
    runtime: needsRuntime ? await write("runtime", runtime) : undefined,
  };
  // Last, so that a copy which looks now finds the old update or the new one.
  const notice = { format: NOTICE_FORMAT, name, target, version, note, runtimeId, ...files };
  const signed = await signedNotice(notice, privateKey);
  writeFileAtomic(noticeFile, signed);
  if (await folderLacksNotice(source, signed)) {
    warnings.push({
      message: `The update is in ${folder}, but the installed copies look in ${source.url}`,
      fix: "Copy its files there, the .update file last.",
    });
  }
  for (const kind of ["archive", "runtime"] as const) {
    if (earlier?.[kind] && earlier[kind].name !== files[kind]?.name) {
      discard(join(folder, earlier[kind].name));
    }
  }
  return noticeFile;
}

function requireWritable(folder: string): void {
  try {
    Deno.mkdirSync(folder, { recursive: true });
    Deno.removeSync(Deno.makeTempFileSync({ dir: folder, prefix: "." }));
  } catch (error) {
    throw new UserError(`The update cannot be written to ${folder}`, {
      why: messageOf(error),
      fix: "Give --publish a folder. For a web address, upload that folder's files afterwards.",
    });
  }
}

function recordRuntime(root: string, source: UpdateSource): string[] {
  const file = join(root, RUNTIMES_FILE);
  let runtimes: Record<string, string[]> = {};
  try {
    if (statOrNull(file)) ({ runtimes = {} } = JSON.parse(Deno.readTextFileSync(file)));
  } catch {
    // Nobody knows what is installed then, so the runtime goes along.
    runtimes[noticeName(source)] = ["unknown"];
  }
  const ids = runtimes[noticeName(source)] = [
    ...new Set([...runtimes[noticeName(source)] ?? [], source.runtimeId]),
  ];
  writeFileAtomic(file, `${JSON.stringify({ version: 1, runtimes }, null, 2)}\n`);
  return ids;
}
