import { type Signal, useSignal, useSignalEffect } from "@preact/signals";
import type { FolderState, Outcome } from "../../host/release/installer_protocol.ts";
import { openFolderDialog } from "../desktop/file_dialog.tsx";
import { call, data, folder } from "./session.ts";

/** What the typed folder holds. It follows the typing. */
export function useFolderState(): Signal<Outcome<FolderState> | undefined> {
  const state = useSignal<Outcome<FolderState>>();
  useSignalEffect(() => {
    const typed = folder.value;
    call("inspectFolder", typed).then((found) => typed === folder.peek() && (state.value = found));
  });
  return state;
}

export function FolderField() {
  return (
    <div class="setup-folder">
      <label>
        Folder
        <input
          value={folder}
          spellcheck={false}
          onInput={(event) => folder.value = event.currentTarget.value}
        />
      </label>
      <button type="button" onClick={browse}>Browse…</button>
    </div>
  );
}

async function browse(): Promise<void> {
  const picked = await openFolderDialog({ folder: folder.peek().replace(/(?<=.)[\\/][^\\/]*$/, "") });
  if (picked === null) return;
  const isOwn = picked.split(/[\\/]/).at(-1) === data.title;
  folder.value = isOwn ? picked : (await call("inspectPath", picked, data.title)).path;
}
