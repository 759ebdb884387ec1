import { join } from "node:path";
import { assetPath, generatedAsset } from "../base/assets.ts";
import { screenUnitId } from "../bundle/units.ts";
import { assetInside, fileResponse, htmlPage, type LocalServer } from "../server/mod.ts";
import type { App } from "./app.ts";
import { appFolders, instanceOf } from "./app_folders.ts";
import type { CodeService } from "./code_service.ts";
import { findPicture } from "./pictures.ts";
import type { OpenRequest, PageData, ProjectActions, ProjectInfo, SavedLayout } from "./protocol.ts";
import { readLayout } from "./saved_layout.ts";

export function projectInfo({ registry }: Pick<App, "registry">): ProjectInfo {
  const { title, screens, defaultScreen, icon, docs, tabBarPosition, maxTabs, company, copyright } = registry;
  const { version, distLocation, hiddenImports, hostScript, groups } = registry;
  return {
    ...{ title, screens, defaultScreen, icon, docs, tabBarPosition, maxTabs, company, copyright },
    ...{ version, distLocation, hiddenImports, hostScript, groups },
  };
}

/** Changes the project's files for a screen. */
export async function actOnProject(app: App, name: keyof ProjectActions, args: unknown[]) {
  if (!isProject(app)) throw new Error("A released app has no project files to read or change");
  const [{ PROJECT_ACTIONS }, { readRegistry }] = await Promise.all([
    import("../project/edit_project.ts"),
    import("../project/registry.ts"),
  ]);
  const result = Reflect.apply(PROJECT_ACTIONS[name], undefined, [app.folder, ...args]);
  return { result, project: projectInfo({ registry: readRegistry(app.folder) }) };
}

function isProject(app: App): boolean {
  return app.watch !== undefined;
}

/** The browser ignores a language that it has no texts for, and a setting for dates alone. */
function systemLocale(): string | undefined {
  const setting = ["LC_ALL", "LC_TIME", "LANG"].map((name) => Deno.env.get(name)).find(Boolean);
  return /^[a-z]{2,3}_[A-Z]{2}/.exec(setting ?? "")?.[0].replace("_", "-");
}

export function windowSizeOf(app: App): PageData["windowSize"] {
  return app.windowSize ?? { width: 1200, height: 800 };
}

/** The screen that a launch opens by itself, with no tabs around it, if it is such a one. */
export function standaloneScreenOf({ registry }: App, request: OpenRequest | undefined, layout: SavedLayout) {
  const hasTabs = layout.windows.some(({ screens }) => Object.keys(screens).length > 0);
  const name = request?.screen ?? (hasTabs ? null : registry.defaultScreen);
  return registry.screens.find((screen) => screen.name === name && !screen.tabbed)?.name;
}

/** What the page starts from, with the code of its first screens. */
export async function pageData(
  app: App,
  code: CodeService,
  request: OpenRequest | undefined,
): Promise<PageData> {
  const { defaultScreen, hostScript: hostScriptFile } = app.registry;
  const layout = readLayout(appFolders(instanceOf(app)).layoutFile);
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
    dataFolder: appFolders(instanceOf(app)).data,
    isProject: isProject(app),
    hasUpdates: app.updates !== undefined,
    projectFolder: app.folder,
    denkitFolder: assetPath("."),
    locale: systemLocale(),
    windowSize: windowSizeOf(app),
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
  let assets: ReturnType<typeof browserAssets> | undefined;
  async function page(script: string) {
    const { version } = await (assets ??= browserAssets());
    const url = (name: string) => `/vis/${version}/${name}`;
    return { title: app.registry.title, styles: [url("desktop.css")], plainScripts: [url(script)] };
  }
  routes.get("/", async () => {
    const content = await data();
    return htmlPage({ ...await page("desktop.js"), theme: content.layout.theme, data: content });
  });
  routes.get("/window", async () => {
    // Or it would show the system's colours until its content comes.
    const { theme } = readLayout(appFolders(instanceOf(app)).layoutFile);
    return htmlPage({ ...await page("window.js"), theme });
  });
  routes.get("/vis/:version/:name", async ({ req }) => {
    const { folder } = await (assets ??= browserAssets());
    const response = await fileResponse(req.raw, assetInside(folder, req.param("name")));
    // The browser then keeps the compiled code too, which shortens the next launch.
    if (response.ok) response.headers.set("cache-control", "private, max-age=31536000, immutable");
    return response;
  });
  routes.get(
    "/maps/:hash",
    (context) => context.text(code.unitByHash(context.req.param("hash"))?.sourceMap ?? "{}"),
  );
  routes.get("/workers/:hash", (context) => {
    const { code: script, hash } = code.unitByHash(context.req.param("hash")) ?? {};
    if (script === undefined) return context.notFound();
    const text = `${script}\n//# sourceMappingURL=/maps/${hash}`;
    return context.body(text, 200, { "content-type": "text/javascript; charset=utf-8" });
  });
  for (const folder of ["Icons", "Images"]) {
    routes.get(`/${folder}/:name{.+}`, ({ req }) => {
      const name = req.param("name");
      return app.picture?.(req.raw, folder, name) ??
        fileResponse(req.raw, findPicture(join(app.folder, folder), name));
    });
  }
}

async function browserAssets(): Promise<{ folder: string; version: string }> {
  const folder = await generatedAsset("vis-browser");
  return { folder, version: await Deno.readTextFile(join(folder, "version.txt")) };
}
