// A feed is a folder, shared or on the web. For each app and platform it has a notice of two lines, JSON and
// its Ed25519 signature, which names the update's files by size and hash.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { sha256Of } from "../../base/checksum.ts";
import { messageOf, UserError } from "../../base/errors.ts";
import { within } from "../../base/time.ts";

export const NOTICE_FORMAT = 1;
const MAX_NOTICE_BYTES = 2 ** 20;
const SILENCE_LIMIT_MS = 15_000;
const WEB_ADDRESS = /^https?:\/\//i;

/** What a release knows of its updates. */
export interface UpdateSource {
  url: string;
  /** In base64. */
  publicKey: string;
  /** The title, with the suffix of `-f`. */
  name: string;
  target: string;
  /** Tells the Denkit file that the release is built on from any other. */
  runtimeId: string;
}

export interface FeedFile {
  name: string;
  size: number;
  sha256: string;
}

export interface UpdateNotice extends Pick<UpdateSource, "name" | "target" | "runtimeId"> {
  format: number;
  version: string;
  note: string | null;
  archive: FeedFile;
  /** Only where some copies of the app are built on another. */
  runtime?: FeedFile;
}

export function noticeName({ name, target }: Pick<UpdateSource, "name" | "target">): string {
  return `${name}-${target}.update`;
}

/** Whether the text means the same place on every computer. */
export function isFeedAddress(url: string): boolean {
  return /^(https?|file):\/\//i.test(url) ? URL.canParse(url) : /^(\/|\\\\|[a-z]:[\\/])/i.test(url);
}

export async function signedNotice(notice: UpdateNotice, privateKey: CryptoKey): Promise<string> {
  const text = JSON.stringify(notice);
  const signature = await crypto.subtle.sign("Ed25519", privateKey, new TextEncoder().encode(text));
  return `${text}\n${new Uint8Array(signature).toHex()}\n`;
}

/** The notice in these bytes, if this key has signed it. */
export async function verifiedNotice(
  bytes: Uint8Array,
  publicKey: string,
): Promise<UpdateNotice | undefined> {
  // A transfer as text may have changed the line ends.
  const [, text, signature] = /^([^\r\n]+)\r?\n([0-9a-f]{128})\r?\n$/.exec(new TextDecoder().decode(bytes)) ??
    [];
  if (!text) return undefined;
  const key = await crypto.subtle.importKey("raw", Uint8Array.fromBase64(publicKey), "Ed25519", false, [
    "verify",
  ]);
  const isSigned = await crypto.subtle.verify(
    "Ed25519",
    key,
    Uint8Array.fromHex(signature),
    new TextEncoder().encode(text),
  );
  return isSigned ? JSON.parse(text) : undefined;
}

/** The feed's notice for this app, or undefined where the feed is a folder with nothing in it yet. */
export async function readNotice(source: UpdateSource): Promise<UpdateNotice | undefined> {
  const { url, publicKey, name, target } = source;
  const bytes = await readFromFeed(url, noticeName(source), MAX_NOTICE_BYTES);
  if (!bytes) {
    const isEmpty = !WEB_ADDRESS.test(url) &&
      await Array.fromAsync(Deno.readDir(folderOf(url))).then((all) => all.length === 0, () => false);
    if (isEmpty) return undefined;
    throw new UserError(`${url} holds no update for ${name}`, {
      why: `There is no ${noticeName(source)} there.`,
    });
  }
  const notice = await verifiedNotice(bytes, publicKey);
  if (!notice) throw refused(url, `It is altered, or not signed with the key of ${name}.`);
  if (notice.format !== NOTICE_FORMAT) throw refused(url, "It is in a newer form.", "Get the new installer.");
  if (notice.name === name && notice.target === target) return notice;
  throw refused(url, `It is for ${notice.name} on ${notice.target}.`);
}

export async function readFeedFile(url: string, { name, size, sha256 }: FeedFile): Promise<Uint8Array> {
  const bytes = await readFromFeed(url, name, size);
  if (bytes && await sha256Of(bytes) === sha256) return bytes;
  throw refused(url, `Its file ${name} is ${bytes ? "incomplete or altered" : "missing"}.`);
}

/** Whether the feed is a folder that this computer reaches, and its notice is not this one. */
export async function folderLacksNotice(source: UpdateSource, notice: string): Promise<boolean> {
  if (source.url === "" || WEB_ADDRESS.test(source.url)) return false;
  return await readFromFeed(source.url, noticeName(source), MAX_NOTICE_BYTES).then(
    (bytes) => new TextDecoder().decode(bytes) !== notice,
    () => false,
  );
}

export function refused(url: string, why: string, fix = "Tell the app's author."): UserError {
  return new UserError(`The update in ${url} is refused`, { why, fix });
}

/** Undefined where there is no such file. It stops reading soon after `maxBytes`. */
async function readFromFeed(url: string, name: string, maxBytes: number): Promise<Uint8Array | undefined> {
  const done = new AbortController();
  async function inTime<Value>(step: Promise<Value>): Promise<Value> {
    const answer = await within(SILENCE_LIMIT_MS, step.then((value) => ({ value })));
    if (answer) return answer.value;
    throw new Error(`It was silent for ${SILENCE_LIMIT_MS / 1000} s.`);
  }
  try {
    const reader = (await inTime(openInFeed(url, name, done.signal)))?.getReader();
    if (!reader) return undefined;
    done.signal.onabort = () => reader.cancel().catch(() => {});
    const chunks = [];
    for (let size = 0; size <= maxBytes;) {
      const { value } = await inTime(reader.read());
      if (!value) break;
      chunks.push(value);
      size += value.length;
    }
    return await new Blob(chunks).bytes();
  } catch (error) {
    throw new UserError(`The updates in ${url} cannot be reached`, {
      why: messageOf(error),
      fix: "Try again later.",
    });
  } finally {
    done.abort();
  }
}

async function openInFeed(url: string, name: string, signal: AbortSignal) {
  if (!WEB_ADDRESS.test(url)) {
    const folder = folderOf(url);
    await Deno.stat(folder);
    return await Deno.open(join(folder, name)).then((file) => file.readable, (error) => {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    });
  }
  const address = new URL(url);
  address.pathname = `${address.pathname.replace(/\/$/, "")}/${encodeURIComponent(name)}`;
  const response = await fetch(address, { signal, headers: { "cache-control": "no-cache" } });
  if (response.ok) return response.body;
  if (response.status !== 404) throw new Error(`It answered ${response.status} ${response.statusText}.`);
}

function folderOf(url: string): string {
  return /^file:/i.test(url) ? fileURLToPath(url) : url;
}
