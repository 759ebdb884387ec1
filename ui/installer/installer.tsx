import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Problem } from "../../host/base/errors.ts";
import type { InstallResult } from "../../host/release/install.ts";
import type { FolderState } from "../../host/release/installer_protocol.ts";
import { choose } from "../widgets/confirm.tsx";
import { FolderField, useFolderState } from "./folder_field.tsx";
import { CLOSE, Page, ProblemText } from "./frame.tsx";
import { ItemList, ShortcutTable } from "./item_list.tsx";
import { settleNeeds } from "./needs.ts";
import { call, data, despiteRunningCopy, folder, progress } from "./session.ts";

const page = signal<keyof typeof PAGES>(data.license === null ? "items" : "license");
const hasAgreed = signal(false);
const defaults = data.items.filter((item) => item.isDefault).map((item) => item.name);
const chosen = signal(data.chosen ?? defaults);
/** The last ticks that were ours and not the user's. They follow the folder until the user changes one. */
let suggestion = data.chosen ? undefined : chosen.peek();
/** Items whose shortcuts the user has seen, and so has decided on. */
const offeredShortcuts = new Set<string>();
const [desktop, menu] = [signal<string[]>([]), signal<string[]>([])];
const outcome = signal<{ result: InstallResult } | { problem: Problem } | undefined>(undefined);
const launches = signal(true);

const PAGES = { license: LicensePage, items: ItemsPage, shortcuts: ShortcutsPage, progress: ProgressPage };
const goTo = (name: keyof typeof PAGES) => () => void (page.value = name);

export function Installer() {
  const Current = PAGES[page.value];
  return <Current />;
}

/** Shows the choice of items next, as after an uninstall. */
export function restartInstaller(): void {
  if (page.peek() !== "license") page.value = "items";
}

function LicensePage() {
  return (
    <Page
      heading="License Agreement"
      actions={[CLOSE, { label: "Next", run: hasAgreed.value && goTo("items") }]}
    >
      <pre class="setup-list" tabIndex={0} role="document" aria-label="License">{data.license}</pre>
      <label>
        <input type="checkbox" checked={hasAgreed} onChange={() => hasAgreed.value = !hasAgreed.value} />
        I agree to these terms
      </label>
    </Page>
  );
}

function followFolder({ suggested = defaults }: FolderState): void {
  if (chosen.peek() === suggestion) chosen.value = suggestion = suggested;
}

function agreesToDowngrade({ version }: FolderState): Promise<boolean> {
  const message = `Version ${version} is installed, and this is the older ${data.version}. ` +
    "Data that the newer one has saved may not open in it.";
  return choose({ title: data.title, message, dismissed: false }, [["Cancel", false], ["Downgrade", true]]);
}

function ItemsPage() {
  const state = useFolderState().value;
  const found = state && "result" in state ? state.result : undefined;
  const installed = found?.installed.filter((name) => data.items.some((item) => item.name === name)) ?? [];
  useLayoutEffect(() => found && followFolder(found), [found]);

  async function next(): Promise<void> {
    // Asked afresh, since the answer for the last key typed may still be on its way.
    const now = await call("inspectFolder", folder.peek());
    if ("problem" in now) return;
    followFolder(now.result);
    if (now.result.isDowngrade && !await agreesToDowngrade(now.result)) return;
    const items = await settleNeeds([...new Set([...chosen.peek(), ...now.result.installed])]);
    if (!items) return;
    [chosen.value, folder.value, page.value] = [items, now.result.folder, "shortcuts"];
    const fresh = items.filter((name) => !now.result.installed.includes(name) && !offeredShortcuts.has(name));
    menu.value = [...menu.peek(), ...fresh];
    for (const name of fresh) offeredShortcuts.add(name);
  }
  const back = data.license === null ? [] : [{ label: "Back", run: goTo("license") }];
  const canGoOn = found !== undefined && chosen.value.length + installed.length > 0;
  return (
    <Page heading="Select Installables" actions={[CLOSE, ...back, { label: "Next", run: canGoOn && next }]}>
      {data.note && <p class="setup-note">{data.note}</p>}
      <ItemList items={data.items} chosen={chosen} fixed={installed} />
      <FolderField />
      {state && "problem" in state && <ProblemText problem={state.problem} />}
      {found?.version && <p role="status">Version {found.version} is installed here. Your data is kept.</p>}
    </Page>
  );
}

function ShortcutsPage() {
  const actions = [CLOSE, { label: "Back", run: goTo("items") }, { label: "Install", run: install }];
  return (
    <Page heading="Select Shortcuts" actions={actions}>
      <ShortcutTable
        items={data.items.filter(({ name }) => chosen.value.includes(name))}
        places={{ "Desktop": desktop, "Applications menu": menu }}
      />
    </Page>
  );
}

async function install(): Promise<void> {
  [outcome.value, progress.value, page.value] = [undefined, undefined, "progress"];
  const request = { folder: folder.peek(), items: chosen.peek(), desktop: desktop.peek(), menu: menu.peek() };
  outcome.value = await despiteRunningCopy((whenRunning) => call("install", { ...request, whenRunning }));
}

function ProgressPage() {
  const end = outcome.value;
  if (!end) {
    const { share = 0, file = "", writtenBytes = 0, totalBytes = 0 } = progress.value ?? {};
    const megabytes = (bytes: number) => (bytes / 1e6).toFixed(1);
    const amount = totalBytes > 0 ? ` · ${megabytes(writtenBytes)} of ${megabytes(totalBytes)} MB` : "";
    return (
      <Page heading="Installing" actions={[{ label: "Close" }]} isWorking>
        <progress value={share} aria-label="Progress" />
        <p>{Math.round(share * 100)}% · {totalBytes > 0 ? "Writing" : "Checking"} {file}{amount}</p>
      </Page>
    );
  }
  if ("problem" in end) {
    const actions = [CLOSE, { label: "Back", run: goTo("items") }, { label: "Try again", run: install }];
    return (
      <Page heading="Not Installed" actions={actions}>
        <ProblemText problem={end.problem} />
      </Page>
    );
  }
  const { isChanged, warnings, folder } = end.result;
  return (
    <Page heading="Finished" actions={[{ label: "Close", run: () => call("close", launches.peek()) }]}>
      <progress value={1} aria-label="Progress" />
      <p role="status">
        {data.title} {data.version} is {isChanged ? "installed" : "already up to date"} in {folder}.
      </p>
      {warnings.map((warning) => <ProblemText key={warning.message} problem={warning} />)}
      <label>
        <input type="checkbox" checked={launches} onChange={() => launches.value = !launches.value} />
        Launch {data.title}
      </label>
    </Page>
  );
}
