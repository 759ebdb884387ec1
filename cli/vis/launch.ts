import { printWarning } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import { launchApp } from "../../host/desktop/launch.ts";
import { projectApp } from "../../host/desktop/project_app.ts";
import { requireProjectRoot } from "../../host/project/registry.ts";

/** `vis <Title> [Screen] [arguments...]`. `DENKIT_VIS_FOREGROUND` keeps the host in this process. */
export async function launch(title: string, screen: string | undefined, args: string[]): Promise<void> {
  const app = projectApp(requireProjectRoot());
  const names = app.registry.screens.map((entry) => entry.name);
  if (screen !== undefined && !names.includes(screen)) {
    const message = `${title} has no screen named "${screen}", so the default one opens`;
    printWarning({ message, fix: suggestName(screen, names) });
    [screen, args] = [undefined, []];
  }
  await launchApp(app, { screen, args, background: !Deno.env.get("DENKIT_VIS_FOREGROUND") });
}
