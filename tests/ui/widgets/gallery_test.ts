import assert from "node:assert/strict";
import { BROWSER_TEST, launchBrowser, openPage, waitFor } from "../../support/browser.ts";
import { REPO } from "../../support/files.ts";
import { visProject } from "../../support/vis_app.ts";

let project, browser, page;

Deno.test.beforeAll(async () => {
  project = visProject({
    screens: { Gallery: {}, Other: {}, Slip: {} },
    files: {
      "Gallery.tsx": Deno.readTextFileSync(`${REPO}/tests/ui/widgets/gallery.tsx`),
      "Other.tsx": "export const setup = () => <p>The other screen</p>;",
      "Slip.tsx": 'import { DataGird } from "vis"; export const setup = () => <DataGird />;',
      "files/b 10.csv": "x".repeat(1500),
      "files/b 9.csv": "",
      "files/other.txt": "",
      "Images/logo.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="10"/>',
    },
  });
  browser = await launchBrowser();
  // Clocks change at midnight there, which is where date arithmetic goes wrong.
  page = await openPage(browser, await project.start(), { timezoneId: "America/Santiago" });
  await page.getByText("Ready").waitFor();
});

Deno.test.afterAll(async () => {
  await browser?.close();
  await project[Symbol.asyncDispose]();
});

function widgetTest(title, example, run) {
  Deno.test(title, BROWSER_TEST, async () => {
    await page.evaluate((name) => show(name), example);
    await run();
    assert.deepEqual(page.errors, []);
  });
}

const role = (name, label) => page.getByRole(name, { name: label, exact: true });
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

/** Waits until `read` gives the expected value. */
async function eventually(read, expected) {
  await waitFor(async () => JSON.stringify(await read()) === JSON.stringify(expected)).catch(() => {});
  assert.deepEqual(await read(), expected);
}
const expectLog = (expected) => eventually(() => page.evaluate(() => logged), expected);
const resizeBox = (style) =>
  page.locator("#box").evaluate((box, style) => void Object.assign(box.style, style), style);

widgetTest("cells keep their limits as the frame and the layout change", "layout", async () => {
  const rectOf = (id) => () =>
    page.locator(id).evaluate((
      cell,
    ) => [cell.offsetLeft, cell.offsetTop, cell.offsetWidth, cell.offsetHeight]);
  await eventually(rectOf("#top"), [0, 0, 420, 30]);
  await eventually(rectOf("#middle"), [128, 38, 284, 144]);
  await eventually(rectOf("#bottom"), [0, 190, 120, 30]);
  await eventually(rectOf("#free"), [0, 0, 100, 20]);
  await resizeBox({ height: "607px" });
  await eventually(rectOf("#bottom"), [0, 546, 120, 60]);
  await page.evaluate(() => void layout.colSize([0.5, 0.5]));
  await eventually(rectOf("#bottom"), [0, 546, 200, 60]);
  await eventually(rectOf("#top"), [0, 0, 400, 60]);
});

widgetTest(
  "a tooltip describes its element, stays in the window, and obeys the keyboard",
  "tooltip",
  async () => {
    const [target, tip] = [page.locator("#target"), page.getByRole("tooltip")];
    await target.hover();
    assert.match(await tip.textContent(), /^<b>Shown<\/b> 1/);
    assert.equal(await target.getAttribute("aria-describedby"), await tip.getAttribute("id"));
    const { x, y, width, height } = await tip.boundingBox();
    assert.ok(width <= 120 && x + width <= 1200 && y + height <= (await target.boundingBox()).y);
    await press("Escape");
    await tip.waitFor({ state: "detached" });
    await page.mouse.move(300, 300);
    await target.focus();
    assert.match(await tip.textContent(), /Shown<\/b> 2/);
  },
);

widgetTest("a collapsible frame shares its state, and keeps its content's", "collapsible", async () => {
  await page.getByRole("button", { name: "More", expanded: false }).press("Enter");
  await role("textbox", "Inside").fill("kept");
  await page.evaluate(() => (handle.current.collapse(), handle.current.setText("Less")));
  await page.getByRole("button", { name: "Less", expanded: false }).waitFor();
  assert.equal(await role("textbox", "Inside").count(), 0);
  await page.evaluate(() => isOpen.value = true);
  assert.equal(await role("textbox", "Inside").inputValue(), "kept");
  await expectLog([true, false]);
});

const suggestions = () => page.getByRole("option").allTextContents();

widgetTest(
  "suggestions are chosen by arrow keys, Tab and mouse, and Escape closes them",
  "autocomplete",
  async () => {
    const entry = role("combobox", "Tool");
    await entry.fill("la");
    await eventually(suggestions, ["Lathe", "Láser"]);
    await press("ArrowUp");
    assert.equal(
      await entry.getAttribute("aria-activedescendant"),
      await role("option", "Láser").getAttribute("id"),
    );
    await press("Enter");
    assert.equal(await entry.inputValue(), "Láser");

    await entry.fill("p");
    await press("Escape");
    await eventually(suggestions, []);
    await press("ArrowDown");
    await role("option", "Plate").click();
    await entry.fill("l");
    await press("Tab");
    await expectLog(["Láser", "Plate", "Lathe"]);
    assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "Slow");
  },
);

widgetTest("a late answer does not replace the suggestions for newer text", "autocomplete", async () => {
  await role("combobox", "Slow").pressSequentially("ab");
  await page.evaluate(() => logged.toReversed().forEach(({ text, resolve }) => resolve([`for ${text}`])));
  await eventually(suggestions, ["for ab"]);
});

widgetTest("typed dates commit on Enter, and text that is no date reverts", "date", async () => {
  const entry = role("textbox", "Due");
  await entry.fill("5.9.2032");
  await press("Enter");
  await eventually(() => entry.inputValue(), "05.09.2032");
  await entry.fill("30.02.2032");
  assert.equal(await entry.getAttribute("aria-invalid"), "true");
  await press("Tab");
  await eventually(() => entry.inputValue(), "05.09.2032");
  await page.getByText('"30.02.2032" was not taken. There is no such day.').waitFor();
  const check = () => page.evaluate(() => vis.checkFields(vis.host.activeTab));
  assert.equal(await check(), false);
  await waitFor(check);
  await entry.fill("");
  await press("Tab");
  await expectLog(["Sun Sep 05 2032", null]);
  assert.equal(
    await page.evaluate(() => (handle.current.set(new Date(2033, 0, 2)), handle.current.get().getDate())),
    2,
  );
});

async function retype(label, text) {
  await page.getByLabel(label, { exact: true }).selectText();
  await press("Backspace");
  await page.keyboard.type(text);
}
const saved = (changes) => ({ title: "Oil", machine: "", due: undefined, hours: 1, ...changes });
const focusedLabel = () => page.evaluate(() => document.activeElement.ariaLabel);

widgetTest("what is typed key by key is what a form submits", "form", async () => {
  for (const text of ["2.5", "2,05", ".5", ""]) {
    await retype("Hours", text);
    assert.equal(await role("spinbutton", "Hours").inputValue(), text);
    await press("Enter");
  }
  await press("ArrowUp", "ArrowUp", "ArrowUp");
  await retype("Machine", "Mill");
  await press("Tab");
  await page.keyboard.type("15.1.27");
  assert.ok(await page.evaluate(() => vis.hasUnreadText(handle)));
  await press("Enter");
  await retype("Due", "");
  await role("button", "Save").click();
  await expectLog([
    ...[2.5, 2.05, 0.5, null].map((hours) => saved({ hours })),
    saved({ hours: 0.3, machine: "Mill", due: "Fri Jan 15 2027" }),
    saved({ hours: 0.3, machine: "Mill" }),
  ]);
});

widgetTest("a wrong field stops its form, keeps its text, unfolds and says why", "form", async () => {
  const cases = [
    ["Hours", "2.5.1", "Type a number, such as 2.5.", "1"],
    ["Hours", "101", "Type 100 or less.", "1"],
    ["Due", "2027-02-30", "There is no such day.", ""],
    ["Title", " ", "Fill in this field.", "Oil"],
    ["Title", "no", "Not that.", "Oil"],
  ];
  for (const [label, text, reason, mended] of cases) {
    await retype(label, text);
    await role("button", "More").click();
    await role("button", "Save").click();
    await page.getByRole("alert").getByText(reason).waitFor();
    assert.equal(await focusedLabel(), label);
    assert.equal(await page.getByLabel(label, { exact: true }).inputValue(), text);
    await page.evaluate(() => isOpen.value = true);
    await retype(label, mended);
    await page.getByText(reason).waitFor({ state: "detached" });
  }
  await page.getByLabel("Code").evaluate((input) => input.value = "1");
  assert.equal(await page.evaluate(() => vis.checkFields(handle)), false);
  assert.equal(await focusedLabel(), "Code");
  await expectLog([]);
});

widgetTest("Escape, or a value that the app sets, replaces text that cannot be read", "form", async () => {
  const hours = () => role("spinbutton", "Hours").inputValue();
  await retype("Hours", "7x");
  await press("Escape");
  await eventually(hours, "7");
  await retype("Hours", "x");
  await page.evaluate(() => order.value = { ...order.value, hours: 0.1 + 0.2 });
  await eventually(hours, "0.3");
  assert.deepEqual(await page.evaluate(() => [vis.hasUnreadText(handle), vis.checkFields(handle)]), [
    false,
    true,
  ]);
});

widgetTest("the calendar works from the keyboard and the mouse", "date", async () => {
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel);
  await role("textbox", "Due").press("ArrowDown");
  await eventually(focused, "31 January 2032");
  assert.equal(await page.getByRole("columnheader").first().textContent(), "Mo");
  await press("PageDown");
  await eventually(focused, "29 February 2032");
  await press("ArrowRight", "End", "Enter");
  await eventually(focused, "Due");

  await role("button", "Choose date").click();
  await role("button", "Next month").click();
  await role("gridcell", "15 April 2032").click();
  await role("button", "Choose date").click();
  await press("ArrowLeft", "Escape");
  await role("dialog", "Calendar").waitFor({ state: "detached" });
  await expectLog(["Sun Mar 07 2032", "Thu Apr 15 2032"]);
});

widgetTest("pictures load by the start of their name, or from bytes", "pictures", async () => {
  const sizes = (name) => () => role("img", name).evaluate((image) => [image.naturalWidth, image.width]);
  await eventually(sizes("Filled"), [40, 200]);
  await eventually(sizes("Bytes"), [30, 60]);
});

widgetTest("confirmations take Enter as their first answer, and Escape as their last", "", async () => {
  await role("button", "Ready").focus();
  const cases = [
    ['confirm({ message: "<i>Sure?</i>" })', () => press("Enter")],
    ['confirm(vis.host.activeTab, { message: "<i>Sure?</i>" })', () => press("Escape")],
    ['confirmDiscard({ name: "<i>Sure?</i>" })', () => press("Enter")],
    ['confirmDiscard({ name: "<i>Sure?</i>" })', () => press("Tab", "Enter")],
    [
      'confirmDiscard({ name: "<i>Sure?</i>" })',
      () => page.getByRole("alertdialog").getByLabel("Close").click(),
    ],
  ];
  for (const [call, answer] of cases) {
    await page.evaluate(`void vis.${call}.then(log)`);
    await page.locator("dialog:modal").getByText("<i>Sure?</i>").waitFor();
    await answer();
  }
  await expectLog([true, false, "save", "discard", "cancel"]);
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "Ready");
});

widgetTest("a question passes its choice on only when accepted, and a warning blocks", "", async () => {
  for (const button of ["Back", "Confirm"]) {
    await page.evaluate(() =>
      void new vis.QuestionWindow(["Print", "on"], "dcb", { droplist: ["A", "B"], ycommand: log })
    );
    assert.equal(await page.locator("dialog:modal").count(), 0);
    await role("combobox", "Choice").selectOption("B");
    await role("button", button).click();
  }
  await page.evaluate(() => void new vis.WarningWindow("Careful").closed.then(() => log("closed")));
  await page.locator("dialog:modal").getByRole("button", { name: "Continue" }).click();
  await expectLog(["B", "closed"]);
});

widgetTest("a launcher menu fits one size of text, and hears its keys only while shown", "menu", async () => {
  const fit = () =>
    page.locator("#box button").evaluateAll((buttons) => ({
      sizes: [...new Set(buttons.map((button) => parseFloat(button.style.fontSize)))],
      overflows: buttons.some((button) => button.scrollWidth > button.clientWidth),
    }));
  const wide = await fit();
  await resizeBox({ width: "150px" });
  const narrow = await waitFor(async () => (await fit()).sizes[0] < wide.sizes[0] && fit());
  assert.deepEqual([narrow.sizes.length, narrow.overflows, wide.overflows], [1, false, false]);

  await role("textbox", "Typing").press("T");
  await role("region", "Menu").press("t");
  await press("T", "o");
  await page.getByText("The other screen").waitFor();
  await press("T");
  await page.evaluate(() => void new vis.MenuWindow(MENU, { onLaunch: (path) => log(`popup ${path}`) }));
  await press("T");
  await expectLog(["tool.sh", "popup tool.sh"]);
  assert.equal(await role("dialog", "Menu").count(), 0);
  await page.evaluate(() => vis.host.close("Other"));
});

const firstCells = (count) => () =>
  page.locator("[role=gridcell]:first-child").allTextContents().then((texts) => texts.slice(0, count));
const selectedIds = () => page.evaluate(() => handle.current.selectedRows().map(({ id }) => id));

widgetTest("a grid sorts by one column or several, with empty cells last, and filters", "grid", async () => {
  await role("button", "name").click();
  await role("button", "name").click();
  await eventually(firstCells(2), ["Part 997", "Part 996"]);
  await role("button", "Price").click();
  await role("button", "Price").click();
  await role("button", "name").click({ modifiers: ["Shift"] });
  await eventually(firstCells(3), ["Part 9", "Part 19", "Part 29"]);
  assert.deepEqual(await page.evaluate(() => handle.current.shownRows().slice(-2).map(({ id }) => id)), [
    0,
    1,
  ]);
  assert.ok(await page.getByRole("row").count() < 60);

  await role("searchbox", "Search Parts").pressSequentially("8 ecrou");
  await eventually(firstCells(9), ['Écrou "8", <b>']);
  await role("searchbox", "Search Parts").fill("");
  await role("button", "Filters").click();
  await role("searchbox", "Filter Price").fill(">= 8,5");
  await page.getByText("99 of 1,000 rows").waitFor();
  await role("searchbox", "Filter Price").fill("");
  await role("searchbox", "Filter added").fill("< 3.1.2031");
  await eventually(firstCells(9), ["=1+1"]);
});

widgetTest(
  "a grid's selection follows keys and clicks, outlives new rows, and is never hidden",
  "grid",
  async () => {
    await role("gridcell", "Part 0").click();
    await press("Shift+ArrowDown", "Control+ArrowDown", "Control+ArrowDown", " ");
    await eventually(selectedIds, [2, 3, 5]);
    await page.evaluate(() => parts.value = parts.value.map((part) => ({ ...part })));
    await role("gridcell", "Part 1").click({ modifiers: ["Control"] });
    await eventually(selectedIds, [2, 5]);
    await press("End", "Enter");
    await expectLog([999]);
    const [last, frame] = [
      await role("gridcell", "Part 997").boundingBox(),
      await page.locator("#box").boundingBox(),
    ];
    assert.ok(Math.abs(last.y + last.height - frame.y - frame.height) <= 2);
    await press("Control+a");
    await page.getByText("1,000 selected").waitFor();
    await role("searchbox", "Search Parts").fill("part 997");
    await eventually(selectedIds, [999]);
    await role("searchbox", "Search Parts").fill("");
    await page.getByText("1,000 rows", { exact: true }).waitFor();
    await eventually(selectedIds, [999]);
  },
);

widgetTest("a grid's columns are resized by mouse and keys, and it prints all its rows", "grid", async () => {
  await role("gridcell", "Part 0").waitFor();
  const heading = role("columnheader", "Price");
  const { x, y } = await heading.boundingBox();
  await page.mouse.move(x + 117, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 157, y + 10);
  await page.mouse.up();
  await role("button", "Price").press("Shift+ArrowLeft");
  await eventually(async () => (await heading.boundingBox()).width, 144);
  assert.equal(await heading.getAttribute("aria-sort"), null);

  await page.pdf({ path: project.file("grid.pdf") });
  const { stdout } = await new Deno.Command("pdftotext", { args: ["-layout", project.file("grid.pdf"), "-"] })
    .output();
  const pages = new TextDecoder().decode(stdout).trim().split("\f");
  assert.equal(pages.join().match(/Part \d+/g).length, 998);
  assert.ok(pages.every((text) => /^\s*name +Price +added/.test(text)));
});

widgetTest("an export keeps text as text, in a new folder and with its ending added", "grid", async () => {
  await role("gridcell", "Part 0").waitFor();
  await role("button", "Export…").click();
  const name = role("textbox", "Name");
  await page.getByRole("navigation").getByText("Home").waitFor();
  await name.fill(project.file("none/x"));
  await press("Enter");
  await page.getByText("x.csv cannot be written. The folder does not exist.").waitFor();
  await name.fill(project.file("files"));
  await press("Enter");
  await role("option", "b 9.csv").waitFor();
  await role("button", "New folder").click();
  await role("textbox", "New folder").fill("b 9.csv");
  await press("Enter");
  await page.getByText("That name is taken.").waitFor();
  await role("textbox", "New folder").fill("Été");
  await press("Enter");
  await page.getByText(project.file("files/Été")).waitFor();
  await name.fill("parts 25.12.2026");
  await press("Enter");
  await page.getByText("Exported 1,000 rows").waitFor();
  const lines = project.read("files/Été/parts 25.12.2026.csv").split("\r\n");
  assert.deepEqual(lines.slice(0, 3), [
    '\ufeff"name","Price","added"',
    `"'=1+1",-2.5,2031-01-02`,
    '"Écrou ""8"", <b>",,',
  ]);
  assert.match(await page.evaluate(() => handle.current.toCsv({ separator: ";" })), /;-2,5;/);
});

widgetTest("a file dialog shows sizes and dates, and gives several files", "", async () => {
  const folder = project.file("files");
  await page.evaluate(
    (folder) => void vis.openFileDialog({ folder, multiple: true, extensions: ["csv"] }).then(log),
    folder,
  );
  assert.match(
    await role("option", "b 10.csv").textContent(),
    new RegExp(`1.5 kB.*${new Date().getFullYear()}`),
  );
  assert.equal(await role("option", "other.txt").count(), 0);
  await role("option", "b 9.csv").click();
  await press("Shift+ArrowDown", "Enter");
  await expectLog([[`${folder}/b 10.csv`, `${folder}/b 9.csv`]]);
});

widgetTest("a screen and a popup each have a layout, and a screen has the project", "cells", async () => {
  await eventually(() => page.locator("#right").evaluate((cell) => cell.offsetLeft), 300);
  const facts = await page.evaluate(async () => {
    const popup = new vis.SubRoot("Text");
    const { Layout, Project: project } = vis.host.activeWindow;
    const isOwn = popup.Layout !== Layout && popup.Layout.colSize([0.5, 0.5]).cell(0, 1).left;
    popup.close();
    await project.editScreen("Other", "desc", "Edited");
    const other = project.getScreen("Other");
    const tab = await project.open("Other");
    await other.close();
    return [Boolean(isOwn), project.getInfo(), other.desc, other.pIcons, String(other.Version), tab.isOpen];
  });
  assert.deepEqual(facts, [true, "Shop Gallery 1.2.0", "Edited", project.file("Icons"), "1.2.0", false]);
  assert.match(project.read(".VIS/project.json"), /"Edited"/);
});

widgetTest('a name that "vis" lacks is an error that suggests the right one', "", async () => {
  await page.evaluate(() => void vis.host.open("Slip"));
  await page.getByText('"vis" has no DataGird for screens. Did you mean "DataGrid"?').waitFor();
  await page.evaluate(() => vis.host.close("Slip"));
});

widgetTest("a field takes keys at its caret again after a dialog is answered by mouse", "", async () => {
  await page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<input id=note>"));
  const note = page.locator("#note");
  for (const button of ["Cancel", "Close"]) {
    await note.fill("abcd");
    await press("ArrowLeft");
    await page.evaluate(() => void vis.confirmDiscard());
    await page.getByRole("alertdialog").getByRole("button", { name: button }).click();
    await press("Backspace", "x");
    assert.equal(await note.inputValue(), "abxd");
  }
  await note.evaluate((input) => input.remove());
});
