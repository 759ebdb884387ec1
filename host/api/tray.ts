import type { TrayOptions } from "../desktop/tray/tray.ts";
import { hostLink } from "./host_link.ts";

/**
 * Shows the app's icon in the tray, with Show, Quit and its own items. Call it again to change them.
 * Resolves to false where there is no tray.
 *
 * @example In `.VIS/Host.server.ts`
 * ```ts
 * showTray({ keepRunning: true, items: [{ label: "Orders", screen: "Orders" }, { label: "Sync", command: sync }] });
 * ```
 */
export async function showTray(options: TrayOptions = {}): Promise<boolean> {
  return await hostLink.peer?.call<boolean>("showTray", options) ?? false;
}
