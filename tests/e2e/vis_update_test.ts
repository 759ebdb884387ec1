import assert from "node:assert/strict";
import { BROWSER_TEST, launchBrowser, openPage, stepsOf, waitFor } from "../support/browser.ts";
import { cutUpdate, updatingShop } from "../support/updates.ts";

Deno.test("an installed app updates itself", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  await using shop = await updatingShop({ isOnWeb: true });
  await using browser = await launchBrowser();
  const installed = (name) => shop.computer.has(`home/Apps/Shop/${name}`);
  async function open(app, version) {
    const page = await openPage(browser, await app.nextUrl());
    await page.getByRole("heading", { name: `Home ${version}` }).waitFor();
    return page;
  }
  async function stop(app) {
    await shop.run("--vis-stop");
    assert.equal((await app.child.status).code, 0);
  }
  async function help(page, entry) {
    await page.getByRole("menuitem", { name: "Help" }).click();
    await page.getByRole("menuitem", { name: entry }).click();
  }

  await step("--vis-update installs it, and the choice of screens stays", async () => {
    await shop.publish("-n", "Faster <b>lists</b>");
    const { code, stdout } = await shop.run("--vis-update");
    assert.deepEqual([code, stdout], [0, "Updated Shop from 1.0.0 to 1.0.1\nFaster <b>lists</b>\n"]);
    assert.deepEqual([installed("Kiosk"), installed("Scale")], [true, false]);
    assert.deepEqual(await shop.run("--vis-update"), {
      code: 0,
      stdout: "Shop 1.0.1 is up to date\n",
      stderr: "",
    });
  });

  await step(
    "it fetches in the background, and switches when the user agrees, but not under unsaved work",
    async () => {
      await shop.publish("-n", "New <i>totals</i>");
      const app = shop.start();
      const page = await open(app, "1.0.1");
      await page.getByText("New <i>totals</i>").waitFor();
      await page.evaluate(() => globalThis.isEdited = true);
      for (const answer of ["No", "Yes"]) {
        await help(page, "Update to 1.0.2");
        await page.getByRole("button", { name: "Restart now" }).click();
        assert.equal(await shop.version(), "1.0.1");
        await page.getByRole("dialog").getByRole("button", { name: answer, exact: true }).click();
      }
      const next = await open(app, "1.0.2");
      await help(next, "Check for updates");
      await next.getByText("Shop 1.0.2 is up to date.").waitFor();
      assert.equal(await next.getByText("Looking for an update").count(), 0);
      await waitFor(() => !installed(".VIS/update/previous"));
      await shop.publish();
      await next.keyboard.press("Enter");
      await help(next, "Check for updates");
      await next.getByRole("button", { name: "At the next start" }).click();
      await stop(app);
    },
  );

  await step("the next start has the new version, and a silent feed does not hold it up", async () => {
    const [answer, silence] = [shop.web.answer, Promise.withResolvers()];
    shop.web.answer = () => silence.promise;
    const app = shop.start();
    await open(app, "1.0.3");
    await waitFor(() => !installed(".VIS/update/previous"));
    await stop(app);
    silence.resolve(new Response());
    shop.web.answer = answer;
  });

  const FAULTS = {
    ".VIS/Host.server.ts": "throw new Error('Broken');",
    "Home.tsx": "throw new Error('Broken');",
  };
  for (const [file, source] of Object.entries(FAULTS)) {
    await step(`a version whose ${file} fails is taken back`, async () => {
      shop.write(".VIS/Host.server.ts", "");
      shop.write(file, source);
      await shop.publish();
      assert.equal((await shop.run("--vis-update")).code, 0);
      const app = shop.start();
      const brokenUrl = await app.nextUrl();
      if (file === "Home.tsx") await openPage(browser, brokenUrl);
      await (await open(app, "1.0.3")).getByText("did not start, so this is still 1.0.3").waitFor();
      await stop(app);
    });
  }

  await step("a version whose host dies twice as it starts is taken back", async () => {
    shop.write(".VIS/Host.server.ts", 'Deno.kill(Deno.ppid, "SIGKILL");');
    await shop.publish();
    assert.equal((await shop.run("--vis-update")).code, 0);
    for (let start = 0; start < 2; start++) assert.equal((await shop.start().child.status).signal, "SIGKILL");
    const app = shop.start();
    await open(app, "1.0.3");
    await stop(app);
  });

  await step("an update that is cut leaves one whole version, and uninstalling leaves nothing", async () => {
    for (const afterMs of [300, 900]) assert.match(await cutUpdate(shop, afterMs), /^1\.0\.[36]$/);
    await shop.run("--vis-uninstall", "--quiet");
    assert.equal(installed(""), false);
  });
});
