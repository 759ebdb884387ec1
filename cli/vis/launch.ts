import { printWarning, UsageError } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import type { App } from "../../host/desktop/app.ts";
import { launchApp } from "../../host/desktop/launch.ts";

const DEFAULT_INSPECT_PORT = 9229;

/** Takes `--inspect[=port]` off the start of the arguments. After a screen's name it is the screen's own. */
export function takeInspectPort(args: string[]): number | undefined {
  const [flag, typed = String(DEFAULT_INSPECT_PORT)] = /^--inspect(?:=(.*))?$/.exec(args[0]) ?? [];
  if (!flag) return undefined;
  args.shift();
  if (/^\d+$/.test(typed) && Number(typed) < 2 ** 16) return Number(typed);
  throw new UsageError(`"${typed}" is not a port`, {
    fix: `Give a number, as in --inspect=${DEFAULT_INSPECT_PORT}.`,
  });
}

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
  await launchApp(app, { screen, args, background });
}
