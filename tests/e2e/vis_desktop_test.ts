import assert from "node:assert/strict";
import { BROWSER_TEST, stepsOf, waitFor } from "../support/browser.ts";
import { startDesktop } from "../support/desktop.ts";

const EDITOR = `import { signal } from "@preact/signals";
import { confirmDiscard, NumberEntry } from "vis";
import "./editor.css";
const hours = globalThis.hours = signal(null);
export const setup = () => <form><NumberEntry id="hours" value={hours} /><p class="injected">Styled</p></form>;
export const onQuit = async () => hours.value === null || await confirmDiscard() !== "cancel";`;

const REPORT = `import { ScrollableFrame } from "vis";
const rows = Array.from({ length: 200 }, (_, row) => <tr><td>Row {row + 1}.</td></tr>);
export const setup = () =>
  <ScrollableFrame><table><thead><tr><th>Heading</th></tr></thead><tbody>{rows}</tbody></table></ScrollableFrame>;`;

Deno.test("an app under a window manager, with no test driver", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  await using desktop = await startDesktop({
    screens: { Home: {}, Editor: {}, Report: {} },
    files: {
      "Home.tsx": "export const setup = () => <p>At home</p>;",
      "Editor.tsx": EDITOR,
      "editor.css": "form { order: 1; }",
      "Report.tsx": REPORT,
      "Icons/VIS.svg":
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><path d="M0 0h1v1H0z" fill="#f00"/></svg>',
    },
  });
  const { project, read, until, press, type, run } = desktop;
  await project.start();
  await read(async () => {
    await vis.host.ready;
    globalThis.report = await vis.host.open("Report", { split: "right" });
    globalThis.editor = await vis.host.open("Editor");
    globalThis.questionIn = (tab) =>
      tab.root.view.document.documentElement.querySelector(":modal")?.textContent;
  });
  const panes = () =>
    read(() => vis.host.tabManagers.map((pane) => pane.tabs.map((tab) => tab.label).join()));
  async function cancelQuestion() {
    assert.match(await until("questionIn(editor)"), /Save the changes/);
    await waitFor(async () => (await desktop.frontTitle()).includes("Editor"), "the edit's window in front");
    await press("Escape");
    await until("!questionIn(editor)");
    assert.equal(await read("hours.value"), 2.5);
  }

  await step("the first window fits a small screen, and has the app's name and icon", async () => {
    const { id, wmClass } = await desktop.windowTitled("Shop: Editor");
    assert.match(wmClass, /\.Shop$/);
    await until(() =>
      screenX >= 0 && screenY >= 0 && screenY + outerHeight <= 800 && screenX + outerWidth <= 1280
    );
    const OPAQUE_RED = String(0xffff0000);
    await waitFor(async () =>
      (await run("xprop", "-id", id, "-f", "_NET_WM_ICON", "32c", "_NET_WM_ICON")).includes(OPAQUE_RED)
    );
  });

  await step("each key that refreshes asks about an edit, and new styles leave it alone", async () => {
    await read("editor.element.querySelector('input').focus()");
    await type("2,5");
    await until("hours.value === 2.5");
    for (const key of ["F5", "ctrl+r", "ctrl+shift+r", "ctrl+w"]) {
      await press(key);
      await cancelQuestion();
    }
    project.write("editor.css", "form { order: 2; }");
    await until("getComputedStyle(editor.element.querySelector('form')).order === '2'");
    assert.deepEqual(await read("[hours.value, questionIn(editor)]"), [2.5, null]);
    project.write("Editor.tsx", `${EDITOR}\nglobalThis.isNew = true;`);
    await cancelQuestion();
    assert.equal(await read("globalThis.isNew"), undefined);
  });

  await step("a quit or a close that is cancelled closes no tab", async () => {
    await press("ctrl+q");
    await cancelQuestion();
    await desktop.pressCloseButton("Editor");
    await cancelQuestion();
    assert.deepEqual(await panes(), ["Home", "Report,Editor"]);
  });

  await step("a split leaves the keyboard in its field", async () => {
    await press("ctrl+backslash");
    await waitFor(async () => (await panes()).length === 3);
    await until("document.activeElement.id === 'hours'");
  });

  await step("the browser's own keys open nothing", async () => {
    await read(() => addEventListener("keyup", ({ key }) => globalThis.lastKey = key));
    await press(
      "F1",
      "ctrl+n",
      "ctrl+t",
      "ctrl+shift+t",
      "ctrl+h",
      "ctrl+j",
      "ctrl+u",
      "ctrl+o",
      "ctrl+s",
      "End",
    );
    await until("globalThis.lastKey === 'End'");
    assert.equal((await desktop.windows()).length, 1);
  });

  await step("in a further window, a package's styles, dialogs and clipboard work", async () => {
    await read(() =>
      void (globalThis.sheet = document.head.appendChild(document.createElement("style")).sheet)
    );
    await read("void (globalThis.earlierBody = document.body)");
    await press("ctrl+shift+n");
    await waitFor(async () => (await desktop.windows()).length === 2);
    await until("editor.root.view !== window && editor.root.view.document.hasFocus()");
    assert.equal(await read("document.activeElement.id"), "hours");
    assert.match((await desktop.windowTitled("Editor")).wmClass, /\.Shop$/);
    await read("sheet.insertRule('.injected { order: 7 }')");
    await until("getComputedStyle(editor.element.querySelector('p')).order === '7'");
    assert.equal(
      await read("navigator.clipboard.writeText('é').then(() => navigator.clipboard.readText())"),
      "é",
    );
    const isWithEditor = await read(() => {
      return [document.body, earlierBody].every((body) => {
        const dialog = body.appendChild(document.createElement("dialog"));
        const isThere = dialog.ownerDocument === editor.element.ownerDocument;
        return isThere && !body.removeChild(dialog).isConnected;
      });
    });
    assert.ok(isWithEditor);
  });

  await step("a quit in another window brings the edit and its question to the front", async () => {
    await read("report.focus()");
    await desktop.raise("Report");
    assert.equal(await read("navigator.clipboard.readText()"), "é");
    await press("ctrl+q");
    await cancelQuestion();
    await desktop.pressCloseButton("Editor");
    await cancelQuestion();
  });

  await step("a screen's PDF has all of its rows, its heading on each page, and nothing else", async () => {
    for (const move of ["", "report.popOut()"]) {
      await read(move);
      const path = await read((path) => report.savePdf({ path }), project.file("report.pdf"));
      const pages = (await run("pdftotext", "-layout", path, "-")).split("\f");
      assert.ok(pages.length > 3 && pages.every((page) => page.trim().startsWith("Heading")));
      assert.equal(pages.join().match(/Row \d+\./g).length, 200);
      assert.doesNotMatch(pages.join(), /Shop|Help|At home|127\.0/);
      Deno.removeSync(path);
    }
  });

  await step("the close buttons end the app, once the edit is given up", async () => {
    const pid = project.hostPid();
    // The window that the report has left keeps its title for a moment.
    await desktop.windowTitled("Home");
    await desktop.pressCloseButton("Report");
    await until("!report.isOpen");
    await desktop.pressCloseButton("Editor");
    await until("questionIn(editor)");
    await press("Tab", "Return");
    await waitFor(async () => (await desktop.windows()).length === 1);
    await desktop.pressCloseButton("Home");
    await project.ended(pid);
  });
});
