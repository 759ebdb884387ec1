import { saveFileDialog } from "./file_dialog.tsx";
import { host } from "./host.ts";
import type { MenuEntry } from "./host_menu.ts";
import { focusContent } from "./input.ts";
import { showMessage } from "./message_box.tsx";
import { moveTab } from "./navigation.ts";
import type { Root } from "./root.ts";
import { activeDocsUrl, openActiveScreenDocs, showBanner } from "./services.ts";
import { callHost, desktop } from "./state.ts";
import type { Tab } from "./tab.ts";
import { updateEntries } from "./updates.ts";

const SEPARATOR = { separator: true };
const RESIZE_STEP_PX = 40;
const REFRESH_KEYS = ["Ctrl+R", "Ctrl+Shift+R", "Ctrl+F5", "Shift+F5"];
const THEMES = [["Follow the system", "system"], ["Light", "light"], ["Dark", "dark"]] as const;

const enabledIf = (condition: unknown) => condition ? "normal" as const : "disabled" as const;

/** All of a window's menus: App, the author's, and last Help, which may be the author's too. */
export function menusOf(root: Root): MenuEntry[] {
  const { entries } = root.menubar;
  const own = entries.find(({ label }) => label === "Help");
  const help = own?.items ? { ...own, items: [...own.items, ...supportEntries()] } : own ?? helpMenu(root);
  return [appMenu(root), ...entries.filter((menu) => menu !== own), help];
}

/** Every shortcut of a window. The author's come first, and so win. */
export function shortcutsOf(root: Root): MenuEntry[] {
  const aliases = [
    { shortcut: "Ctrl+PageDown", command: () => stepTab(root, 1) },
    { shortcut: "Ctrl+PageUp", command: () => stepTab(root, -1) },
    ...REFRESH_KEYS.map((shortcut) => ({ shortcut, command: () => root.shown.tab.peek()?.refresh() })),
    { shortcut: "Ctrl+F4", command: () => root.shown.tab.peek()?.close() },
  ];
  return [...root.menubar.entries, appMenu(root), helpMenu(root), ...aliases];
}

export function tabMenu(tab: Tab): MenuEntry[] {
  const [first] = desktop.roots.peek().filter((root) => !root.standalone);
  const toWindow = first === tab.root
    ? { label: "Open in new window", command: () => tab.popOut() }
    : { label: "Move to main window", command: () => moveTab(tab, first) };
  const state = enabledIf(tab.manager.tabs.length > 1);
  const moves = [
    { ...toWindow, shortcut: "Ctrl+Shift+N" },
    { label: "Split right", shortcut: "Ctrl+\\", state, command: () => tab.split("right") },
    { label: "Split down", shortcut: "Ctrl+Shift+\\", state, command: () => tab.split("down") },
  ];
  return [
    ...tab.root.standalone ? [] : moves,
    { label: "Force refresh", shortcut: "F5", command: () => tab.refresh() },
    SEPARATOR,
    { label: "Close", shortcut: "Ctrl+W", command: () => tab.close() },
  ];
}

function appMenu(root: Root): MenuEntry {
  const tab = root.shown.tab.value;
  const screens = host.project.screens.map(({ name }) => ({ label: name, command: () => host.open(name) }));
  const themes = THEMES.map(([label, theme]) => ({
    label,
    checked: host.theme === theme,
    command: () => host.theme = theme,
  }));
  const atLogin = desktop.startsAtLogin.value;
  const toggleLogin = () => atLogin ? host.unregisterStartup() : host.registerStartup();
  return {
    label: "App",
    items: [
      { label: "Open", items: screens, state: enabledIf(screens.length > 0) },
      { label: "Tab", items: tab ? tabMenu(tab) : [], state: enabledIf(tab) },
      { label: "Arrange", items: tab ? arrangeMenu(tab) : [], state: enabledIf(tab && !root.standalone) },
      SEPARATOR,
      { label: "Print…", shortcut: "Ctrl+P", state: enabledIf(tab), command: () => tab?.print() },
      { label: "Print to PDF…", state: enabledIf(tab), command: () => tab?.savePdf() },
      SEPARATOR,
      { label: "Theme", items: themes },
      ...atLogin === undefined ? [] : [{ label: "Start at login", checked: atLogin, command: toggleLogin }],
      SEPARATOR,
      { label: "Close Window", shortcut: "Ctrl+Shift+W", command: () => root.unload() },
      { label: "Quit", shortcut: "Ctrl+Q", command: () => host.quit() },
    ],
  };
}

function arrangeMenu(tab: Tab): MenuEntry[] {
  const { root, manager: pane } = tab;
  const shift = (step: number) => {
    const index = pane.tabs.indexOf(tab) + step;
    if (index >= 0 && index < pane.tabs.length) root.dock.move(tab, { pane, index });
  };
  const paneAt = (step: number) =>
    neighbour(host.tabManagers.filter((each) => !each.root.standalone), pane, step);
  const focusPane = (step: number) => focusTab(paneAt(step).activeTab);
  const moveToNextPane = () => {
    const next = paneAt(1);
    if (next !== pane) moveTab(tab, next.root, { pane: next });
  };
  return [
    { label: "Next tab", shortcut: "Ctrl+Tab", command: () => stepTab(root, 1) },
    { label: "Previous tab", shortcut: "Ctrl+Shift+Tab", command: () => stepTab(root, -1) },
    { label: "Move tab later", shortcut: "Ctrl+Shift+PageDown", command: () => shift(1) },
    { label: "Move tab earlier", shortcut: "Ctrl+Shift+PageUp", command: () => shift(-1) },
    SEPARATOR,
    { label: "Next pane", shortcut: "F6", command: () => focusPane(1) },
    { label: "Previous pane", shortcut: "Shift+F6", command: () => focusPane(-1) },
    { label: "Move tab to next pane", shortcut: "Ctrl+F6", command: moveToNextPane },
    { label: "Grow pane", shortcut: "F8", command: () => root.dock.resize(pane, RESIZE_STEP_PX) },
    { label: "Shrink pane", shortcut: "Shift+F8", command: () => root.dock.resize(pane, -RESIZE_STEP_PX) },
  ];
}

function helpMenu(root: Root): MenuEntry {
  const { title, version, company } = host.project;
  return {
    label: "Help",
    items: [
      {
        label: "Documentation",
        shortcut: "F1",
        state: enabledIf(activeDocsUrl()),
        command: openActiveScreenDocs,
      },
      {
        label: "Keyboard shortcuts",
        command: () => showMessage("Keyboard shortcuts", <Shortcuts root={root} />),
      },
      ...supportEntries(),
      {
        label: `About ${title}`,
        command: () => showMessage(`About ${title}`, `${title} ${version}\n${company ?? ""}`),
      },
    ],
  };
}

/** These are in the author's own Help menu too. */
function supportEntries(): MenuEntry[] {
  async function saveLog(): Promise<void> {
    const path = await saveFileDialog({ title: "Save the log", name: `${host.project.title}.log` });
    if (path) showBanner(`The log is in ${await callHost("saveLog", path)}`, { level: "info" });
  }
  return [...updateEntries(), ...desktop.isProject ? [] : [{ label: "Save the log…", command: saveLog }]];
}

function Shortcuts({ root }: { root: Root }) {
  const flat = (entries: MenuEntry[]): MenuEntry[] =>
    entries.flatMap((entry) => entry.items ? flat(entry.items) : entry);
  const rows = [
    { label: "Menu bar", shortcut: "F10" },
    ...flat(menusOf(root)).filter((entry) => entry.shortcut),
  ];
  return (
    <table>
      <tbody>
        {rows.map(({ label, shortcut }, index) => (
          <tr key={index}>
            <td>{label}</td>
            <td>{shortcut}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function stepTab({ tabManager: pane }: Root, step: number): void {
  if (pane?.activeTab) focusTab(neighbour(pane.tabs, pane.activeTab, step));
}

function focusTab(tab: Tab | undefined): void {
  tab?.focus();
  if (tab) focusContent(tab.root);
}

function neighbour<Item>(items: Item[], item: Item, step: number): Item {
  return items.at((items.indexOf(item) + step) % items.length)!;
}
