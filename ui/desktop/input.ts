// Keys, clicks and drops that belong to the window and not to a screen.
import { revealWrongFields } from "../widgets/fields.ts";
import { silenceBrowserKeys } from "./browser_keys.ts";
import { shortcutsOf, tabMenu } from "./built_in_menus.tsx";
import { commandFor } from "./host_menu.ts";
import { findIn, focusedIn, hasFocus } from "./own_document.ts";
import type { Root } from "./root.ts";
import { leadsOutside, openOutside } from "./services.ts";
import { desktop } from "./state.ts";
import type { Tab } from "./tab.ts";

const RIGHT_BUTTON = 2;

export function listenToUser(root: Root, signal: AbortSignal): void {
  const { view } = root;
  const markActive = () => void (desktop.activeRoot.value = root);
  const markFocus = () => view.document.documentElement.toggleAttribute("data-blurred", !hasFocus(view));
  for (const name of ["focus", "blur"]) view.addEventListener(name, markFocus, { signal });
  view.addEventListener("focus", markActive, { signal });
  for (const name of ["pointerdown", "keydown"]) {
    view.addEventListener(name, markActive, { signal, capture: true });
  }
  view.addEventListener("keydown", (event) => onTabKey(root, event), { signal, capture: true });
  view.addEventListener("keydown", (event) => onShortcut(root, event), { signal });
  view.addEventListener("contextmenu", (event) => onContextMenu(root, event), { signal });
  for (const name of ["click", "auxclick"] as const) view.addEventListener(name, onLinkClick, { signal });
  silenceBrowserKeys(view, signal);
  revealWrongFields(view, signal);
  // Left alone, each of these would put another page in the app's place.
  view.addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    if (form.getAttribute("method") !== "dialog") event.preventDefault();
  }, { signal });
  for (const name of ["dragover", "drop"] as const) {
    view.addEventListener(name, (event) => {
      const isFileInput = (event.target as Element).matches?.("input[type=file]");
      if (event.dataTransfer?.types.includes("Files") && !isFileInput) event.preventDefault();
    }, { signal });
  }
}

/** Gives the keyboard to the active screen, unless it has it. */
export function focusContent(root: Root): void {
  const { element, lastFocused } = root.shown.tab.peek() ?? {};
  const places = [lastFocused, ...["[autofocus]", ".vis-screen"].map((each) => element?.querySelector(each))];
  for (const place of places) {
    if (element?.contains(focusedIn(root.view))) return;
    (place as HTMLElement | undefined)?.focus({ preventScroll: true });
  }
}

function onShortcut(root: Root, event: KeyboardEvent): void {
  if (event.defaultPrevented) return;
  // A key that types a character belongs to the field, whatever a menu says.
  const isTyping = event.key?.length === 1 && !event.ctrlKey && !event.metaKey && !event.altKey;
  if (isTyping && isEditable(event.target as Element)) return;
  const command = event.key === "F10" && !event.shiftKey
    ? () => findIn(root.view, ".vis-menubar > * > [role=menuitem]")?.focus()
    : commandFor(shortcutsOf(root), event);
  if (!command) return;
  // Even under a dialog, or the browser would close or reload the window.
  event.preventDefault();
  if (!findIn(root.view, ":modal")) command();
}

function onTabKey(root: Root, event: KeyboardEvent): void {
  const header = event.target as Element;
  const tab = header.role === "tab" ? tabOf(header) : undefined;
  const wantsMenu = event.key === "ContextMenu" || (event.key === "F10" && event.shiftKey);
  if (!tab || !(wantsMenu || event.key === "Delete" || event.key === "Backspace")) return;
  // dockview would close the tab without asking its screen.
  event.preventDefault();
  event.stopPropagation();
  const { left, bottom } = header.getBoundingClientRect();
  if (wantsMenu) root.shown.contextMenu.value = { entries: tabMenu(tab), x: left, y: bottom };
  else if (event.key === "Delete") tab.close().then((isClosed) => isClosed && focusContent(root));
}

function onContextMenu(root: Root, event: MouseEvent): void {
  const target = event.target as Element;
  const tab = tabOf(target.closest(".dv-tab"));
  if (tab) root.shown.contextMenu.value = { entries: tabMenu(tab), x: event.clientX, y: event.clientY };
  // The browser's menu is of use only for text. Shift brings it anywhere, for Inspect.
  const isForText = isEditable(target) || root.view.getSelection()?.isCollapsed === false;
  if (tab || !(isForText || event.shiftKey)) event.preventDefault();
}

function onLinkClick(event: MouseEvent): void {
  const link = (event.target as Element).closest<HTMLAnchorElement>("a[href]:not([download])");
  if (!link || event.defaultPrevented || event.button === RIGHT_BUTTON) return;
  const opensWindow = event.button !== 0 || event.ctrlKey || event.metaKey || event.shiftKey;
  if (link.getAttribute("href")!.startsWith("#") && !opensWindow) return;
  event.preventDefault();
  const isOurs = link.origin === location.origin;
  if (leadsOutside(link)) openOutside(link.href);
  else if (isOurs && (link.protocol === "blob:" || /^\/(Icons|Images)\//.test(link.pathname))) {
    // The user's own browser could not fetch these.
    open(link.href, "_blank", "popup");
  }
}

function isEditable(element: Element): boolean {
  return element.matches?.("input, textarea, select, :read-write") ?? false;
}

function tabOf(header: Element | null): Tab | undefined {
  const id = Number(header?.querySelector<HTMLElement>("[data-tab-id]")?.dataset.tabId);
  return desktop.tabs.peek().find((tab) => tab.id === id);
}
