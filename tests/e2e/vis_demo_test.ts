import assert from "node:assert/strict";
import {
  BROWSER_TEST,
  launchBrowser,
  observedBrowser,
  openPage,
  startDisplay,
  waitFor,
} from "../support/browser.ts";
import { builtExecutable } from "../support/executable.ts";
import { expectPanes, visProject } from "../support/vis_app.ts";

/** A folder in which the built executable has run `vis new`. */
async function newProject(flags, env = {}) {
  const project = visProject({ screens: { None: {} }, env, command: [await builtExecutable()] });
  Deno.removeSync(project.file(".VIS"), { recursive: true });
  const succeed = async (...args) => {
    const { code, stdout, stderr } = await project.vis(...args);
    assert.equal(code, 0, stderr);
    return stdout;
  };
  await succeed("new", "--name", "Shop", ...flags);
  return Object.assign(project, { succeed });
}

const button = (scope, name) => scope.getByRole("button", { name, exact: true });
const tab = (page, name) => page.getByRole("tab", { name });

Deno.test("the demo tracks work orders in real windows", BROWSER_TEST, async (test) => {
  await using display = await startDisplay();
  using browser = observedBrowser(display);
  await using project = await newProject(["--template", "demo"], browser.env);
  const stored = () => JSON.parse(Deno.readTextFileSync(`${project.appFolder}/data/records.json`));
  const TITLE = 'Oil <b>the</b> "ways", é';
  await project.start();
  const { page, context, args } = await browser.connect();
  assert.ok(args.some((argument) => argument.startsWith("--app=")));

  await test.step("an order without a title is refused, and a complete one is saved", async () => {
    await button(page, "New order").click();
    await button(page, "Save").click();
    await page.getByText("Give the order a title.").waitFor();
    await page.getByRole("textbox", { name: "Title" }).fill(TITLE);
    await page.getByRole("combobox", { name: "Machine" }).fill("brake");
    await page.getByRole("option", { name: "Press brake" }).click();
    await page.getByRole("textbox", { name: "Due" }).fill("2001-02-03");
    await page.keyboard.press("Control+s");
    await page.getByRole("heading", { name: "Order 1052" }).waitFor();
    const { title, machine, due } = stored().orders.at(-1);
    assert.deepEqual([title, machine, due], [TITLE, "Press brake", "2001-02-03"]);
  });

  await test.step("hours are saved as typed, and a wrong field stops Ctrl+S even when folded away", async () => {
    const retype = async (role, name, text) => {
      await page.getByRole(role, { name, exact: true }).selectText();
      await page.keyboard.type(text);
    };
    for (
      const [role, name, wrong, reason, right] of [
        ["spinbutton", "Estimated hours", "-1", "Type 0 or more.", "2.5"],
        ["combobox", "Machine", "Forge", 'There is no machine "Forge"', "press BRAKE"],
        ["textbox", "Due", "2001-02-30", "There is no such day", "3.2.2001"],
      ]
    ) {
      await retype(role, name, wrong);
      await tab(page, "Orders").getByText("edited").waitFor();
      if (role === "spinbutton") await button(page, "Details").click();
      await page.keyboard.press("Control+s");
      await page.getByText(reason).waitFor();
      await retype(role, name, right);
    }
    await page.keyboard.press("Control+s");
    await page.getByText("Not saved yet").waitFor({ state: "detached" });
    const { hours, machine, due } = stored().orders.at(-1);
    assert.deepEqual([hours, machine, due], [2.5, "Press brake", "2001-02-03"]);
  });

  await test.step("the overview, dragged beside the orders, follows their changes", async () => {
    await button(page, "Overview").click();
    const late = page.getByRole("status", { name: "Late" });
    await late.getByText("3").waitFor();
    const { width, height } = await page.getByRole("tabpanel").boundingBox();
    const targetPosition = { x: width / 2, y: height * 0.85 };
    await tab(page, "Overview").dragTo(page.getByRole("tabpanel"), { targetPosition, steps: 4 });
    await expectPanes(page, [["Orders"], ["Overview"]]);
    await page.getByRole("combobox", { name: "Status" }).selectOption("Done");
    await button(page, "Save").click();
    await late.getByText("2").waitFor();
  });

  await test.step("in a window of its own, the form keeps its edits, its calendar and its question", async () => {
    await page.getByRole("textbox", { name: "Notes" }).fill("Half done");
    await tab(page, "Orders").click({ button: "right" });
    const opened = context.waitForEvent("page");
    await page.getByRole("menuitem", { name: "Open in new window" }).click();
    const second = await opened;
    assert.equal(await second.getByRole("textbox", { name: "Notes" }).inputValue(), "Half done");
    await button(second, "Choose date").click();
    await second.getByRole("gridcell", { name: "14 February 2001" }).click();
    await second.getByRole("gridcell", { name: "Align the tailstock" }).click();
    await button(second.getByRole("alertdialog"), "Save").click();
    await second.getByRole("heading", { name: "Order 1043" }).waitFor();
    const { notes, due } = stored().orders.at(-1);
    assert.deepEqual([notes, due], ["Half done", "2001-02-14"]);
  });

  await test.step("the orders are exported as CSV through the save dialog", async () => {
    await page.getByRole("menuitem", { name: "Orders" }).click();
    await page.getByRole("menuitem", { name: "Export as CSV" }).click();
    await page.getByRole("textbox", { name: "Name" }).fill(project.file("out.csv"));
    await button(page.getByRole("dialog"), "Save").click();
    await page.getByText("Exported 12 orders").waitFor();
    assert.match(project.read("out.csv"), /^"1052","Oil <b>the<\/b> ""ways"", é","Press brake","Done"/m);
  });

  await test.step("a machine with open orders cannot be removed", async () => {
    await project.start("Machines");
    await button(page, "Remove Lathe").click();
    await button(page, "Yes").click();
    await page.getByText("Lathe still has open orders.").waitFor();
  });

  await test.step("a damaged file is reported until it is mended, and is not written over", async () => {
    const file = `${project.appFolder}/data/records.json`;
    const whole = Deno.readTextFileSync(file);
    Deno.writeTextFileSync(file, '{ "version": 1, "orders": [null] }');
    await page.getByRole("textbox", { name: "Name" }).fill("Forge");
    await button(page, "Add machine").click();
    await button(page, "Try again").waitFor();
    assert.deepEqual(stored().orders, [null]);
    Deno.writeTextFileSync(file, whole);
    await button(page, "Try again").click();
    await button(page, "Add machine").click();
    await button(page, "Remove Forge").waitFor();
  });

  await test.step("after a restart, an argument opens the saved order", async () => {
    const pid = project.hostPid();
    await project.succeed("stop");
    await project.ended(pid);
    await project.start("Orders", "--load", "1052");
    const { context } = await browser.connect();
    const title = await waitFor(async () => {
      for (const window of context.pages()) {
        const entry = window.getByRole("textbox", { name: "Title" });
        if (await entry.count() > 0) return await entry.inputValue();
      }
    });
    assert.equal(title, TITLE);
  });
});

Deno.test(
  "a scaffolded screen runs after a rename, and a script opens and closes it",
  BROWSER_TEST,
  async () => {
    await using project = await newProject(["--screen", "Home"]);
    await project.succeed("add", "screen", "Parts", "elements", "header-list");
    await project.succeed("add", "screen", "Parts", "menu", "Reports");
    await project.succeed("rename", "Parts", "Stock");
    project.write(
      "tool.ts",
      'import { Project } from "vis";\nconst [method, name] = Deno.args;\nawait new Project().getScreen(name)[method]();',
    );

    await using browser = await launchBrowser();
    const page = await openPage(browser, (await project.succeed("run", "tool.ts", "load", "Home")).trim());
    await expectPanes(page, [["Home"]]);
    await project.succeed("run", "tool.ts", "load", "Stock");
    await page.getByRole("heading", { name: "list" }).waitFor();
    await page.getByRole("menuitem", { name: "Reports" }).click();
    await page.getByRole("menuitem", { name: "Say hello" }).click();
    await page.getByText("Hello from Reports").waitFor();
    await project.succeed("run", "tool.ts", "close", "Stock");
    await expectPanes(page, [["Home"]]);
    assert.deepEqual(page.errors, []);
  },
);

Deno.test("the demo's own tests pass", async () => {
  await using project = await newProject(["--template", "demo"]);
  assert.match(await project.succeed("test"), /5 passed/);
});
