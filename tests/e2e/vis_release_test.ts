import assert from "node:assert/strict";
import * as fc from "fast-check";
import { listFiles } from "../../tools/files.ts";
import { BROWSER_TEST, launchBrowser, openPage, stepsOf, waitFor } from "../support/browser.ts";
import { bareComputer, builtExecutable } from "../support/executable.ts";
import { expectPanes } from "../support/vis_app.ts";

const KILLS = 20;
const SCREENSHOTS = Deno.env.get("DENKIT_SCREENSHOTS");

const button = (scope, name) => scope.getByRole("button", { name, exact: true });
const box = (page, name) => page.getByRole("checkbox", { name, exact: true });
const stateOf = (checkbox) => checkbox.evaluate((input) => input.indeterminate ? "mixed" : input.checked);
const look = (page, name) => SCREENSHOTS && page.screenshot({ path: `${SCREENSHOTS}/${name}.png` });

/** The demo with three separate screens, as 1.0.0 and as 1.1.0 without one of them. Its project is deleted. */
async function releaseDemo(computer) {
  const [denkit, cwd] = [await builtExecutable(), computer.file("work/project")];
  const vis = (...args) => computer.succeed(denkit, ["vis", ...args], { cwd });
  computer.write("work/project/LICENSE", "Use it <b>kindly</b>.\n\n".repeat(30));
  await vis("new", "--template", "demo", "--company", "Lathe & Co", "--version", "0.9.0", "--yes");
  const registry = JSON.parse(computer.read("work/project/.VIS/project.json"));
  const separate = {
    Kiosk: { desc: "Report a fault", requires: ["Scale"], warn_message: "The kiosk weighs parts." },
    Scale: { desc: "Weigh parts", requires: ["Labels"] },
    Labels: { desc: "Print labels" },
  };
  for (const [name, fields] of Object.entries(separate)) {
    registry.Workshop.Screens[name] = { version: "1.0.0", ...fields };
    computer.write(
      `work/project/${name}.tsx`,
      `export const setup = (tab) => <h1>${name} {tab.args.join("|")}</h1>;`,
    );
  }
  const screens = { Kiosk: {}, Scale: { default: false }, Labels: { default: false } };
  registry.Workshop.release_info.groups = { Floor: { description: "For the shop floor", screens } };
  computer.write("work/project/.VIS/project.json", JSON.stringify(registry));

  for (const wrong of [["-t", "Huge"], ["-f"], ["-x", "1"], ["Kiosk"], ["screen", "Kiosk", "-g", "Floor"]]) {
    assert.equal(
      (await computer.run(denkit, ["vis", "release", ...wrong], { cwd })).code,
      2,
      wrong.join(" "),
    );
  }
  assert.match(await vis("release", "-t", "Major", "-n", "The first one"), /Released Workshop 1\.0\.0/);
  await vis("R", "-Type", "minor", "-Flag", "next", "-Screens", "Orders,Overview,Machines,Kiosk,Scale");
  assert.match(await vis("release", "Screen", "Labels", "-f", "one"), /1\.1\.0 with 1 screen\n/);
  Deno.renameSync(`${cwd}/dist`, computer.file("work/dist"));
  Deno.removeSync(cwd, { recursive: true });
  return ["Workshop", "Workshop-next"].map((name) => computer.file(`work/dist/${name}_Installer`));
}

Deno.test("the demo is released, installed, used, upgraded and uninstalled", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  using computer = bareComputer();
  await using browser = await launchBrowser();
  const env = { DENKIT_BROWSER: "none", TMPDIR: computer.file("work") };
  const run = (program, ...args) => computer.run(program, args, { env });
  const succeed = (program, ...args) => computer.succeed(program, args, { env });
  const installed = (name) => computer.file(`home/Apps/Workshop/${name}`);
  const records = () => computer.read("home/.config/denkit/apps/Workshop/data/records.json");
  await using cleanup = new AsyncDisposableStack();
  cleanup.defer(() =>
    run(computer.file("work/dist/Workshop/Workshop"), "--vis-stop", "--force").catch(() => {})
  );

  /** Starts a program that prints an address, and opens that. */
  async function open(program, args = [], viewport = { width: 720, height: 500 }) {
    const child = computer.start(program, args, { env, stderr: "inherit" });
    cleanup.defer(() => Promise.try(() => child.kill()).catch(() => {}).then(() => child.status));
    const lines = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    const nextUrl = async () => (await lines.read()).value.trim();
    return { child, nextUrl, page: await openPage(browser, await nextUrl(), { viewport }) };
  }

  let first, next, app;
  await step("a release is small, and runs with its project deleted", async () => {
    [first, next] = await releaseDemo(computer);
    assert.ok(Deno.statSync(first).size - Deno.statSync(await builtExecutable()).size < 1e6);
    const { child, page } = await open(computer.file("work/dist/Workshop/Kiosk"), ["--part", "a b"]);
    await page.getByRole("heading", { name: "Kiosk --part|a b" }).waitFor();
    await succeed(computer.file("work/dist/Workshop/Workshop"), "--vis-stop");
    assert.equal((await child.status).code, 0);
  });

  await step("it offers none of Denkit's commands, whatever it is called", async () => {
    Deno.symlinkSync(computer.file("work/dist/Workshop/Workshop"), computer.file("tools/raccoon"));
    for (const args of [["--help"], ["vis", "new", "--help"], ["--as-denkit", "raccoon", "--help"]]) {
      assert.match(await succeed(computer.file("tools/raccoon"), ...args), /^Usage: Workshop \[Screen\]/);
    }
  });

  await step("a cut or altered download writes nothing", async () => {
    const whole = Deno.readFileSync(first);
    const middle = whole.length >> 1;
    for (
      const bytes of [whole.subarray(0, -500), whole.subarray(0, middle), whole.with(middle, ~whole[middle])]
    ) {
      Deno.writeFileSync(computer.file("work/download"), bytes, { mode: 0o755 });
      const { code, stderr } = await run(computer.file("work/download"), "--quiet", "--path", "refused");
      assert.deepEqual([code, computer.has("work/refused")], [1, false]);
      assert.match(stderr, /incomplete or damaged/);
    }
  });

  await step("the window installs what is ticked, and launches it", async () => {
    const { child, page, nextUrl } = await open(first);
    await page.getByText("Use it <b>kindly</b>.").waitFor();
    assert.deepEqual([await page.title(), await button(page, "Next").isDisabled()], [
      "Workshop Installer",
      true,
    ]);
    await box(page, "I agree to these terms").check();
    await look(page, "license");
    await button(page, "Next").click();

    await page.getByText("The first one").waitFor();
    assert.equal(await page.getByLabel("Folder").inputValue(), computer.file("home/.config/Workshop"));
    const states = () => Promise.all(["All", "Workshop", "Floor"].map((name) => stateOf(box(page, name))));
    assert.deepEqual(await states(), ["mixed", true, "mixed"]);
    await button(page, "Screens of Floor").click();
    await look(page, "items");
    await box(page, "Floor").click();
    assert.deepEqual(await states(), [true, true, true]);
    await box(page, "Floor").click();
    assert.deepEqual(await states(), ["mixed", true, false]);
    await box(page, "Kiosk").check();

    computer.write("home/Apps/.keep", "");
    await button(page, "Browse…").click();
    await page.getByRole("textbox", { name: "Name" }).fill("~/Apps");
    await button(page, "Choose").click();
    await page.getByRole("dialog").getByText("home/Apps").waitFor();
    await look(page, "folder");
    await button(page, "Choose").click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await waitFor(async () => (await page.getByLabel("Folder").inputValue()).endsWith("Apps/Workshop"));
    await button(page, "Next").click();
    await page.getByText("Kiosk requires Scale.\nThe kiosk weighs parts.").waitFor();
    await look(page, "needs");
    await button(page, "Yes").click();
    await page.getByText("Scale requires Labels.").waitFor();
    await button(page, "No").click();

    await box(page, "Kiosk: Desktop").check();
    await box(page, "Scale: Applications menu").uncheck();
    await button(page, "Back").click();
    for (const name of ["Next", "No"]) await button(page, name).click();
    await look(page, "shortcuts");
    await button(page, "Install").click();
    await page.getByText("Workshop 1.0.0 is installed").waitFor();
    await look(page, "finished");
    await button(page, "Close").click();
    app = await openPage(browser, await nextUrl());
    assert.deepEqual([(await child.status).code, page.errors], [0, []]);
    const log = JSON.parse(computer.read("home/Apps/Workshop/.VIS/install_log.json"));
    assert.deepEqual(log.screens.map(({ name, group }) => [name, group]), [["Workshop", null], [
      "Kiosk",
      "Floor",
    ], ["Scale", "Floor"]]);
    assert.deepEqual(log.desktop_shortcuts, ["Kiosk"]);
    assert.ok(computer.read("home/Desktop/Kiosk.desktop").includes(`Exec="${installed("Kiosk")}"\n`));
    assert.deepEqual(listFiles(computer.file("home/.local/share/applications")), [
      "Workshop-Kiosk.desktop",
      "Workshop.desktop",
    ]);
  });

  await step("the installed app saves, and shows a banner for a screen that was left out", async () => {
    await button(app, "New order").click();
    await app.getByRole("textbox", { name: "Title" }).fill("Kept for good");
    await app.getByRole("combobox", { name: "Machine" }).fill("Lathe");
    await app.keyboard.press("Control+s");
    await app.getByRole("heading", { name: "Order 1052" }).waitFor();
    assert.ok(await app.locator("[role=tab] img").evaluate((icon) => icon.naturalWidth > 0));
    await succeed(installed("Workshop"), "Labels");
    await app.getByRole("alert").getByText("Labels is not installed").waitFor();
    await look(app, "app");
    await expectPanes(app, [["Orders"]]);
  });

  await step(
    "an upgrade finds the folder, notices the running copy, and removes what is obsolete",
    async () => {
      const refused = await run(next, "--Quiet");
      assert.equal(refused.code, 1);
      assert.match(refused.stderr, /Workshop is running from .*Apps/);
      computer.write("home/Apps/Workshop/Icons/mine.svg", "mine");
      await succeed(first, "--q", "--screens", "Labels", "--force");
      assert.ok(computer.has("home/Apps/Workshop/Labels"));
      assert.match(await succeed(next, "--quiet"), /Installed Workshop 1\.1\.0 in .*, in place of 1\.0\.0/);
      assert.ok(!computer.has("home/Apps/Workshop/Labels"));
      assert.match(await succeed(next, "--quiet"), /already up to date/);
    },
  );

  const versionNow = async () =>
    /^Workshop (\S+)/.exec(await succeed(installed("Uninstaller"), "--verify"))[1];

  await step("a disk that fills up leaves the old version", async () => {
    const limited = 'trap "" XFSZ; ulimit -f 20000; exec "$0" --quiet';
    const { code, stderr } = await run("/bin/sh", "-c", limited, first);
    assert.match(stderr, /1\.0\.0 is older than the installed 1\.1\.0/);
    assert.match(stderr, /cannot write to .*\n.*\n {2}Fix: Check that the disk has room/);
    assert.deepEqual([code, computer.has("home/Apps/Workshop/.VIS/staging"), await versionNow()], [
      1,
      false,
      "1.1.0",
    ]);
  });

  await step(`upgrades killed at ${KILLS} random points leave one whole version`, async () => {
    // Nothing is written before the staging folder appears, so the points are spread over the time after it.
    async function upgrade(installer, killAfterMs) {
      using watcher = Deno.watchFs(installed(".VIS"), { recursive: false });
      // Only the first version has Labels, and an upgrade adds no screen unasked.
      const args = installer === first ? ["--quiet", "--screens", "Labels"] : ["--quiet"];
      const child = computer.start(installer, args, { env, stdout: "null", stderr: "null" });
      const staging = async () => {
        for await (const { paths } of watcher) if (paths[0].endsWith("staging")) break;
      };
      await Promise.race([staging(), child.status]);
      const startMs = performance.now();
      const timer = killAfterMs === undefined
        ? undefined
        : setTimeout(() => child.kill("SIGKILL"), killAfterMs);
      const { success, signal } = await child.status;
      clearTimeout(timer);
      assert.ok(success || signal === "SIGKILL");
      return { isKilled: signal !== null, tookMs: performance.now() - startMs };
    }
    const { tookMs } = await upgrade(first);
    let [version, killed] = ["1.0.0", 0];
    for (let seed = 0; killed < KILLS; seed++) {
      const [percent] = await fc.sample(fc.noBias(fc.nat(100)), { seed, numRuns: 1 });
      // Where the first run was slow, later points would all come too late.
      const scale = seed < 2 * KILLS ? 1 : 0.1;
      killed += (await upgrade(version === "1.0.0" ? next : first, tookMs * scale * percent / 100)).isKilled;
      version = /^Workshop (\S+)\n$/.exec(await succeed(installed("Workshop"), "--version"))[1];
      assert.equal(await versionNow(), version);
      assert.equal(computer.has("home/Apps/Workshop/Labels"), version === "1.0.0");
    }
  });

  await step("the uninstaller's window closes the app and removes one item", async () => {
    const running = await open(installed("Workshop"), ["Orders", "--load", "1052"], {
      width: 1200,
      height: 800,
    });
    await running.page.getByRole("heading", { name: "Order 1052" }).waitFor();
    const { child, page } = await open(installed("Uninstaller"));
    await page.getByRole("menuitem", { name: "Options" }).click();
    await page.getByRole("menuitem", { name: "Verify File Integrity" }).click();
    await page.getByText("is intact.").waitFor();
    await button(page, "OK").click();
    await look(page, "uninstall");
    await box(page, "All").uncheck();
    await button(page, "Screens of Floor").click();
    await box(page, "Kiosk").check();
    await button(page, "Uninstall").click();
    await button(page, "Close it").click();
    await page.getByText("Removed Kiosk.").waitFor();
    await button(page, "Close").click();
    assert.deepEqual([(await child.status).code, (await running.child.status).code], [0, 0]);
    assert.deepEqual(
      ["Apps/Workshop/Kiosk", "Desktop/Kiosk.desktop", "Apps/Workshop/Scale"].map((name) =>
        computer.has(`home/${name}`)
      ),
      [false, false, true],
    );
  });

  await step("an older installer warns first, and ticks nothing that the user has left out", async () => {
    await succeed(next, "--quiet");
    const { child, page } = await open(first);
    await box(page, "I agree to these terms").check();
    await page.keyboard.press("Enter");
    await page.getByText("is installed here").waitFor();
    await button(page, "Screens of Floor").click();
    assert.equal(await stateOf(box(page, "Kiosk")), false);
    await button(page, "Next").click();
    await page.getByText("this is the older 1.0.0").waitFor();
    await look(page, "downgrade");
    await page.keyboard.press("Enter");
    await button(page, "Close").click();
    assert.deepEqual([(await child.status).code, await versionNow()], [0, "1.1.0"]);
  });

  await step("the installer's window knows what is installed, and has the uninstaller too", async () => {
    const { child, page } = await open(next);
    await box(page, "I agree to these terms").check();
    await page.keyboard.press("Enter");
    await page.getByText("is installed here").waitFor();
    assert.ok(await box(page, "Workshop").isDisabled());
    await page.getByRole("menuitem", { name: "Options" }).click();
    await page.getByRole("menuitem", { name: "Run Uninstaller" }).click();
    await button(page, "Uninstall").waitFor();
    await box(page, "Workshop").waitFor();
    await button(page, "Close").click();
    assert.deepEqual([(await child.status).code, page.errors], [0, []]);
  });

  await step("a quiet uninstall keeps the user's data and files", async () => {
    await succeed(installed("Uninstaller"), "--quiet");
    assert.deepEqual(listFiles(computer.file("home/Apps/Workshop")), ["Icons/mine.svg"]);
    assert.deepEqual(listFiles(computer.file("home/.local")), []);
    assert.match(records(), /Kept for good/);
    assert.equal((await run(first, "--verify")).code, 1);
  });
});
