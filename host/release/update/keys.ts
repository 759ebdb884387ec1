// An app's private key lies in its author's settings. The project holds only the public one.
import { dirname, join } from "node:path";
import { writeFileAtomic } from "../../base/atomic_write.ts";
import { type Problem, UserError } from "../../base/errors.ts";
import { statOrNull } from "../../base/files.ts";
import { readTextFile } from "../../base/text_file.ts";
import { settingsFolder } from "../../base/user_folders.ts";
import type { Registry } from "../../project/registry.ts";

export interface KeyPair {
  /** In base64. */
  publicKey: string;
  privateKey: CryptoKey;
}

export function keyFile(title: string): string {
  return join(settingsFolder(), "keys", `${title}.pem`);
}

/** The key that the project names. A project that names none gets this title's, which is made if need be. */
export async function signingKey({ title, updateKey }: Registry, warnings: Problem[]): Promise<KeyPair> {
  const file = keyFile(title);
  if (!statOrNull(file) && updateKey === null) {
    await createKey(file);
    warnings.push({
      message: `A key to sign the updates of ${title} was made in ${file}`,
      fix: "Back it up, and keep it secret. Without it, no installed copy can be updated.",
    });
  }
  const pair = statOrNull(file) ? await readKey(file) : undefined;
  if (pair && (updateKey === null || updateKey === pair.publicKey)) return pair;
  throw new UserError(
    pair ? `This is not the key of ${title}` : `The key of ${title} is not on this computer`,
    {
      at: { file },
      why: "Installed copies accept only updates that are signed with the key in release_info.update_key.",
      fix: "Put your backup of the key there. If it is lost, delete update_key and hand out a new installer.",
    },
  );
}

async function createKey(file: string): Promise<void> {
  const { privateKey } = await crypto.subtle.generateKey("Ed25519", true, ["sign"]) as CryptoKeyPair;
  const text = new Uint8Array(await crypto.subtle.exportKey("pkcs8", privateKey)).toBase64();
  Deno.mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileAtomic(file, `-----BEGIN PRIVATE KEY-----\n${text}\n-----END PRIVATE KEY-----\n`, { mode: 0o600 });
}

async function readKey(file: string): Promise<KeyPair> {
  const { text } = readTextFile(file);
  try {
    const bytes = Uint8Array.fromBase64(text.replace(/-----[A-Z ]+-----/g, ""));
    const privateKey = await crypto.subtle.importKey("pkcs8", bytes, "Ed25519", true, ["sign"]);
    const { x } = await crypto.subtle.exportKey("jwk", privateKey);
    return { privateKey, publicKey: Uint8Array.fromBase64(x!, { alphabet: "base64url" }).toBase64() };
  } catch {
    throw new UserError("This is not an Ed25519 key", {
      at: { file },
      fix: "Put your backup of the key there.",
    });
  }
}
