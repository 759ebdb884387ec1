import { projectApp } from "../../host/desktop/project_app.ts";
import { prepareProjectData } from "../../host/desktop/project_data.ts";
import { findProjectRoot } from "../../host/project/registry.ts";
import { launchScreen, takeInspectPort } from "./launch.ts";

/** `vis <Title> [Screen] [arguments...]`. `DENKIT_VIS_FOREGROUND` keeps the host in this process. */
export async function launchProject(word: string, args: string[]): Promise<void> {
  const root = findProjectRoot();
  const app = root === undefined ? undefined : projectApp(root);
  const title = app?.registry.title;
  if (!app || word !== title) throw (await import("./mod.ts")).unknownWord(word, title);
  const inspectPort = takeInspectPort(args);
  const screen = args[0]?.startsWith("-") ? undefined : args.shift();
  if (args.some((argument) => argument === "--help" || argument === "-h")) {
    return console.log(
      `Usage: vis ${title} [--inspect[=port]] ${screen ?? "[Screen]"} [arguments...]\n\n` +
        `Starts the host unless it is running, and opens ${screen ?? "the screen, or the default one,"} ` +
        `with the arguments.\nWith --inspect it stays in the terminal, and a debugger can attach to its server code.\n\nExample:\n  vis ${title} ${
          screen ?? "Orders"
        } --load 1042`,
    );
  }
  prepareProjectData(title);
  const background = inspectPort === undefined && !Deno.env.get("DENKIT_VIS_FOREGROUND");
  await launchScreen(Object.assign(app, { inspectPort }), screen, args, { background });
}
