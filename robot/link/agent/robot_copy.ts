// The robot's side of a sync.
import { join } from "node:path";
import { flush } from "../../../host/base/atomic_write.ts";
import { sha256Of } from "../../../host/base/checksum.ts";
import { UserError } from "../../../host/base/errors.ts";
import { discard, linkOrCopy, lstatOrNull } from "../../../host/base/files.ts";
import { decodeText } from "../../../host/base/text_file.ts";
import { PIECE_BYTES, type ProjectPlace } from "../protocol.ts";
import { ignoreRule } from "../sync/ignore_rules.ts";
import { isYaml, MOST_YAML_BYTES, pathInside, readPiece } from "../sync/paths.ts";
import { digestOf, hashIn, modeOf, scanFolder, versionOf, withChanges } from "../sync/scan.ts";
import type {
  Commit,
  FileChange,
  ManifestChanges,
  Survey,
  SurveyRequest,
  YamlVersions,
} from "../sync/types.ts";
import {
  lockForSync,
  putInPlace,
  readSyncedState,
  readyFile,
  type SyncedState,
  syncFolder,
} from "./synced_state.ts";

const HASH = /^[\da-f]{64}$/;

export class RobotCopy {
  #project: SyncedState["project"];
  #incoming: string;

  constructor(readonly root: string, { uuid, name }: ProjectPlace) {
    this.#project = { uuid, name };
    this.#incoming = syncFolder(root, "incoming");
  }

  async survey({ ignorePatterns, laptopId, knownDigests }: SurveyRequest): Promise<Survey> {
    using _lock = lstatOrNull(syncFolder(this.root)) && lockForSync(this.root);
    const state = readSyncedState(this.root);
    const synced = new Map(state.files);
    const { files } = await scanFolder(this.root, ignoreRule(ignorePatterns));
    const changed: ManifestChanges = new Map(
      [...files].filter(([path, version]) => synced.get(path) !== version),
    );
    for (const path of synced.keys()) if (!files.has(path)) changed.set(path, null);
    const syncedDigest = await digestOf(synced);
    const incoming = lstatOrNull(this.#incoming) ? [...Deno.readDirSync(this.#incoming)] : [];
    return {
      syncedDigest,
      synced: knownDigests.includes(syncedDigest) ? null : synced,
      changed,
      measuredFiles: new Map(
        state.measurements.map(([path, all]) => [path, all.every(({ seenBy }) => seenBy.includes(laptopId))]),
      ),
      stagedHashes: incoming.map(({ name }) => name).filter((name) => HASH.test(name)),
      isClaimed: JSON.stringify(state.project) === JSON.stringify(this.#project),
    };
  }

  readYaml(paths: string[]): Map<string, YamlVersions<Uint8Array>> {
    const state = readSyncedState(this.root);
    const [texts, measurements] = [new Map(state.texts), new Map(state.measurements)];
    return new Map(paths.map((path) => {
      const now = yamlBytes(pathInside(this.root, path));
      return [path, { synced: texts.get(path) ?? null, now, measurements: measurements.get(path) ?? [] }];
    }));
  }

  read(path: string, offset: number): Uint8Array {
    return readPiece(pathInside(this.root, path), offset, PIECE_BYTES);
  }

  stage(hash: string, bytes: Uint8Array, { isFirst, isLast }: { isFirst: boolean; isLast: boolean }): void {
    const staged = this.#stagedPath(hash);
    const partial = `${staged}.${Deno.pid}`;
    Deno.mkdirSync(this.#incoming, { recursive: true });
    Deno.writeFileSync(partial, bytes, { append: !isFirst });
    if (isLast) Deno.renameSync(partial, staged);
  }

  /** Everything that can fail comes before the journal. After it there is only renaming. */
  async commit(commit: Commit): Promise<boolean> {
    const { root } = this;
    const { changes } = commit;
    using _lock = lockForSync(root);
    const old = readSyncedState(root);
    if (await digestOf(new Map(old.files)) !== commit.syncedDigest) return false;
    this.#checkWayIsFree(changes);
    if (!await this.#makeReady(changes)) return false;
    const state = await this.#stateAfter(old, commit);
    if (!state) return false;
    for (const { path, expected } of changes) {
      if (await versionOf(pathInside(root, path)) !== expected) return false;
    }
    putInPlace(root, changes.map((change, index) => ({ ...change, ready: readyFile(root, index) })), state);
    if (changes.length > 0) discard(this.#incoming);
    return true;
  }

  #stagedPath(hash: string): string {
    if (!HASH.test(hash)) throw new UserError(`${JSON.stringify(hash)} is not a hash`);
    return join(this.#incoming, hash);
  }

  #checkWayIsFree(changes: FileChange[]): void {
    const isIgnored = ignoreRule([]);
    const removed = new Set(changes.filter(({ version }) => version === null).map(({ path }) => path));
    const survivorIn = (path: string): string | undefined => {
      if (!lstatOrNull(join(this.root, path))!.isDirectory) return removed.has(path) ? undefined : path;
      return [...Deno.readDirSync(join(this.root, path))].map(({ name }) => survivorIn(`${path}/${name}`))
        .find(Boolean);
    };
    for (const { path, version } of changes) {
      const target = pathInside(this.root, path);
      if (isIgnored(path)) throw new UserError(`${JSON.stringify(path)} is never synced`);
      if (version === null) continue;
      const above = path.split("/").map((_, end, names) => names.slice(0, end).join("/")).slice(1);
      const obstacle = lstatOrNull(target)?.isDirectory
        ? survivorIn(path)
        : above.find((each) =>
          !removed.has(each) && lstatOrNull(join(this.root, each))?.isDirectory === false
        );
      if (obstacle === undefined) continue;
      throw new UserError(`The robot's ${obstacle} is in the way of ${path}`, {
        fix: "Move it away in `raccoon shell`, or rename the laptop's.",
      });
    }
  }

  /** Gives each change a file of its own, checked and on the disk. */
  async #makeReady(changes: FileChange[]): Promise<boolean> {
    discard(syncFolder(this.root, "ready"));
    Deno.mkdirSync(syncFolder(this.root, "ready"), { recursive: true });
    const linked = new Set<string>();
    let isComplete = true;
    for (const [index, { version }] of changes.entries()) {
      if (version === null) continue;
      const [staged, ready] = [
        this.#stagedPath(hashIn(version)),
        readyFile(this.root, index),
      ];
      if (!linked.has(staged) && hashIn(await versionOf(staged) ?? "") !== hashIn(version)) {
        discard(staged);
        isComplete = false;
        continue;
      }
      if (linked.has(staged)) Deno.copyFileSync(staged, ready);
      else linkOrCopy(staged, ready);
      linked.add(staged);
      Deno.chmodSync(ready, modeOf(version));
      flush(ready);
    }
    return isComplete;
  }

  /** Null if a YAML file that is to count as synced has changed again. */
  async #stateAfter(old: SyncedState, commit: Commit): Promise<SyncedState | null> {
    const files = withChanges(new Map(old.files), commit.agreed);
    const texts = new Map(old.texts.filter(([path]) => !commit.agreed.has(path)));
    for (const [path, version] of commit.agreed) {
      if (version === null || !isYaml(path)) continue;
      const index = commit.changes.findIndex((change) => change.path === path);
      const bytes = yamlBytes(
        index < 0 ? pathInside(this.root, path) : readyFile(this.root, index),
      );
      if (!bytes) continue;
      if (await sha256Of(bytes) !== hashIn(version)) return null;
      texts.set(path, decodeText(bytes).text);
    }
    const measurements = [...new Map([...old.measurements, ...commit.measurements])]
      .filter(([path, all]) => all.length > 0 && files.has(path));
    return { project: this.#project, files: [...files], texts: [...texts], measurements };
  }
}

function yamlBytes(path: string): Uint8Array | null {
  const info = lstatOrNull(path);
  return info?.isFile && info.size <= MOST_YAML_BYTES ? Deno.readFileSync(path) : null;
}
