import { join } from "node:path";
import { IN_BACKGROUND, sleep } from "../../base/time.ts";
import type { App } from "../app.ts";
import { findPicture } from "../pictures.ts";
import { openTrayIcon, type TrayEntry, type TrayIcon, type TrayItem, type TrayOptions } from "./tray.ts";

export interface TrayActions {
  /** Without a screen, it brings the app forward. */
  open(screen?: string): void;
  quit(): void;
  /** The icon has gone and not come back, so nobody could reach an app that has no window. */
  onLost(): void;
}

/** A panel that restarts, and server code that reloads, are back within this time. */
const RETURN_LIMIT_MS = 3000;

/** The icon that server code asks for with `showTray`. */
export class AppTray {
  #icon: Promise<TrayIcon | undefined> = Promise.resolve(undefined);
  #options?: TrayOptions;

  constructor(private app: App, private actions: TrayActions) {}

  /** False where no panel shows it. */
  show = async (options: TrayOptions): Promise<boolean> => {
    const { registry: { title, icon }, folder } = this.app;
    const { open, quit } = this.actions;
    const own = (options.items ?? []).map((item) => this.#entryOf(item));
    const fixed = (label: string, choose: () => void) => ({ label, isEnabled: true, choose });
    const view = {
      title,
      tooltip: String(options.tooltip ?? title),
      iconFile: findPicture(join(folder, "Icons"), options.icon ?? icon),
      entries: [
        fixed("Show", () => open()),
        ...own.length > 0 ? [null, ...own, null] : [],
        fixed("Quit", quit),
      ],
      activate: () => open(),
    };
    this.#options = options;
    this.#icon = this.#icon.then(async (shown) => {
      shown?.update(view);
      return shown ?? await openTrayIcon(view, () => this.#checkLater());
    });
    return (await this.#icon)?.isShown ?? false;
  };

  /** Whether the app may be without a window now. */
  async keepsRunning(): Promise<boolean> {
    return Boolean(this.#options?.keepRunning && (await this.#icon)?.isShown);
  }

  /** The code that asked for the icon has ended. Unless new code asks again, the icon goes. */
  async expire(): Promise<void> {
    const options = this.#options;
    if (!options) return;
    await sleep(RETURN_LIMIT_MS, IN_BACKGROUND);
    if (this.#options !== options) return;
    this.close();
    this.actions.onLost();
  }

  close(): void {
    this.#options = undefined;
    this.#icon = this.#icon.then((shown) => void shown?.close());
  }

  #entryOf({ label = "", screen, command, state, checked, separator }: TrayItem): TrayEntry {
    if (separator) return null;
    const choose = () => {
      if (screen !== undefined) this.actions.open(screen);
      command?.();
    };
    return { label: String(label), isEnabled: state !== "disabled", isChecked: checked, choose };
  }

  async #checkLater(): Promise<void> {
    await sleep(RETURN_LIMIT_MS, IN_BACKGROUND);
    if (!await this.keepsRunning()) this.actions.onLost();
  }
}
