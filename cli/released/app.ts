import type { App } from "../../host/desktop/app.ts";
import { typedTitle } from "../../host/project/names.ts";
import type { ReleaseFile } from "../../host/release/footer.ts";
import { STOP_FLAG, UPDATE_FLAG } from "../../host/release/launchers.ts";
import { openReleased } from "../../host/release/released.ts";
import { finishUpgrade, releasedApp } from "../../host/release/released_app.ts";
import { markAsRunning } from "../../host/release/running_copy.ts";
import { ReleasedUpdates } from "../../host/release/update/app_updates.ts";
import { launchScreen, takeInspectPort } from "../vis/launch.ts";

/** `<Title> [Screen] [arguments...]`. The process is the host, and ends with the last window. */
export async function runApp(file: ReleaseFile, args: string[]): Promise<void> {
  const released = await openReleased(file);
  finishUpgrade(released.folder);
  const app = releasedApp(released);
  const { title, version } = app.registry;
  const stopCommand = `${typedTitle(title)} ${STOP_FLAG}`;
  if (args[0] === UPDATE_FLAG) return await (await import("./update.ts")).updateNow(released);
  if (args[0] === STOP_FLAG) {
    const { stopTitle } = await import("../vis/stop.ts");
    return await stopTitle(title, { force: args[1] === "--force", command: stopCommand });
  }
  const updates = released.update && new ReleasedUpdates(released, [...args]);
  const inspectPort = takeInspectPort(args);
  const screen = args[0]?.startsWith("-") ? undefined : args.shift();
  if (args.some((argument) => argument === "--help" || argument === "-h")) return console.log(helpText(app));
  if (args.join(" ") === "--version") return console.log(`${title} ${version}`);
  await updates?.beforeStart();
  markAsRunning(released.archive.file);
  // As in the project, server functions find Images/ and .VIS/ in the working directory.
  Deno.chdir(app.folder);
  await launchScreen({ ...app, stopCommand, updates, inspectPort }, screen, args, { background: false });
}

function helpText({ registry: { title, version, screens, defaultScreen }, missingScreens }: App): string {
  const installed = screens.filter(({ name }) => !missingScreens?.includes(name));
  const width = Math.max(...installed.map(({ name }) => name.length));
  return [
    `Usage: ${typedTitle(title)} [Screen] [arguments...]\n`,
    `Starts ${title} ${version} and opens the screen, or else ${defaultScreen}, with the arguments.\n`,
    "Screens:",
    ...installed.map(({ name, desc }) => `  ${name.padEnd(width)}  ${desc}`.trimEnd()),
    "\nOptions:",
    "  --version     print the version",
    "  --inspect     let a debugger attach to the server code",
    `  ${UPDATE_FLAG}  install the newest update now`,
    `  ${STOP_FLAG}    close the running ${title}; with --force after it, lose what is unsaved`,
    `\nExample:\n  ${typedTitle(title)} ${installed.at(-1)?.name}`,
  ].join("\n");
}
