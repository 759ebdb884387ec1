import assert from "node:assert/strict";
import { BROWSER_TEST, stepsOf, waitFor } from "../support/browser.ts";
import { startDesktop } from "../support/desktop.ts";
import { startSessionBus } from "../support/panel.ts";
import { processesWith } from "../support/processes.ts";

const START_FILE = `import { dataFolder, showTray } from "vis";
const note = (name) => Deno.writeTextFileSync(dataFolder(name), "");
const show = (checked) => showTray({ keepRunning: true, items: [
  { label: "Sync_now é", checked, command: () => show(true).then(() => note("synced")) },
  { label: "Never", state: "disabled" },
  { label: "Orders", screen: "Orders" },
] });
const timer = setInterval(async () => await show(false) ? (clearInterval(timer), note("shown")) : note("no tray"), 200);
`;

Deno.test("the tray, in a real panel", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  await using bus = await startSessionBus();
  await using desktop = await startDesktop({
    screens: { Home: {}, Orders: {} },
    files: {
      "Home.tsx": "export const setup = () => <p>Home</p>;",
      "Orders.tsx": "export const setup = () => <p>Orders</p>;",
      "Icons/VIS.svg":
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><circle cx="12" cy="12" r="12" fill="red"/></svg>',
      ".VIS/Host.server.ts": START_FILE,
    },
    env: bus.env,
  });
  const { project, run } = desktop;
  const noted = (name) =>
    waitFor(() => Deno.remove(`${project.appFolder}/data/${name}`).then(() => true, () => false), name);
  const clickIcon = (button) => run("xdotool", "mousemove", 20, 20, "click", button);
  const isMenuOpen = async () =>
    (await run("xdotool", "search", "--onlyvisible", "--class", "wrapper")).includes("\n");
  async function chooseEntry(number) {
    await waitFor(async () => await isMenuOpen() || void await clickIcon(3), "the menu");
    await desktop.press(...Array(number).fill("Down"), "Return");
  }
  async function closeWindow() {
    await desktop.until("vis.host.ready");
    await desktop.pressCloseButton("Shop");
    await waitFor(() => processesWith(`${project.appFolder}/browser`).length === 0, "the browser to end");
  }
  let panel, pid;
  async function start() {
    await project.start();
    pid = project.hostPid();
  }

  await step("with no panel, closing the last window ends the app", async () => {
    await start();
    await noted("no tray");
    await closeWindow();
    await project.ended(pid);
  });

  await step("a panel that starts later shows the icon, and the app lives on in it", async () => {
    await start();
    panel = bus.startPanel({ DISPLAY: project.env.DISPLAY });
    await noted("shown");
    await closeWindow();
    assert.ok(processesWith("vis").includes(pid));
  });

  await step("its own item runs with no window, and another opens a screen", async () => {
    await chooseEntry(2);
    await noted("synced");
    await chooseEntry(3);
    await desktop.windowTitled("Shop: Orders");
    await closeWindow();
  });

  await step("a click on the icon brings the windows back, and Quit ends the app", async () => {
    await clickIcon(1);
    await desktop.windowTitled("Shop: Orders");
    await desktop.until("vis.host.ready");
    await chooseEntry(4);
    await project.ended(pid);
  });

  await step("an app with no window ends with its panel", async () => {
    await start();
    await noted("shown");
    await closeWindow();
    await panel.end();
    await project.ended(pid);
  });
});
