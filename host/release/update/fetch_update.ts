// Makes an installer of the feed's update, which then waits in the install folder.
import { writeFileAtomic } from "../../base/atomic_write.ts";
import { UserError } from "../../base/errors.ts";
import { discard } from "../../base/files.ts";
import type { UpdateOffer } from "../../desktop/protocol.ts";
import { Version } from "../../project/version.ts";
import { checkedProgram } from "../download.ts";
import { currentLog } from "../install_folder.ts";
import { programName } from "../launchers.ts";
import { ProgramMaker, writePlanned } from "../program_files.ts";
import type { Released } from "../released.ts";
import { readFeedFile, readNotice, refused } from "./feed.ts";
import { UpdateFolder } from "./update_folder.ts";

/** After so many failures, a version is fetched again only when the user asks for it. */
export const MAX_FAILURES = 2;

export function installerName({ system }: Released): string {
  return programName("Installer", system);
}

export function isNewer(version: string, { registry }: Released): boolean {
  return new Version(version).compare(new Version(registry.version)) > 0;
}

/** The update that is now ready, or undefined where the app is up to date. Any other outcome throws. */
export async function fetchUpdate(
  released: Released,
  { isAsked }: { isAsked: boolean },
): Promise<UpdateOffer | undefined> {
  const { update: source, folder, registry: { title, version: installed } } = released;
  if (!source) {
    throw new UserError(`${title} does not look for updates`, {
      fix: "Get a new installer from its author.",
    });
  }
  if (currentLog(folder)?.app_name !== title) {
    throw new UserError(`This copy of ${title} is not an installed one`, { fix: "Run its installer first." });
  }
  const notice = await readNotice(source);
  if (!notice || notice.version === installed) return undefined;
  const { version, note } = notice;
  if (!isNewer(version, released)) {
    throw refused(source.url, `It is version ${version}, and ${installed} is installed.`);
  }
  const updates = new UpdateFolder(folder);
  const { failed } = updates.state;
  if (!isAsked && failed?.version === version && failed.count >= MAX_FAILURES) return undefined;
  const offer = { version, note, id: notice.archive.sha256 + notice.runtimeId };
  using _lock = await updates.lock({ waits: true });
  if (updates.ready?.id === offer.id) return offer;

  const archive = await readFeedFile(source.url, notice.archive);
  const isSigned = released.program !== released.archiveFile;
  if (notice.runtimeId !== source.runtimeId && !notice.runtime) {
    throw refused(source.url, "It needs another Denkit, and does not bring it.", "Get the new installer.");
  }
  let bytes = notice.runtimeId === source.runtimeId
    ? checkedProgram(released).runtime.bytes
    : await readFeedFile(source.url, notice.runtime!);
  if (released.system === "windows" && notice.runtimeId === source.runtimeId) {
    const { stampWindowsProgram } = await import("../windows_program.ts");
    bytes = stampWindowsProgram(bytes, { ...released.registry, version });
  }
  discard(updates.part("incoming"));
  try {
    for (
      const file of new ProgramMaker({ bytes, isSigned }, [archive]).files(
        installerName(released),
        "installer",
      )
    ) {
      await writePlanned(updates.part("incoming", file.path), file, { durable: true });
    }
    writeFileAtomic(updates.part("incoming", "offer.json"), JSON.stringify(offer));
    discard(updates.part("ready"));
    Deno.renameSync(updates.part("incoming"), updates.part("ready"));
  } finally {
    discard(updates.part("incoming"));
  }
  return offer;
}
