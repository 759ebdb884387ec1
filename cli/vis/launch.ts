import { printWarning } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import type { App } from "../../host/desktop/app.ts";
import { launchApp } from "../../host/desktop/launch.ts";

/** `[Screen] [arguments...]`, for a project and for a released app. */
export async function launchScreen(
  app: App,
  screen: string | undefined,
  args: string[],
  { background }: { background: boolean },
): Promise<void> {
  const names = app.registry.screens.map((entry) => entry.name);
  if (screen !== undefined && !names.includes(screen)) {
    const message = `${app.registry.title} has no screen named "${screen}", so the default one opens`;
    printWarning({ message, fix: suggestName(screen, names) });
    [screen, args] = [undefined, []];
  }
  await launchApp(app, { screen, args, background, loadApi: () => import("../../host/api/mod.ts") });
}
