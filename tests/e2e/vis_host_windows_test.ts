import assert from "node:assert/strict";
import { BROWSER_TEST, observedBrowser, startDisplay, stepsOf, waitFor } from "../support/browser.ts";
import { expectPanes, loggingScreen, takeLog, visProject } from "../support/vis_app.ts";

const SCREEN = { width: 1600, height: 1000 };

const rectOf = (page) =>
  page.evaluate(() => ({ x: screenX, y: screenY, width: outerWidth, height: outerHeight }));

/** Where a point of an element, given as shares of its size, is on the screen. */
function pointOf(locator, shareX = 0.3, shareY = 0.5) {
  return locator.evaluate((element, [shareX, shareY]) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    const border = (outerWidth - innerWidth) / 2;
    const top = screenY + outerHeight - innerHeight - border;
    return [screenX + border + x + width * shareX, top + y + height * shareY].map(Math.round);
  }, [shareX, shareY]);
}

/** Drags a tab with the X server's pointer, and lets go once `isReady` holds. */
async function dragTab(display, page, name, [toX, toY], isReady = () => true) {
  const [x, y] = await pointOf(page.getByRole("tab", { name }));
  await page.evaluate(() => {
    globalThis.isDragging = false;
    addEventListener("drag", () => globalThis.isDragging = true, { once: true, capture: true });
  });
  await display.xdotool("mousemove", x, y, "mousedown", 1);
  let wiggle = 0;
  const moveUntil = (x, y, check) =>
    waitFor(
      async () => (await display.xdotool("mousemove", x + wiggle++ % 12, y), wiggle > 3 && check()),
      `${check}`,
    );
  await moveUntil(x, y, () => page.evaluate(() => globalThis.isDragging));
  wiggle = 0;
  await moveUntil(toX, toY, isReady);
  await display.xdotool("mouseup", 1);
}

/** What the close button does: the browser asks the page first. */
async function pressCloseButton(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Page.close");
}

Deno.test("real windows", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  await using display = await startDisplay(SCREEN);
  using observed = observedBrowser(display);
  await using project = visProject({
    screens: { Home: {}, Orders: {} },
    files: { "Home.tsx": loggingScreen("Home"), "Orders.tsx": loggingScreen("Orders") },
    env: observed.env,
  });
  const layoutFile = `${project.appFolder}/layout.json`;
  const launch = async () => (await Promise.all([observed.connect(), project.start()]))[0];
  const place = async (page, index, rect) => {
    await page.evaluate(([index, rect]) => vis.host.windows[index].windowGeometry.setGeometry(rect), [
      index,
      rect,
    ]);
  };
  const LEFT = { x: 10, y: 20, width: 700, height: 500 };
  const RIGHT = { x: 800, y: 100, width: 720, height: 520 };
  const isAt = (page, rect) =>
    waitFor(async () => JSON.stringify(await rectOf(page)) === JSON.stringify(rect));
  let { page, context, args } = await launch();
  let second;

  await step(
    "the first window is centred, and the token is in neither its address nor its command",
    async () => {
      await page.getByText("Home count 0").waitFor();
      await isAt(page, { x: 200, y: 100, width: 1200, height: 800 });
      const { token } = JSON.parse(Deno.readTextFileSync(`${project.appFolder}/host.json`));
      assert.ok(!args.join().includes(token));
      assert.equal(new URL(page.url()).search, "");
      const spent = await fetch(args[0].replace("--app=", ""));
      assert.equal((await spent.text(), spent.status), 401);
    },
  );

  await step("a second launch opens its screen in the first host, with its arguments", async () => {
    await project.start("Orders", "--load", "two words", "-5");
    await page.getByText("Orders count 0").click();
    await page.getByLabel("Orders text").fill("typed");
    assert.ok((await takeLog(page)).includes("Orders load two words|-5"));
  });

  await step("a tab dragged out gets a window, and dragged back splits a pane, with its state", async () => {
    await place(page, 0, LEFT);
    await isAt(page, LEFT);
    [second] = await Promise.all([
      context.waitForEvent("page"),
      dragTab(display, page, "Orders", [900, 300]),
    ]);
    await second.getByText("Orders count 1").click();
    await expectPanes(page, [["Home"]]);
    const edge = await pointOf(page.getByRole("tabpanel"), 0.9);
    const showsZone = () => page.locator(".dv-drop-target-right").count();
    await Promise.all([second.waitForEvent("close"), dragTab(display, second, "Orders", edge, showsZone)]);
    await expectPanes(page, [["Home"], ["Orders"]]);
    await page.getByText("Orders count 2").click();
    assert.equal(await page.getByLabel("Orders text").inputValue(), "typed");
    assert.doesNotMatch((await takeLog(page)).join(), /setup|quit/);
  });

  await step("the close button waits for a screen's answer, and obeys it", async () => {
    await page.getByRole("tab", { name: "Orders" }).click({ button: "right" });
    [second] = await Promise.all([
      context.waitForEvent("page"),
      page.getByText("Open in new window").click(),
    ]);
    await second.getByText("Orders count 3").click();
    await page.evaluate(() => {
      globalThis.answers = { Orders: () => new Promise((resolve) => globalThis.answer = resolve) };
    });
    await pressCloseButton(second);
    await waitFor(() => page.evaluate(() => globalThis.answer && (answer(false), globalThis.answers = {})));
    await second.getByText("Orders count 4").click();
  });

  await step("windows, their places and stored values come back, even when the port is taken", async () => {
    await place(page, 1, RIGHT);
    await isAt(second, RIGHT);
    await page.evaluate(() => localStorage.setItem("kept", "yes"));
    const [pid, { port }] = [project.hostPid(), new URL(page.url())];
    assert.equal((await project.vis("stop")).code, 0);
    await project.ended(pid);

    using _squatter = Deno.listen({ hostname: "127.0.0.1", port: Number(port) });
    ({ context } = await launch());
    const pageAt = (path) =>
      waitFor(() => context.pages().find((each) => URL.parse(each.url())?.pathname === path));
    [page, second] = [await pageAt("/"), await pageAt("/window")];
    await expectPanes(page, [["Home"]]);
    await expectPanes(second, [["Orders"]]);
    await Promise.all([isAt(page, LEFT), isAt(second, RIGHT)]);
    assert.equal(await page.evaluate(() => localStorage.getItem("kept")), "yes");
  });

  await step("closing the first window leaves the other's tabs alive, in that one's place", async () => {
    await second.getByText("Orders count 0").click();
    await takeLog(page);
    await Promise.all([second.waitForEvent("close"), pressCloseButton(page)]);
    await expectPanes(page, [["Orders"]]);
    await isAt(page, RIGHT);
    await page.getByText("Orders count 1").click();
    await page.getByText("Orders count 2").waitFor();
    assert.deepEqual(await takeLog(page), ["Home quit", "Home unfocused"]);
  });

  await step("closing the last window ends the host and the browser", async () => {
    const pid = project.hostPid();
    await pressCloseButton(page);
    await project.ended(pid);
    assert.throws(() => Deno.statSync(project.portFile), Deno.errors.NotFound);
  });

  await step(
    "a window saved off the screen comes back on it, and a killed host leaves no browser",
    async () => {
      const layout = JSON.parse(Deno.readTextFileSync(layoutFile));
      layout.windows[0].rect = { x: 5000, y: -900, width: 700, height: 500 };
      Deno.writeTextFileSync(layoutFile, JSON.stringify(layout));
      ({ page } = await launch());
      await expectPanes(page, [["Orders"]]);
      await isAt(page, { x: SCREEN.width - 700, y: 0, width: 700, height: 500 });
      const pid = project.hostPid();
      Deno.kill(pid, "SIGKILL");
      await project.ended(pid);
    },
  );
});
