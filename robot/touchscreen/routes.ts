import { join } from "node:path";
import { generatedAsset } from "../../host/base/assets.ts";
import { type LocalServer, serveFolder } from "../../host/server/mod.ts";

/** Names from the older Material Icons that Material Symbols spells differently. */
const RENAMED = new Map([
  ["done", "check"],
  ["clear", "close"],
  ["create", "edit"],
  ["access_time", "schedule"],
  ["place", "location_on"],
  ["loop", "sync"],
  ["flash_on", "bolt"],
  ["warning_amber", "warning"],
  ["report_problem", "warning"],
  ["highlight_off", "cancel"],
  ["gps_fixed", "my_location"],
]);
const UNKNOWN_ICON = "radio_button_unchecked";

/** Serves what the `Touchscreen` component needs: `/touchscreen/touchscreen.css` and the icons. */
export async function addTouchscreenRoutes(app: LocalServer["app"]): Promise<void> {
  const folder = await generatedAsset("touchscreen");
  let icons: Promise<Map<string, string>> | undefined;
  app.get("/touchscreen/icons/:name", async ({ req }) => {
    const paths = await (icons ??= readIcons(join(folder, "icons.json")));
    const name = req.param("name").toLowerCase().replace(/_(outlined?|rounded|sharp)$/, "");
    const path = paths.get(name) ?? paths.get(RENAMED.get(name) ?? UNKNOWN_ICON);
    return new Response(
      `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -960 960 960"><path d="${path}"/></svg>`,
      { headers: { "content-type": "image/svg+xml", "cache-control": "private, max-age=86400" } },
    );
  });
  app.get("/touchscreen/:path{.+}", serveFolder(folder));
}

async function readIcons(file: string): Promise<Map<string, string>> {
  return new Map(JSON.parse(await Deno.readTextFile(file)));
}
