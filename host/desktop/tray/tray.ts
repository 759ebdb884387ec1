// The tray as the host sees it. Each system has a back end that gives a `TrayIcon`.

/** An entry of the app's own in the tray's menu. */
export interface TrayItem {
  label?: string;
  /** A screen to open, in a new window if there is none. */
  screen?: string;
  command?(): unknown;
  state?: "normal" | "disabled";
  /** Shows a tick, or the room for one. */
  checked?: boolean;
  separator?: boolean;
}

export interface TrayOptions {
  /** They come between Show and Quit. */
  items?: TrayItem[];
  /** The default is the app's title. */
  tooltip?: string;
  /** A name in `Icons/`. The default is the app's icon. */
  icon?: string;
  /** Whether the app lives on in the tray when its last window closes. */
  keepRunning?: boolean;
}

/** A line of the menu, or null for a separator. */
export type TrayEntry = { label: string; isEnabled: boolean; isChecked?: boolean; choose(): void } | null;

/** All that a back end shows. */
export interface TrayView {
  title: string;
  tooltip: string;
  iconFile?: string;
  entries: TrayEntry[];
  /** The icon itself was clicked. */
  activate(): void;
}

export interface TrayIcon {
  /** Whether a panel shows the icon now. */
  readonly isShown: boolean;
  update(view: TrayView): void;
  close(): void;
}

/** Undefined where this system has no tray. `onHidden` hears that the panel has gone. */
export async function openTrayIcon(view: TrayView, onHidden: () => void): Promise<TrayIcon | undefined> {
  if (Deno.build.os === "linux") return await (await import("./linux_tray.ts")).openLinuxTray(view, onHidden);
  if (Deno.build.os === "windows") {
    return await (await import("./windows_tray.ts")).openWindowsTray(view, onHidden);
  }
}
