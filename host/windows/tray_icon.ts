// An icon in the task bar's notification area, through Shell_NotifyIconW.
import { workerUrl } from "../base/assets.ts";
import { wide } from "./text.ts";

export const ICON_MESSAGE = 0x8001;
export const MENU_MESSAGE = 0x8002;
export const TRAY_ICON_PX = 32;

export type TrayEvent =
  | { kind: "ready"; window: bigint }
  | { kind: "clicked" | "menuWanted" | "taskbarRestarted" }
  | { kind: "chosen"; index: number };

export interface TrayLook {
  tooltip: string;
  /** A PNG's bytes, or the path of an .ico file. */
  picture: Uint8Array | string;
  /** Null is a separator. */
  entries: ({ label: string; isEnabled: boolean; isChecked?: boolean; choose(): void } | null)[];
  activate(): void;
}

const ACTIONS = { add: 0, change: 1, remove: 2 };
const MENU_FLAGS = { greyed: 0x1, checked: 0x8, separator: 0x800 };
const CLOSE_MESSAGE = 0x10;
const ICON_FORMAT = 0x30000;
const [AS_ICON, FROM_FILE] = [1, 0x10];
/** NOTIFYICONDATAW. */
const ICON_DATA = { bytes: 976, window: 8, flags: 20, message: 24, icon: 32, tooltip: 40 };
const HAS_MESSAGE_ICON_AND_TOOLTIP = 0x7;
const MOST_TOOLTIP_CHARACTERS = 127;

export class WindowsTrayIcon {
  isShown = false;
  #shell = Deno.dlopen("shell32.dll", { Shell_NotifyIconW: { parameters: ["u32", "buffer"], result: "i32" } })
    .symbols;
  #user = Deno.dlopen("user32.dll", {
    PostMessageW: { parameters: ["u64", "u32", "u64", "u64"], result: "i32" },
    CreatePopupMenu: { parameters: [], result: "u64" },
    AppendMenuW: { parameters: ["u64", "u32", "usize", "buffer"], result: "i32" },
    CreateIconFromResourceEx: {
      parameters: ["buffer", "u32", "i32", "u32", "i32", "i32", "u32"],
      result: "u64",
    },
    LoadImageW: { parameters: ["u64", "buffer", "u32", "i32", "i32", "u32"], result: "u64" },
    DestroyIcon: { parameters: ["u64"], result: "i32" },
  }).symbols;
  #window = 0n;
  /** Those of the open menu, which an update must not shift. */
  #offered: TrayLook["entries"] = [];
  /** Resolves once `isShown` says whether there is a task bar. */
  readonly ready: Promise<void>;

  constructor(private look: TrayLook, onHidden: () => void) {
    const { promise, resolve } = Promise.withResolvers<void>();
    this.ready = promise;
    const worker = new Worker(workerUrl("host/windows/tray_window.worker.ts"), { type: "module" });
    worker.onmessage = ({ data: event }: MessageEvent<TrayEvent>) => {
      if (event.kind === "clicked") return this.look.activate();
      if (event.kind === "menuWanted") return this.#openMenu();
      if (event.kind === "chosen") return this.#offered[event.index]?.choose();
      if (event.kind === "ready") this.#window = event.window;
      this.isShown = this.#notify("add") || this.#notify("change");
      if (!this.isShown && event.kind === "taskbarRestarted") onHidden();
      resolve();
    };
    worker.onerror = (event) => (event.preventDefault(), resolve());
    // Windows would go on showing the icon until the pointer passes over it.
    addEventListener("unload", () => this.close());
  }

  update(look: TrayLook): void {
    this.look = look;
    this.#notify("change");
  }

  close(): void {
    if (!this.#window) return;
    this.#notify("remove");
    this.#user.PostMessageW(this.#window, CLOSE_MESSAGE, 0n, 0n);
    [this.#window, this.isShown] = [0n, false];
  }

  #openMenu(): void {
    const menu = this.#user.CreatePopupMenu();
    this.#offered = this.look.entries;
    this.#offered.forEach((entry, index) => {
      const { greyed, checked, separator } = MENU_FLAGS;
      const flags = entry ? (entry.isEnabled ? 0 : greyed) | (entry.isChecked ? checked : 0) : separator;
      // A single & would underline the next letter.
      this.#user.AppendMenuW(menu, flags, BigInt(index + 1), wide(entry?.label.replaceAll("&", "&&") ?? ""));
    });
    this.#user.PostMessageW(this.#window, MENU_MESSAGE, menu, 0n);
  }

  #notify(action: keyof typeof ACTIONS): boolean {
    const { picture, tooltip } = this.look;
    const icon = typeof picture === "string"
      ? this.#user.LoadImageW(0n, wide(picture), AS_ICON, TRAY_ICON_PX, TRAY_ICON_PX, FROM_FILE)
      : this.#user.CreateIconFromResourceEx(picture.slice(), picture.length, 1, ICON_FORMAT, 0, 0, 0);
    const data = new DataView(new ArrayBuffer(ICON_DATA.bytes));
    data.setUint32(0, ICON_DATA.bytes, true);
    data.setBigUint64(ICON_DATA.window, this.#window, true);
    data.setUint32(ICON_DATA.flags, HAS_MESSAGE_ICON_AND_TOOLTIP, true);
    data.setUint32(ICON_DATA.message, ICON_MESSAGE, true);
    data.setBigUint64(ICON_DATA.icon, icon, true);
    new Uint16Array(data.buffer, ICON_DATA.tooltip).set(wide(tooltip.slice(0, MOST_TOOLTIP_CHARACTERS)));
    const isDone = this.#shell.Shell_NotifyIconW(ACTIONS[action], data.buffer) !== 0;
    // The task bar has taken a copy.
    this.#user.DestroyIcon(icon);
    return isDone;
  }
}
