import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import {
  BROWSER_TEST,
  CHROMIUM,
  launchBrowser,
  openPage,
  startDisplay,
  stepsOf,
  waitFor,
  xdotoolOn,
} from "../support/browser.ts";
import {
  evaluateOnWindows,
  exe,
  inside,
  IS_WINDOWS,
  platformComputer,
  processCount,
  system,
  WINE_DISPLAY,
} from "./computer.ts";
import { startRelay } from "./relay.ts";

const UNINSTALL_KEY = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Shop`;
const SCREEN = `import { useEffect, useState } from "preact/hooks";
import * as vis from "vis";
import { greet } from "./modules/Home/greet.server.ts";
globalThis.vis = vis;
export const onQuit = () => Boolean(globalThis.mayClose ?? true);
function Greeting() {
  const [text, setText] = useState("");
  useEffect(() => void greet("Zoë").then(setText), []);
  return <h1>{text}</h1>;
}
export const setup = () => <Greeting />;
`;

async function newShop(computer) {
  const cwd = computer.file("work/Läden 1");
  computer.write("work/Läden 1/.keep", "");
  const vis = (...args) => computer.succeed(computer.denkit, ["vis", ...args], { cwd });
  await vis("new", "--yes", "--name", "Shop", "--company", "Müller & Co", "--screen", "Home");
  const greetWith = (word) =>
    computer.write(
      "work/Läden 1/modules/Home/greet.server.ts",
      `export const greet = (name) => "${word}, " + name;\n`,
    );
  greetWith("Hello");
  computer.write("work/Läden 1/Home.tsx", SCREEN);
  return { cwd, vis, greetWith };
}

Deno.test(
  "an author makes an app, and an office installs, upgrades and removes it",
  BROWSER_TEST,
  async (test) => {
    const step = stepsOf(test);
    await using computer = await platformComputer();
    await using browser = await launchBrowser();
    const { cwd, vis, greetWith } = await newShop(computer);
    const folder = computer.file("home/Meine Äpps/Shop");
    const [app, installer] = [`${folder}/${exe("Shop")}`, `${cwd}/dist/${exe("Shop_Installer")}`];
    const install = (...args) => computer.succeed(installer, ["--quiet", "--path", inside(folder), ...args]);
    const shortcuts = () => JSON.parse(Deno.readTextFileSync(`${folder}/.VIS/install_log.json`)).shortcuts;
    const linkFiles = [];
    const registry = JSON.parse(computer.read("work/Läden 1/.VIS/project.json"));
    registry.Shop.release_info.update_url = inside(computer.file("home/Öffentlich"));
    computer.write("work/Läden 1/.VIS/project.json", JSON.stringify(registry));

    await step("the project runs in the background, reloads after a save, and stops", async () => {
      await vis("add", "screen", "Orders", "--no-tabbed", "--release", "--yes");
      await vis("rename", "Orders", "Kiosk");
      const page = await openPage(browser, (await vis("Shop")).trim());
      try {
        await page.getByRole("heading", { name: "Hello, Zoë" }).waitFor();
        computer.write("work/Läden 1/Home.tsx", SCREEN.replace('"Zoë"', '"all"'));
        await page.getByRole("heading", { name: "Hello, all" }).waitFor();
      } finally {
        await vis("stop", "--force");
      }
    });

    await step("the installer's window installs it, with shortcuts", async () => {
      await vis("release", "--yes", "-t", "Major");
      const running = computer.start(installer, []);
      const page = await openPage(browser, await running.address());
      await page.getByLabel("Folder").fill(inside(folder));
      await page.getByRole("checkbox", { name: "All", exact: true }).check();
      await page.getByRole("button", { name: "Next", exact: true }).click();
      await page.getByRole("checkbox", { name: "Kiosk: Desktop" }).check();
      await page.getByRole("button", { name: "Install", exact: true }).click();
      await page.getByText("Shop 1.0.0 is installed").waitFor();
      await page.getByRole("checkbox").uncheck();
      await page.getByRole("button", { name: "Close", exact: true }).click();
      assert.deepEqual(await running.ended.then(({ code, stderr }) => [code, stderr]), [0, ""]);
      assert.deepEqual(shortcuts().map(({ item, place }) => `${item} ${place}`).sort(), [
        "Kiosk desktop",
        "Kiosk menu",
        "Shop menu",
      ]);
    });

    await step("Windows lists it, and a shortcut opens its screen", async () => {
      if (!IS_WINDOWS) return;
      assert.match(
        (await system(computer, "reg", "query", UNINSTALL_KEY)).stdout,
        /DisplayVersion +REG_SZ +1\.0\.0/,
      );
      linkFiles.push(...shortcuts().map(({ path }) => path));
      const link = shortcuts().find(({ place }) => place === "desktop").path;
      const opened = computer.start(WINE_DISPLAY ? "cmd" : Deno.env.get("ComSpec"), [
        "/c",
        "start",
        "/wait",
        link,
      ]);
      const hostFile = "home/settings/apps/Shop/host.json";
      await waitFor(() => computer.has(hostFile) && JSON.parse(computer.read(hostFile)).shownUrl);
      const page = await openPage(browser, JSON.parse(computer.read(hostFile)).shownUrl);
      await waitFor(async () => /Kiosk/.test(await page.title()));
      await computer.succeed(app, ["--vis-stop", "--force"]);
      await opened.ended;
    });

    await step("an upgrade is refused while it runs, and closes it when forced", async () => {
      greetWith("Welcome");
      await vis("release", "--yes", "-t", "Minor");
      const old = computer.start(app, []);
      const page = await openPage(browser, await old.address());
      await page.getByRole("heading", { name: "Hello, all" }).waitFor();
      const refused = await computer.run(installer, ["--quiet", "--path", inside(folder)]);
      assert.deepEqual([refused.code, /Shop is running/.test(refused.stderr)], [1, true], refused.stderr);
      assert.match(await install("--force"), /Installed Shop 1\.1\.0/);
      await old.ended;
      const upgraded = computer.start(app, []);
      await (await openPage(browser, await upgraded.address())).getByRole("heading", { name: "Welcome, all" })
        .waitFor();
      await computer.succeed(app, ["--vis-stop"]);
      assert.equal((await upgraded.ended).code, 0);
    });

    await step("an update from a shared folder replaces the program that fetches it", async () => {
      greetWith("Good day");
      await vis("release", "--yes", "-t", "Patch", "--publish", inside(computer.file("home/Öffentlich")));
      await computer.succeed(app, ["--vis-update"]);
      assert.match(await computer.succeed(app, ["--version"]), /^Shop 1\.1\.1/);
      if (IS_WINDOWS) {
        assert.ok(Buffer.from(Deno.readFileSync(app)).includes("ProductVersion\x001.1.1", "utf16le"));
      }
    });

    await step("the uninstaller removes its folder, its shortcuts and its listing", async () => {
      await computer.succeed(app, ["--vis-uninstall", "--quiet"], { cwd: folder });
      assert.deepEqual(computer.has("home/Meine Äpps/Shop") ? [...Deno.readDirSync(folder)] : [], []);
      if (!IS_WINDOWS) return;
      assert.equal((await system(computer, "reg", "query", UNINSTALL_KEY)).code, 1);
      const leftovers = () =>
        evaluateOnWindows(
          computer,
          `import { exists } from "REPO/host/base/files.ts";
        const old = [...Deno.readDirSync(Deno.env.get("TEMP"))].filter(({ name }) => /^denkit-.*old$/.test(name));
        console.log(old.length + ${JSON.stringify(linkFiles)}.filter(exists).length);`,
        );
      await waitFor(async () => await leftovers() === "0");
    });
  },
);

Deno.test("the host closes, raises and places a browser's window through pipes alone", {
  ...BROWSER_TEST,
  ignore: !WINE_DISPLAY,
}, async () => {
  await using computer = await platformComputer();
  await using display = await startDisplay();
  const { cwd } = await newShop(computer);
  const profile = Deno.makeTempDirSync();
  let given;
  const chromium = (args) => {
    given = args;
    const own = [...args.filter((flag) => !flag.startsWith("--user-data-dir")), `--user-data-dir=${profile}`];
    return [
      "sh",
      "-c",
      'exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1',
      CHROMIUM,
      "--no-sandbox",
      "--test-type",
      ...own,
    ];
  };
  await using relay = await startRelay(computer.file("tools/msedge.exe"), chromium, display.env);
  computer.write(
    "work/Läden 1/Home.tsx",
    `import { host } from "vis";
    let questions = 0;
    export function onQuit() {
      document.title = "Asked " + ++questions;
      return questions > 1;
    }
    export function setup() {
      setTimeout(async () => {
        await host.windows[0].windowGeometry.setGeometry({ x: 30, y: 40, width: 700, height: 500 });
        document.title = "Placed";
      }, 500);
      return <p>Here</p>;
    }`,
  );
  const env = {
    ...relay.env,
    DENKIT_BROWSER: inside(computer.file("tools/msedge.exe")),
    DENKIT_VIS_FOREGROUND: "1",
  };
  const host = computer.start(computer.denkit, ["vis", "Shop"], { cwd, env });
  const window = await waitFor(() => display.xdotool("search", "--onlyvisible", "--name", "^Placed"));
  assert.ok(
    given.includes("--remote-debugging-pipe") && !given.some((flag) => flag.includes("debugging-port")),
  );
  assert.match(await display.xdotool("getwindowgeometry", window), /30,40.*700x500/s);
  const close = () => display.xdotool("windowfocus", "--sync", window, "key", "ctrl+shift+w");
  await close();
  await waitFor(() => display.xdotool("search", "--name", "^Asked 1"));
  await close();
  assert.equal((await host.ended).code, 0);
  assert.equal(await processCount(computer, "msedge.exe"), 0);
  await relay.children[0].status;
  Deno.removeSync(profile, { recursive: true });
});

Deno.test("the tray's icon has a menu with the app's own items, and Quit", {
  ...BROWSER_TEST,
  ignore: !WINE_DISPLAY,
}, async () => {
  await using computer = await platformComputer();
  const { cwd } = await newShop(computer);
  computer.write(
    "work/Läden 1/.VIS/Host.server.ts",
    `import { showTray } from "vis";
    const items = [{ label: "R&D", command: () => console.log("chosen") }];
    showTray({ keepRunning: true, items }).then((isShown) => console.log("shown", isShown));`,
  );
  const host = computer.start(computer.denkit, ["vis", "Shop"], { cwd, env: { DENKIT_VIS_FOREGROUND: "1" } });
  const printed = (text) => waitFor(() => (host.stdout + host.stderr).includes(text), text);
  await printed("shown true");
  const xdotool = xdotoolOn({ DISPLAY: WINE_DISPLAY });
  const visible = async () =>
    (await xdotool("search", "--onlyvisible", "--class", "exe")).split("\n").filter(Boolean);
  // With no panel on the screen, Wine shows its icons in a small window.
  const [tray] = await waitFor(async () => (await visible()).length > 0 && visible());
  async function chooseAt(shareOfHeight) {
    await xdotool("mousemove", "--window", tray, 10, 10, "click", 3);
    const menu = await waitFor(async () => (await visible()).find((window) => window !== tray));
    const height = /x(\d+)$/.exec(await xdotool("getwindowgeometry", menu))[1];
    await xdotool("mousemove", "--window", menu, 20, Math.round(height * shareOfHeight), "click", 1);
  }
  await chooseAt(0.5);
  await printed("chosen");
  await chooseAt(0.88);
  assert.equal((await host.ended).code, 0);
  await waitFor(async () => (await visible()).length === 0);
});
