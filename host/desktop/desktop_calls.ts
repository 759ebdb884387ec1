// What the page may ask of the computer and its windows. None of it depends on the state of the host.
import { openUrl, type WindowControl } from "../window/mod.ts";
import type { App } from "./app.ts";
import { appFolders, instanceOf } from "./app_folders.ts";
import { inspectPath, listFolder, listPlaces, makeFolder, writeDocument } from "./browse_files.ts";
import { notify } from "./notify.ts";
import type { HostCalls } from "./protocol.ts";
import { actOnProject } from "./routes.ts";
import { writeLayout } from "./saved_layout.ts";
import { setStartAtLogin, startsAtLogin } from "./start_at_login.ts";

export function desktopCalls(app: App, control: () => WindowControl | undefined) {
  const { registry: { title }, command, folder } = app;
  return {
    saveLayout: (layout) => writeLayout(appFolders(instanceOf(app)).layoutFile, layout),
    takeOverClosing: async (name) => await control()?.takeOverClosing(name) ?? false,
    raiseWindow: async (name) => await control()?.raise(name) ?? false,
    setWindowState: async (name, state) => await control()?.setState(name, state) ?? false,
    openUrl,
    notify,
    startsAtLogin: async () => command && await startsAtLogin(title),
    setStartAtLogin: async (enabled) => {
      if (!command) throw new Error(`${title} cannot start at login`);
      await setStartAtLogin({ title, command, folder }, enabled);
    },
    listFolder,
    inspectPath,
    listPlaces,
    makeFolder,
    writeDocument,
    savePdf: async (name, path, paper) => {
      const pdf = await control()?.printToPdf(name, paper);
      if (!pdf) {
        throw new Error("This browser cannot write a PDF for the app. Print, and save as PDF there.");
      }
      return writeDocument(path, pdf);
    },
    actOnProject: (name, args) => actOnProject(app, name, args),
  } satisfies Partial<HostCalls>;
}
