// `.VIS/update` in an install folder:
//   ready/      the installer of a fetched update. It gets this name only when it is whole
//   previous/   the program that an update replaced, until the new one has started
//   state.json
import { join } from "node:path";
import { writeFileAtomic } from "../../base/atomic_write.ts";
import { UserError } from "../../base/errors.ts";
import { readJson } from "../../base/files.ts";
import type { UpdateOffer } from "../../desktop/protocol.ts";

export const UPDATE_FOLDER = ".VIS/update";

export interface UpdateState {
  /** An installed version that has not yet started, and how often it has been tried. */
  trial?: { version: string; starts: number };
  /** A version that did not install or start, and how often. */
  failed?: { version: string; count: number; isTold?: boolean };
}

export class UpdateFolder {
  readonly path: string;

  constructor(installFolder: string) {
    this.path = join(installFolder, UPDATE_FOLDER);
  }

  part(name: "incoming" | "ready" | "previous", ...file: string[]): string {
    return join(this.path, name, ...file);
  }

  get ready(): UpdateOffer | undefined {
    return readJson(this.part("ready", "offer.json"));
  }

  get state(): UpdateState {
    return readJson(join(this.path, "state.json")) ?? {};
  }

  changeState(change: UpdateState): void {
    writeFileAtomic(join(this.path, "state.json"), JSON.stringify({ version: 1, ...this.state, ...change }));
  }

  /** Keeps out the other programs that update this copy. A launch must not wait for them. */
  async lock({ waits = false } = {}): Promise<Disposable> {
    Deno.mkdirSync(this.path, { recursive: true });
    const file = Deno.openSync(join(this.path, "lock"), { create: true, write: true });
    if (waits) await file.lock(true);
    if (waits || file.tryLockSync(true)) return file;
    file.close();
    throw new UserError("Another program is updating the app", { fix: "Wait until it has finished." });
  }
}
