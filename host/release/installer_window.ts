// The window of the installer and of the uninstaller.
import { generatedAsset } from "../base/assets.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { discard } from "../base/files.ts";
import { END_SIGNALS, onSignals } from "../base/signals.ts";
import { homeFolder } from "../base/user_folders.ts";
import { appFolders } from "../desktop/app_folders.ts";
import { inspectPath, listFolder, listPlaces, makeFolder } from "../desktop/browse_files.ts";
import { htmlPage, type Peer, serveFolder, startServer } from "../server/mod.ts";
import { openWindow } from "../window/mod.ts";
import type { Download } from "./download.ts";
import { isDowngrade, itemsToKeep } from "./earlier_choices.ts";
import { earlierInstall, install } from "./install.ts";
import type { FolderState, InstallerCalls, InstallerData, Outcome } from "./installer_protocol.ts";
import { rememberInstallFolder } from "./locations.ts";
import { FILES_PREFIX, type Released } from "./released.ts";
import { archivedPicture } from "./released_app.ts";
import { AppIsRunning } from "./running_copy.ts";
import { uninstall, verifyInstall } from "./uninstall.ts";

const WINDOW_SIZE = { width: 720, height: 540 };

export interface WindowOutcome {
  /** Whether the last thing that was tried failed. */
  hasFailed: boolean;
  /** The folder of the app to start. */
  launchFrom?: string;
}

/** Given a `Download` it is the installer, and else the uninstaller. Resolves once the window has closed. */
export async function runInstallerWindow(
  released: Released | Download,
  { folder, chosen }: Pick<InstallerData, "folder" | "chosen">,
): Promise<WindowOutcome> {
  const { title } = released.registry;
  const outcome: WindowOutcome = { hasFailed: false };
  const closing = Promise.withResolvers<void>();
  let work: Promise<unknown> = Promise.resolve();
  let installedIn: string | undefined;

  function change<Result>(action: () => Promise<Result>): Promise<Outcome<Result>> {
    const done = work.then(() => attempt(action));
    work = done.then((answer) => outcome.hasFailed = "problem" in answer);
    return done;
  }
  const callsFor = (peer: Peer): InstallerCalls => ({
    listFolder,
    inspectPath,
    listPlaces,
    makeFolder,
    inspectFolder: (typed) => attempt(() => folderState(typed, released)),
    verify: (folder) => attempt(() => verifyInstall(folderState(folder, released).folder, title)),
    uninstall: (request) => change(() => uninstall(title, request)),
    install: (request) =>
      change(async () => {
        if (!("files" in released)) throw new UserError("Only the installer can install");
        const result = await install(released, request, (progress) => peer.send("progress", progress));
        rememberInstallFolder(title, installedIn = result.folder);
        return result;
      }),
    close(launch) {
      if (launch) outcome.launchFrom = installedIn;
      closing.resolve();
    },
  });

  const data = await pageData(released, { folder, chosen });
  const server = startServer({ handlersFor: (peer) => ({ ...callsFor(peer) }) });
  const page = { title, data, scripts: ["/assets/installer.js"], styles: ["/assets/installer.css"] };
  server.app.get(
    "/",
    () => htmlPage({ ...page, icon: `/Icons/${encodeURIComponent(data.icons[data.mode])}` }),
  );
  server.app.get("/assets/:path{.+}", serveFolder(await generatedAsset("vis-installer")));
  server.app.get(
    "/Icons/:name{.+}",
    ({ req }) => archivedPicture(released, req.raw, `Icons/${req.param("name")}`),
  );

  await using cleanup = new AsyncDisposableStack();
  cleanup.defer(() => server.close());
  const profileFolder = cleanup.adopt(Deno.makeTempDirSync({ prefix: "vis-setup-" }), discard);
  const window = cleanup.adopt(
    openWindow(server, { profileFolder, size: WINDOW_SIZE, appName: title }),
    (open) => open.close(),
  );
  cleanup.use(onSignals(END_SIGNALS, closing.resolve));
  await Promise.race([closing.promise, window.closed]);
  await work;
  return outcome;
}

async function pageData(
  released: Released,
  start: Pick<InstallerData, "folder" | "chosen">,
): Promise<InstallerData> {
  const { archive, licenseFile, note, items, registry } = released;
  const { title, version, company, groups } = registry;
  return {
    ...{ title, version, company, note, items, ...start },
    mode: "files" in released ? "install" : "uninstall",
    icons: { install: registry.installerIcon, uninstall: registry.uninstallerIcon },
    license: licenseFile && await archive.readText(FILES_PREFIX + licenseFile),
    groups: groups.map(({ name, description }) => ({ name, description })),
    dataFolder: appFolders(title).data,
  };
}

function folderState(typed: string, { items, registry: { title, version } }: Released): FolderState {
  if (typed.trim() === "") throw new UserError("Choose a folder");
  const { path: folder, kind } = inspectPath(homeFolder(), typed.trim());
  if (kind === "file") throw new UserError(`${folder} is a file`, { fix: "Choose a folder." });
  const log = earlierInstall(folder, title);
  return {
    folder,
    version: log?.app_version,
    installed: log?.screens.map(({ name }) => name) ?? [],
    suggested: log && itemsToKeep(items, folder, log),
    isDowngrade: log !== undefined && isDowngrade(version, log),
  };
}

async function attempt<Result>(action: () => Result | Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await action() };
  } catch (error) {
    const { why, fix } = error instanceof UserError ? error : { why: undefined, fix: undefined };
    return { problem: { message: messageOf(error), why, fix }, isRunning: error instanceof AppIsRunning };
  }
}
