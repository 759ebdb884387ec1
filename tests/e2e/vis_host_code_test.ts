import assert from "node:assert/strict";
import { BROWSER_TEST, launchBrowser, openPage, stepsOf, waitFor } from "../support/browser.ts";
import { processesWith } from "../support/processes.ts";
import { loggingScreen, takeLog, visProject } from "../support/vis_app.ts";

const SERVER = `import { join } from "path";
import { broadcast, dataFolder, writeFileAtomic } from "vis";
import { calls } from "../tally.ts";
const SECRET = "only-on-the-server";
export const echo = async (...values) => values;
export async function refuse() {
  throw Object.assign(new RangeError("No such order"), { order: SECRET.length });
}
export async function save(bytes) {
  writeFileAtomic(join(dataFolder(), "saved.bin"), bytes);
  broadcast("saved", new Date(5));
}
export const count = async () => ++calls.count;
export const slip = async () => void Promise.reject(new Error("Forgotten promise"));
export const spawn = async () => new Deno.Command("sleep", { args: ["987"] }).spawn().pid;
`;

const HOME = `import * as server from "./modules/Home/orders.server.ts";
import { count as countToo } from "./modules/other.server";
import { stock } from "./modules/store.ts";
import "./Screens/home.css";
Object.assign(globalThis, { server, countToo, homeStock: stock });
vis.onBroadcast("saved", (date) => log("saved at " + date.getTime()));`;

const orders = (body) =>
  `import { stock } from "./modules/store.ts";
import { refuse } from "./modules/Home/orders.server.ts";
export function setup() {
  ${body}
}`;

const APP = {
  screens: { Home: {}, Orders: {}, Legacy: { script: "Legacy.py" } },
  files: {
    "Home.tsx": loggingScreen("Home", HOME),
    "Orders.tsx": orders("return <p>Stock {stock.value}</p>;"),
    "Screens/home.css": "input { width: 123px; }",
    "Images/logo-large.svg": "<svg/>",
    "modules/store.ts": 'import { signal } from "@preact/signals";\nexport const stock = signal(1);',
    "modules/tally.ts": "export const calls = await Promise.resolve({ count: 0 });",
    "modules/other.server.ts":
      'import { calls } from "./tally.ts";\nexport const count = async () => ++calls.count;',
    "modules/Home/orders.server.ts": SERVER,
    "exports/old.csv": "",
  },
};

Deno.test("server functions, reloading and errors", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  await using project = visProject(APP);
  await using browser = await launchBrowser();
  const page = await openPage(browser, await project.start());
  const alert = (text) => page.getByRole("alert").filter({ hasText: text }).waitFor();
  await page.getByText("Home count 0").click();

  await step("dates, bytes and errors cross intact, and server modules exist once", async () => {
    const seen = await page.evaluate(async () => {
      const [date, bytes, nothing] = await server.echo(new Date(7), Uint8Array.of(0, 255), undefined);
      const error = await server.refuse().catch((error) => error);
      await server.save(bytes);
      const counts = [await server.count(), await countToo()];
      return [
        date.getTime(),
        [...bytes],
        nothing,
        error instanceof RangeError,
        error.message,
        { ...error },
        counts,
      ];
    });
    assert.deepEqual(seen, [7, [0, 255], undefined, true, "No such order", { order: 18 }, [1, 2]]);
    assert.deepEqual(Deno.readFileSync(`${project.appFolder}/data/saved.bin`), Uint8Array.of(0, 255));
    assert.equal((await takeLog(page)).at(-1), "saved at 5");
  });

  await step("only pictures are served, and server code never", async () => {
    const get = (path) => page.evaluate((path) => fetch(path).then((response) => response.status), path);
    assert.equal(await get("/Images/logo"), 200);
    const hidden = ["/Home.tsx", "/modules/Home/orders.server.ts", "/.VIS/project.json", "/Images/..%2FHome"];
    for (const path of hidden) assert.equal(await get(path), 404, path);
    const html = await page.evaluate(() => fetch("/").then((response) => response.text()));
    assert.match(html, /Home count/);
    assert.doesNotMatch(html, /only-on-the-server/);
    assert.equal(await page.getByLabel("Home text").evaluate((input) => input.offsetWidth), 123);
  });

  await step("a link never takes the app's place", async () => {
    const follow = (href) =>
      page.evaluate((href) => {
        const link = Object.assign(document.createElement("a"), { href });
        vis.host.activeTab.element.appendChild(link).click();
        link.remove();
      }, href);
    await follow("Orders");
    const [picture] = await Promise.all([page.waitForEvent("popup"), follow("/Images/logo")]);
    await picture.close();
    await page.getByText("Home count 1").waitFor();
  });

  await step("screens share a module, and saving one screen reloads only that one", async () => {
    await page.evaluate(() => vis.host.open("Orders", { split: "right" }).then(() => homeStock.value = 2));
    await page.getByText("Stock 2").waitFor();
    project.write("Orders.tsx", orders("return <p>In stock {stock.value}</p>;"));
    await page.getByText("In stock 2").waitFor();
    assert.deepEqual(await takeLog(page), []);
  });

  const FAULTS = [
    ["a syntax error", "return <p>;", /Orders\.tsx:5/],
    ["an error in setup", "return stock.missing.name;", /Orders\.tsx:4 TypeError/],
    [
      "an error in an async setup",
      'return refuse().then(() => "");',
      /orders\.server\.ts:7 RangeError: No such order/,
    ],
    ["a setup that wakes itself", "return stock.value++;", /never settles/],
  ];
  for (const [fault, body, shown] of FAULTS) {
    await step(`${fault} shows in its own tab`, async () => {
      project.write("Orders.tsx", orders(body));
      await alert(shown);
      await page.getByText("Home count 1").waitFor();
    });
  }

  await step("an error in a handler shows above the screen, which lives on", async () => {
    project.write("Orders.tsx", orders("return <button onClick={() => JSON.parse('{')}>Parse</button>;"));
    await page.getByText("Parse").click();
    await page.getByRole("tabpanel", { name: "Orders" }).getByText(/Orders\.tsx:4/).waitFor();
    assert.ok(await page.getByRole("button", { name: "Parse" }).isVisible());
  });

  await step("a missing script and a stray server error are reported", async () => {
    await page.evaluate(() => vis.host.open("Legacy").then(() => server.slip()));
    await alert("The script of Legacy does not exist");
    await alert("modules/Home/orders.server.ts:14: Forgotten promise");
  });

  await step("a saved server file takes effect, and what it imports starts afresh", async () => {
    project.write("modules/Home/orders.server.ts", SERVER.replace("++calls.count", "calls.count + 100"));
    await page.getByText("Home count 0").waitFor();
    assert.equal(await page.evaluate(() => server.count()), 100);
  });

  await step("the file dialogs give paths, and ask before replacing", async () => {
    const options = { folder: project.path, extensions: ["csv"] };
    const saving = page.evaluate((options) => vis.saveFileDialog(options), options);
    await page.getByRole("option", { name: "exports/" }).dblclick();
    await page.getByRole("option", { name: "old.csv" }).waitFor();
    await page.getByLabel("Name").fill("old");
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Yes" }).click();
    assert.equal(await saving, project.file("exports/old.csv"));

    const opening = page.evaluate(() => vis.openFileDialog());
    await page.getByRole("option", { name: "old.csv" }).waitFor();
    await page.keyboard.type("new.csv\n");
    await alert("new.csv was not found");
    await page.keyboard.press("Escape");
    assert.equal(await opening, null);
  });

  await step("a popup can be placed, dragged and made modal", async () => {
    await page.evaluate(() => {
      globalThis.popup = new vis.SubRoot("Hello", { title: "Note" });
      popup.windowGeometry.setGeometry({ width: 25, height: 25, sizeStyle: "screen_relative", align: "nw" });
    });
    const dialog = page.getByRole("dialog", { name: "Note" });
    await dialog.getByText("Note").hover({ position: { x: 4, y: 4 } });
    const { x, y } = await dialog.getByText("Note").boundingBox();
    await page.mouse.down();
    await page.mouse.move(x + 54, y + 34);
    await page.mouse.up();
    assert.deepEqual(await dialog.boundingBox(), { x: 50, y: 30, width: 300, height: 200 });
    const modal = page.evaluate(() => popup.modalize());
    await waitFor(() => dialog.evaluate((element) => element.matches(":modal")));
    await page.keyboard.press("Escape");
    await modal;
  });

  await step("a large file crosses in one call", async () => {
    const last = await page.evaluate(async () =>
      (await server.echo(new Uint8Array(40e6).fill(7, -1)))[0].at(-1)
    );
    assert.equal(last, 7);
  });

  await step("stopping the host ends what its server functions started", async () => {
    const pid = await page.evaluate(() => server.spawn());
    assert.ok(processesWith("987").includes(pid));
    await project.vis("stop");
    await waitFor(() => !processesWith("987").includes(pid));
  });
});
