import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildAppCode } from "../../host/bundle/app_code.ts";
import { readRegistry } from "../../host/project/registry.ts";
import { BROWSER_TEST, launchBrowser, openPage } from "../support/browser.ts";
import { REPO, tempDir } from "../support/files.ts";
import { visProject } from "../support/vis_app.ts";

const importOf = (file) => JSON.stringify(pathToFileURL(join(REPO, file)).href);

Deno.test(
  "a prebuilt app runs without its sources, and a missing screen shows its banner",
  BROWSER_TEST,
  async () => {
    using built = tempDir();
    await using project = visProject({
      screens: {
        Kiosk: {
          tabbed: false,
          host_menubar: false,
          requires: ["Scale"],
          warn_message: "It needs the scale.",
        },
        Scale: {},
        Reports: { warn_message: "Ask for <Reports>." },
      },
      files: {
        "Kiosk.tsx": `import { host, sendNotification } from "vis";
        import { greet } from "./modules/greet.server.ts";
        import { speed } from "./modules/robot.server.ts";
        Object.assign(globalThis, { host, sendNotification });
        export const setup = async () =>
          <button onClick={() => host.open("Reports")}>{await greet("you")} {await speed()}</button>;`,
        "modules/greet.server.ts": 'export const greet = async (name) => "Hello " + name;',
        "modules/robot.server.ts": "export const speed = async () => 0;",
      },
      command: [Deno.execPath(), "run", "-A", "--config", join(REPO, "deno.json"), built.file("app.js")],
      // With no notify-send to be found, a notification becomes a banner.
      env: { PATH: built.path },
    });
    const registry = readRegistry(project.path);
    const code = await buildAppCode(project.path, registry, { only: ["Kiosk"] });
    for (const name of ["Kiosk.tsx", "modules", ".VIS"]) {
      Deno.removeSync(project.file(name), {
        recursive: true,
      });
    }
    built.write(
      "app.js",
      `import { prebuiltApp } from ${importOf("host/desktop/app.ts")};
    import { launchApp } from ${importOf("host/desktop/launch.ts")};
    const command = [Deno.execPath(), "run", "-A", "--config", ${
        JSON.stringify(join(REPO, "deno.json"))
      }, import.meta.filename];
    const serverModules = { "modules/robot.server.ts": { speed: () => 5 } };
    const description = ${
        JSON.stringify({ registry, code, folder: built.path, missingScreens: ["Reports", "Scale"] })
      };
    await launchApp(prebuiltApp({ ...description, command, serverModules }), { background: true });`,
    );

    await using browser = await launchBrowser();
    const page = await openPage(browser, await project.start());
    await page.getByText("Hello you 5").click();
    await page.getByRole("alert").getByText("Ask for <Reports>.").waitFor();
    assert.equal(await page.getByRole("menubar").count(), 0);
    await page.evaluate(() => void host.open("Scale"));
    await page.getByRole("alert").getByText("It needs the scale.").waitFor();
    await page.evaluate(() => host.status = "Ready <now>");
    await page.getByRole("contentinfo").getByText("Ready <now>").waitFor();
    await page.evaluate(() => sendNotification("Done"));
    await page.getByRole("alert").getByText("Done").waitFor();
  },
);
