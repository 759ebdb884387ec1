import assert from "node:assert/strict";
import { BROWSER_TEST, launchBrowser, openPage, stepsOf, waitFor } from "../support/browser.ts";
import { expectPanes, loggingScreen, takeLog, visProject } from "../support/vis_app.ts";

const APP = {
  screens: {
    Home: { icon: "home" },
    Orders: {},
    Settings: { single_instance: true },
    Clock: { tabbed: false },
  },
  defaults: { max_tabs: 4 },
  files: {
    "Icons/home.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>',
    "Home.tsx": loggingScreen(
      "Home",
      `export const loop = () => globalThis.loops = (globalThis.loops ?? 0) + 1;`,
    ),
    "Orders.tsx": loggingScreen("Orders", `export const hasUnsaved = () => globalThis.unsaved;`),
    "modules/Orders/m_Orders.ts": `
      export const onFocused = () => log.push("m_Orders focused");
      export function configureMenu(menubar) {
        log.push("m_Orders menu");
        menubar.setScreenItems([{ label: "Export", command: () => log.push("export") }], { label: "Order" });
      }
      export const MENU_OVERRIDES = { File: { Save: { state: "normal", command: () => log.push("save") } } };`,
    "Settings.tsx": loggingScreen("Settings"),
    "Clock.tsx": loggingScreen("Clock"),
    ".VIS/Host.ts": `import { host } from "vis";
      host.defaultMenuSetup = (menubar) => {
        menubar.setProjectItems([{ label: "Orders", command: () => host.open("Orders") }], { label: "Go" });
        menubar.buildSharedMenu({ File: [{ label: "Save", shortcut: "Ctrl+S", state: "disabled" }] });
      };`,
  },
};

Deno.test("tabs, hooks and menus", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  await using project = visProject(APP);
  await using browser = await launchBrowser();
  const page = await openPage(browser, await project.start("Home", "--load", "a b", "7", "--info"));
  const tab = (name) => page.getByRole("tab", { name, exact: true });
  async function select(name) {
    await tab(name).click();
    await page.getByRole("tab", { name, exact: true, selected: true }).waitFor();
  }
  const item = (name) => page.getByRole("menuitem", { name, exact: true });
  const menus = () => page.getByRole("menubar").getByRole("menuitem").allTextContents();
  const open = (name, options = {}) =>
    page.evaluate((given) => vis.host.open(...given).then(Boolean), [name, options]);

  await step("the first screen gets its arguments, icon, info text, title and status bar", async () => {
    await page.getByText("Home count 0").click();
    assert.deepEqual(await takeLog(page), ["Home setup", "Home load a b|7", "Home focused"]);
    await tab("Home").getByText("Home — 1").waitFor();
    await waitFor(async () => await page.title() === "Shop: Home — 1");
    await waitFor(() => tab("Home").locator("img").evaluate((image) => image.naturalWidth > 0));
    assert.match(
      await page.locator("footer").textContent(),
      /^Shop 1.2.0 — Home 1.0.0Copyright © \d+ by A <b>&<\/b> B/,
    );
    await waitFor(() => page.evaluate(() => globalThis.loops > 2));
    assert.equal(new URL(page.url()).search, "");
  });

  await step("hooks run in order, those of the m_ file first, and menus follow the focus", async () => {
    await item("Go").click();
    await item("Orders").click();
    await tab("Orders").waitFor();
    assert.deepEqual(await takeLog(page), [
      "Orders setup",
      "Home unfocused",
      "m_Orders focused",
      "m_Orders menu",
    ]);
    assert.deepEqual(await menus(), ["App", "Go", "File", "Order", "Help"]);
    await page.keyboard.press("Control+s");
    await select("Home");
    await page.getByText("Home count 1").waitFor();
    await page.keyboard.press("Control+s");
    assert.deepEqual(await takeLog(page), ["save", "Orders unfocused", "Home focused"]);
    assert.deepEqual(await menus(), ["App", "Go", "File", "Help"]);
  });

  await step("a second tab has its own state; single_instance and max_tabs hold", async () => {
    await open("Home");
    await page.getByText("Home count 0").waitFor();
    await Promise.all([open("Settings"), open("Settings", { args: { load: 5 } })]);
    assert.deepEqual((await takeLog(page)).slice(-1), ["Settings load 5"]);
    assert.equal(await open("Orders"), false);
    await page.getByRole("dialog", { name: "Tab limit reached" }).waitFor();
    await page.keyboard.press("Enter");
    await expectPanes(page, [["Home", "Orders", "Home (2)", "Settings"]]);
  });

  await step("closing asks about unsaved work, obeys a veto, and focuses the last tab", async () => {
    await select("Orders");
    await page.evaluate(() =>
      Object.assign(globalThis, { unsaved: true, answers: { Orders: () => false } }).log = []
    );
    for (const answer of ["No", "Yes"]) {
      await tab("Orders").press("Delete");
      await page.getByRole("button", { name: answer }).click();
    }
    assert.deepEqual(await takeLog(page), ["Orders quit"]);
    await page.evaluate(() => Object.assign(globalThis, { unsaved: false, answers: {} }).log = []);
    await page.getByLabel("Close Orders").click();
    await expectPanes(page, [["Home", "Home (2)", "Settings"]]);
    assert.deepEqual(await takeLog(page), ["Orders quit", "Orders unfocused", "Settings focused"]);
  });

  await step("navigate replaces a tab and asks once", async () => {
    await select("Home (2)");
    await takeLog(page);
    await page.evaluate(() => vis.host.activeTab.navigate("Orders", { args: ["--L", "9"] }).then(Boolean));
    await expectPanes(page, [["Home", "Orders", "Settings"]]);
    assert.deepEqual((await takeLog(page)).slice(0, 4), [
      "Home quit",
      "Orders setup",
      "Orders load 9",
      "Home unfocused",
    ]);
  });

  await step("a tab dragged to reorder or to split keeps its state", async () => {
    await select("Home");
    await page.getByLabel("Home text").fill("typed");
    const screen = page.locator(".vis-screen", { hasText: "Home body" });
    await screen.evaluate((element) =>
      new Promise((done) => (element.onscroll = done, element.scrollTop = 400)).then(Boolean)
    );
    await tab("Settings").dragTo(tab("Home"), { targetPosition: { x: 5, y: 10 }, steps: 4 });
    await expectPanes(page, [["Settings", "Home", "Orders"]]);
    await tab("Home").dragTo(page.getByRole("tabpanel"), { targetPosition: { x: 260, y: 300 }, steps: 4 });
    await waitFor(async () => await page.getByRole("tablist").count() === 2);
    assert.ok((await tab("Home").boundingBox()).x < (await tab("Orders").boundingBox()).x);
    assert.equal(await page.getByLabel("Home text").inputValue(), "typed");
    assert.equal(await screen.evaluate((element) => element.scrollTop), 400);
    assert.doesNotMatch((await takeLog(page)).join(), /setup|quit/);
  });

  await step("a click in another pane moves the menus and runs no focus hook", async () => {
    await select("Orders");
    await page.getByText("Home body").click();
    await waitFor(async () => !(await menus()).includes("Order"));
    await takeLog(page);
    await page.getByLabel("Orders text").click();
    await item("Order").waitFor();
    assert.deepEqual(await takeLog(page), ["m_Orders menu"]);
  });

  await step("the keyboard reaches panes, tabs and menus", async () => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("F10", "o", "ArrowDown");
    await item("Export").waitFor();
    await press("Enter");
    assert.deepEqual(await takeLog(page), ["export"]);
    assert.ok(await page.getByLabel("Orders text").evaluate((input) => input.matches(":focus")));
    await press("F6", "Control+F6");
    await expectPanes(page, [["Settings", "Orders", "Home"]]);
    await press("Control+Shift+PageUp");
    await expectPanes(page, [["Settings", "Home", "Orders"]]);
    await press("Control+Shift+Tab", "Control+Shift+PageDown");
    await expectPanes(page, [["Home", "Settings", "Orders"]]);
    await tab("Settings").press("Shift+F10");
    await item("Split down").waitFor();
    await press("ArrowDown", "ArrowDown", "Enter");
    await expectPanes(page, [["Home", "Orders"], ["Settings"]]);
  });

  await step("a standalone screen has a window without tabs", async () => {
    const [clock] = await Promise.all([page.waitForEvent("popup"), open("Clock")]);
    await clock.getByText("Clock count 0").click();
    await clock.getByText("Clock count 1").waitFor();
    assert.deepEqual([await clock.title(), await clock.getByRole("tab").count()], ["Clock", 0]);
    await Promise.all([clock.waitForEvent("close"), page.evaluate(() => vis.host.close("Clock"))]);
  });

  await step("the theme and the panes come back after a reload", async () => {
    for (const name of ["App", "Theme"]) await item(name).click();
    await page.getByRole("menuitemcheckbox", { name: "Dark" }).click();
    await waitFor(() => Deno.readTextFileSync(`${project.appFolder}/layout.json`).includes("dark"));
    await page.reload();
    await expectPanes(page, [["Home", "Orders"], ["Settings"]]);
    assert.equal(
      await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
      "rgb(21, 23, 28)",
    );
  });

  await step("start at login can be switched on and off", async () => {
    const file = `${project.env.XDG_CONFIG_HOME}/autostart/ShopHost.desktop`;
    await page.evaluate(() => vis.host.registerStartup());
    assert.match(Deno.readTextFileSync(file), /^Exec=.*"vis" "Shop"$/m);
    await page.evaluate(() => vis.host.unregisterStartup());
    assert.throws(() => Deno.statSync(file), Deno.errors.NotFound);
  });

  await step("vis stop obeys a veto", async () => {
    await page.evaluate(() => void (globalThis.answers = { Orders: () => Promise.resolve(false) }));
    assert.match((await project.vis("stop")).stderr, /Shop is still running/);
    await expectPanes(page, [["Home", "Orders"], ["Settings"]]);
    await page.evaluate(() => void (globalThis.answers = {}));
    assert.equal((await project.vis("stop")).stdout, "Stopped Shop.\n");
  });
  assert.deepEqual(page.errors, []);
});
