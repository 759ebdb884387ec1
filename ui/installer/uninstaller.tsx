import { useSignal, useSignalEffect } from "@preact/signals";
import type { Problem } from "../../host/base/errors.ts";
import type { Item } from "../../host/release/items.ts";
import type { UninstallResult } from "../../host/release/uninstall.ts";
import { FolderField, useFolderState } from "./folder_field.tsx";
import { CLOSE, Page, ProblemText } from "./frame.tsx";
import { ItemList } from "./item_list.tsx";
import { call, data, despiteRunningCopy } from "./session.ts";

export function Uninstaller() {
  const state = useFolderState();
  const chosen = useSignal<string[]>([]);
  const isWorking = useSignal(false);
  const outcome = useSignal<{ result: UninstallResult } | { problem: Problem }>();
  useSignalEffect(() => {
    const installed = state.value && "result" in state.value ? state.value.result.installed : [];
    const named = data.mode === "uninstall" ? data.chosen : undefined;
    chosen.value = installed.filter((name) => named?.includes(name) ?? true);
  });
  const found = state.value && "result" in state.value ? state.value.result : undefined;

  async function remove(): Promise<void> {
    isWorking.value = true;
    const request = { folder: found!.folder, items: chosen.peek() };
    outcome.value = await despiteRunningCopy((whenRunning) => call("uninstall", { ...request, whenRunning }));
    isWorking.value = false;
  }

  const end = outcome.value;
  if (end && "result" in end) return <Finished {...end.result} folder={found!.folder} />;
  const failure = [end, state.value].find((answer) => answer && "problem" in answer);
  const canRemove = chosen.value.length > 0 && !isWorking.value;
  return (
    <Page
      heading="Select What to Remove"
      actions={[CLOSE, { label: "Uninstall", run: canRemove && remove }]}
      isWorking={isWorking.value}
    >
      {found?.version
        ? <ItemList items={found.installed.map(itemNamed)} chosen={chosen} />
        : found && <p role="status">{data.title} is not installed in this folder.</p>}
      {data.mode === "install" && <FolderField />}
      {failure && "problem" in failure && <ProblemText problem={failure.problem} />}
      <p>Your data is kept, and so is any file that you put in {found?.folder ?? "the folder"}.</p>
    </Page>
  );
}

function Finished({ removed, remaining, hasOtherFiles, folder }: UninstallResult & { folder: string }) {
  return (
    <Page heading="Finished" actions={[CLOSE]}>
      <p role="status">Removed {removed.join(", ")}.</p>
      {remaining.length > 0 && <p>Still installed: {remaining.join(", ")}.</p>}
      {hasOtherFiles && <p>{folder} stays, since it holds other files.</p>}
      <p>Your data is kept in {data.dataFolder}.</p>
    </Page>
  );
}

/** The installed version may have items that this file's has not. */
function itemNamed(name: string): Item {
  const unknown = { version: "", description: "", icon: "", group: null, isDefault: true, screens: [] };
  return data.items.find((item) => item.name === name) ?? { ...unknown, name, isHost: name === data.title };
}
