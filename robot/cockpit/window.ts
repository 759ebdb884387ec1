import { Hono } from "hono/tiny";
import { join } from "node:path";
import { generatedAsset } from "../../host/base/assets.ts";
import { END_SIGNALS, onSignals } from "../../host/base/signals.ts";
import { prebuiltApp } from "../../host/desktop/app.ts";
import { Host } from "../../host/desktop/host.ts";
import { claimInstance } from "../../host/desktop/instance.ts";
import { addTouchscreenRoutes } from "../touchscreen/routes.ts";
import type { Cockpit } from "./cockpit.ts";
import { cockpitRegistry, SERVER_FILE } from "./registry.ts";

export interface CockpitWindowOptions {
  port?: number;
  /** False opens no window, and prints the address. */
  open?: boolean;
}

/** Shows a cockpit in the VIS host. It is closed when the host is. */
export async function showCockpit(
  cockpit: Cockpit,
  { port, open }: CockpitWindowOptions = {},
): Promise<Host> {
  const folder = await generatedAsset("cockpit");
  const routes = new Hono();
  await addTouchscreenRoutes(routes);
  routes.get(
    "/manual",
    async (context) => context.text(await Deno.readTextFile(join(folder, "manual.html"))),
  );
  const { title, lock } = claimFreeTitle();
  const app = prebuiltApp({
    code: JSON.parse(Deno.readTextFileSync(join(folder, "code.json"))),
    registry: cockpitRegistry(title),
    folder,
    routes,
    serverModules: { [SERVER_FILE]: cockpit.calls },
    windowSize: { width: 1440, height: 900 },
    preferredPort: port,
    close: () => cockpit.close(),
  });
  const host = new Host(app, { lock, browser: open === false ? "none" : undefined });
  cockpit.onChange = (state) => host.broadcast("state", state);
  if (host.shownUrl) console.log(host.shownUrl);
  return host;
}

/** Resolves when the user has closed the window, or has pressed Ctrl+C. */
export async function untilClosed(host: Host): Promise<void> {
  using _signals = onSignals(END_SIGNALS, () => host.stop());
  console.error("The cockpit is open. Close its window, or press Ctrl+C, to end.");
  await host.closed;
}

// A title has one host and one browser profile, and a team may well watch two robots.
function claimFreeTitle() {
  for (let number = 1;; number++) {
    const title = number === 1 ? "Raccoon Cockpit" : `Raccoon Cockpit ${number}`;
    const lock = claimInstance(title);
    if (lock) return { title, lock };
  }
}
