import { signal } from "@preact/signals";

export interface MenuEntry {
  label?: string;
  command?: () => unknown;
  items?: MenuEntry[];
  separator?: boolean;
  state?: "normal" | "disabled";
  /** Such as `Ctrl+S` or `F2`. On macOS, `Ctrl` also answers to the Command key. */
  shortcut?: string;
  /** Shows a tick, or room for one. */
  checked?: boolean;
}

/** Changes to the items of shared menus, by menu and item label. */
export type MenuOverrides = Record<string, Record<string, Pick<MenuEntry, "command" | "state">>>;

/** A window's menu bar: lasting project and shared menus, then those of the active screen. */
export class HostMenu {
  #project = signal<MenuEntry[]>([]);
  #shared = signal<Record<string, MenuEntry[]>>({});
  #screen = signal<MenuEntry[]>([]);
  #overrides = signal<MenuOverrides[]>([]);

  /** @deprecated The menu bar reads it, and its form may change. */
  get entries(): MenuEntry[] {
    const [screen, shared, overrides] = [this.#screen.value, this.#shared.value, this.#overrides.value];
    const sharedMenus = Object.entries(shared).map(([label, items]) => {
      const patch = (item: MenuEntry) =>
        Object.assign({}, item, ...overrides.map((set) => set[label]?.[item.label!]));
      return screen.findLast((menu) => menu.label === label) ?? { label, items: items.map(patch) };
    });
    return [
      ...this.#project.value,
      ...sharedMenus,
      ...screen.filter(({ label }) => !Object.hasOwn(shared, label!)),
    ];
  }

  /** Adds a lasting menu. */
  setProjectItems(items: MenuEntry[], { label = "Project" } = {}): void {
    if (checked(items).length > 0) this.#project.value = [...this.#project.peek(), { label, items }];
  }

  /** Adds a lasting command to the bar itself. */
  addProjectCommand(label: string, command: () => unknown): void {
    this.#project.value = [...this.#project.peek(), { label, command }];
  }

  clearProjectItems(): void {
    this.#project.value = [];
  }

  /** Sets the lasting menus that screens may patch or replace. */
  buildSharedMenu(menus: Record<string, MenuEntry[]>): void {
    Object.values(menus).forEach(checked);
    this.#shared.value = { ...this.#shared.peek(), ...menus };
  }

  /** Adds a menu until the tab loses the focus. With a shared menu's label, it takes that one's place. */
  setScreenItems(items: MenuEntry[], { label = "Screen" } = {}): void {
    if (checked(items).length > 0) this.#screen.value = [...this.#screen.peek(), { label, items }];
  }

  clearScreenItems(): void {
    this.#screen.value = [];
  }

  /** Patches items of shared menus until the tab loses the focus. Unknown labels are passed over. */
  applyOverrides(overrides: MenuOverrides): void {
    this.#overrides.value = [...this.#overrides.peek(), overrides];
  }

  resetOverrides(): void {
    this.#overrides.value = [];
  }

  /** @internal */
  clearLastingMenus(): void {
    this.clearProjectItems();
    this.#shared.value = {};
  }
}

// Refused at once, so that the error names the author's line and the bar that all tabs share stays whole.
function checked(items: MenuEntry[]): MenuEntry[] {
  if (!Array.isArray(items) || items.some((item) => !item?.separator && typeof item?.label !== "string")) {
    throw new TypeError("A menu is a list of { label, command }, { label, items } and { separator: true }");
  }
  for (const item of items) if (item.items) checked(item.items);
  return items;
}

type Keys = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "shiftKey" | "altKey">;

/** The enabled command that a key press stands for. */
export function commandFor(entries: MenuEntry[], keys: Keys): (() => unknown) | undefined {
  for (const { state, shortcut, command, items } of entries) {
    if (state === "disabled") continue;
    const found = items ? commandFor(items, keys) : shortcut && isPressed(shortcut, keys) && command;
    if (found) return found;
  }
}

function isPressed(shortcut: string, { key = "", code, ctrlKey, metaKey, shiftKey, altKey }: Keys): boolean {
  const parts = shortcut.toLowerCase().split(/\+(?!$)/);
  const wanted = parts.pop();
  // Shift turns \ into |, and other layouts have other letters, so the key's place counts as well.
  const place = code === "Backslash"
    ? "\\"
    : /^[a-z]$/i.test(key)
    ? ""
    : /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  return (wanted === key.toLowerCase() || wanted === place?.toLowerCase()) &&
    parts.includes("ctrl") === (ctrlKey || metaKey) && parts.includes("shift") === shiftKey &&
    parts.includes("alt") === altKey;
}
