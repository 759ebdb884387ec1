import { join, parse } from "node:path";
import { generatedAsset } from "../base/assets.ts";
import { statOrNull } from "../base/atomic_write.ts";
import { screenUnitId } from "../bundle/units.ts";
import { assetInside, fileResponse, htmlPage, type LocalServer } from "../server/mod.ts";
import type { App } from "./app.ts";
import { appFolders } from "./app_folders.ts";
import type { CodeService } from "./code_service.ts";
import type { OpenRequest, PageData, ProjectInfo, SavedLayout } from "./protocol.ts";
import { readLayout } from "./saved_layout.ts";

export function projectInfo({ registry }: App): ProjectInfo {
  const { title, screens, defaultScreen, icon, docs, tabBarPosition, maxTabs, company, copyright, version } =
    registry;
  return { title, screens, defaultScreen, icon, docs, tabBarPosition, maxTabs, company, copyright, version };
}

/** The screen that a launch opens by itself, with no tabs around it, if it is such a one. */
export function standaloneScreenOf({ registry }: App, request: OpenRequest | undefined, layout: SavedLayout) {
  const name = request?.screen ?? (layout.windows.length === 0 ? registry.defaultScreen : null);
  return registry.screens.find((screen) => screen.name === name && !screen.tabbed)?.name;
}

/** What the page starts from, with the code of its first screens. */
export async function pageData(
  app: App,
  code: CodeService,
  request: OpenRequest | undefined,
): Promise<PageData> {
  const { title, defaultScreen, hostScript: hostScriptFile } = app.registry;
  const layout = readLayout(appFolders(title).layoutFile);
  const restored = standaloneScreenOf(app, request, layout)
    ? []
    : Object.values(layout.windows[0]?.screens ?? {});
  const first = request?.screen ?? (restored.length === 0 ? defaultScreen : null);
  const hostScript = app.hasHostScript ? hostScriptFile : undefined;
  const screenIds = [...new Set(first ? [first, ...restored] : restored)].map(screenUnitId);
  const ids = hostScript ? [hostScript, ...screenIds] : screenIds;
  return {
    project: projectInfo(app),
    missingScreens: app.missingScreens ?? [],
    dataFolder: appFolders(title).data,
    hostScript,
    layout,
    request,
    bundles: Object.fromEntries(await Promise.all(ids.map(async (id) => [id, await code.bundle(id)]))),
  };
}

/** Everything that can be fetched: two pages, Denkit's browser code, source maps, icons and images. */
export function addRoutes(
  { app: routes }: LocalServer,
  app: App,
  code: CodeService,
  data: () => Promise<PageData>,
) {
  let assets: Promise<string> | undefined;
  const page = () => ({ title: app.registry.title, styles: ["/vis/desktop.css"] });
  routes.get("/", async () => {
    const content = await data();
    return htmlPage({ ...page(), scripts: ["/vis/desktop.js"], theme: content.layout.theme, data: content });
  });
  routes.get("/window", () => htmlPage({ ...page(), scripts: ["/vis/window.js"] }));
  routes.get("/vis/:name", async ({ req }) => {
    assets ??= generatedAsset("vis-browser");
    return fileResponse(req.raw, assetInside(await assets, req.param("name")));
  });
  routes.get(
    "/maps/:hash",
    (context) => context.text(code.unitByHash(context.req.param("hash"))?.sourceMap ?? "{}"),
  );
  for (const folder of ["Icons", "Images"]) {
    routes.get(`/${folder}/:name{.+}`, ({ req }) => {
      return fileResponse(req.raw, findPicture(join(app.folder, folder), req.param("name")));
    });
  }
}

/** The file of that name, else that name with an extension, else the first whose name starts with it. */
export function findPicture(pictures: string, name: string): string | undefined {
  const exact = assetInside(pictures, name);
  const [subfolders, start] = [name.split("/").slice(0, -1), name.split("/").at(-1)!];
  if (exact || start === "" || subfolders.some((part) => /^$|^\.|[\\:\0]/.test(part))) return exact;
  const folder = join(pictures, ...subfolders);
  if (!statOrNull(folder)?.isDirectory) return undefined;
  const files = Array.from(Deno.readDirSync(folder), (entry) => entry.name).filter((file) =>
    file.startsWith(start)
  );
  // Browsers cannot draw the X bitmaps that a project from VIStk keeps beside its icons.
  const rank = (file: string) => (parse(file).name === start ? 0 : 2) + (/\.xbm$/i.test(file) ? 1 : 0);
  return files.sort().sort((a, b) => rank(a) - rank(b))
    .map((file) => assetInside(pictures, [...subfolders, file].join("/"))).find(Boolean);
}
