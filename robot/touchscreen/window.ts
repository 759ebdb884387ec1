import { join } from "node:path";
import { printWarning } from "../../host/base/errors.ts";
import { within } from "../../host/base/time.ts";
import { cacheFolder } from "../../host/base/user_folders.ts";
import { openWindow } from "../../host/window/mod.ts";
import type { ScreenState } from "../io/screen_protocol.ts";
import { ScreenServer } from "./screen_server.ts";
import { TerminalTouchscreen } from "./terminal.ts";
import { LAST_SCREEN_MS, NEVER, type OnScreenEvent, type Touchscreen } from "./touchscreen.ts";

/** The Wombat's display, and room for a title bar. */
const WINDOW_SIZE = { width: 800, height: 480 + 36 };

/** The touchscreen in a window of this computer. The terminal stands in while there is no browser. */
export async function openScreenWindow(onEvent: OnScreenEvent): Promise<Touchscreen> {
  const screens = await ScreenServer.start(onEvent);
  const profileFolder = join(cacheFolder(), "touchscreen", "window");
  let window;
  try {
    window = openWindow(screens.server, { profileFolder, size: WINDOW_SIZE });
  } catch (error) {
    await screens.server.close();
    throw error;
  }
  let terminal: Touchscreen | undefined;
  let shown: ScreenState | null = null;
  let isClosing = false;
  const useTerminal = (error: Error): Promise<void> => {
    if (isClosing) return NEVER;
    printWarning({ message: "No window opened, so the screens appear here", why: error.message });
    terminal = new TerminalTouchscreen(onEvent);
    terminal.show(shown);
    return NEVER;
  };
  if (window.kind === "none") {
    terminal = new TerminalTouchscreen(onEvent);
    screens.server.live.firstPeer.then(() => {
      terminal?.close();
      terminal = undefined;
    });
  }
  return {
    place: "window",
    show(state) {
      screens.show(shown = state);
      terminal?.show(state);
    },
    // Someone who was only given the address may close that tab and come back.
    closedByUser: window.kind === "none"
      ? NEVER
      : window.closed.then(() => isClosing ? NEVER : undefined, useTerminal),
    async close(lingerMs = 0) {
      isClosing = true;
      await within(LAST_SCREEN_MS, screens.drawn());
      if (window.kind !== "none") await within(lingerMs, window.closed.catch(() => {}));
      await Promise.all([window.close(), terminal?.close()]);
      await screens.server.close();
    },
  };
}
