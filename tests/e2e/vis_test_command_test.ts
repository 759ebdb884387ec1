import assert from "node:assert/strict";
import { BROWSER_TEST } from "../support/browser.ts";
import { visProject } from "../support/vis_app.ts";

const FILES = {
  "modules/notes.server.ts": `import { dataFolder, onStart } from "vis";
const file = dataFolder("notes.txt");
onStart(() => Deno.writeTextFile(file, "", { append: true }));
export const list = async () => (await Deno.readTextFile(file)).split("\\n").filter(Boolean);
export async function add(note) {
  if (!note) throw new Error("A note needs text");
  await Deno.writeTextFile(file, note + "\\n", { append: true });
}`,
  "Notes.tsx": `import { signal } from "@preact/signals";
import { add, list } from "./modules/notes.server.ts";
const [notes, text, kind, keys] = [signal([]), signal(""), signal("Idea"), signal(0)];
const load = async () => notes.value = await list();
load();
const save = () => add(kind + ": " + text).then(load);
export const configureMenu = (menus) => menus.setScreenItems([{ label: "Keep", shortcut: "Ctrl+S", command: save }]);
export const setup = (tab) => <div>
  <h1>Notes of {tab.args[0]}</h1>
  <label>Text <input value={text} onKeyDown={() => keys.value++} onInput={(e) => text.value = e.target.value} /></label>
  <label>Kind <select onChange={(e) => kind.value = e.target.value}><option>Idea</option><option>Fault</option></select></label>
  <button onClick={save}>Save</button> <button onClick={() => add("")}>Break</button> <p>{keys} keys</p>
  <ul>{notes.value.map((note) => <li>{note} <button onClick={() => text.value = note}>Edit</button></li>)}</ul>
</div>;`,
};

const shop = (tests) => visProject({ screens: { Other: {}, Notes: {} }, files: { ...FILES, ...tests } });
const HEAD =
  `import assert from "node:assert/strict";\nimport { add, list } from "./modules/notes.server.ts";\n`;

Deno.test(
  "each test has a fresh data folder, and one of a screen types, clicks and reads",
  BROWSER_TEST,
  async () => {
    await using project = shop({
      "notes.test.ts": `${HEAD}import { test } from "vis";
for (const name of ["first", "second"]) test(name, async () => { await add(name); assert.deepEqual(await list(), [name]); });
test.skip("later", () => assert.fail());`,
      "screen.test.tsx": `${HEAD}import { test } from "vis";
test("notes are saved", async ({ open }) => {
  assert.equal((<b />).type, "b");
  await add("Old");
  const screen = await open("Notes", { args: ["Zoë"] });
  await screen.see("Notes of Zoë");
  await screen.type("Text", "2.5 é");
  await screen.see("5 keys");
  await screen.choose("Kind", "Fault");
  await screen.click("Save");
  await screen.see("Fault: 2.5 é");
  await screen.click({ text: "Edit", near: "Old" });
  assert.equal(await screen.read("Text"), "Old");
  await screen.press("Ctrl+S");
  await screen.see("Fault: Old");
  assert.equal((await screen.readAll({ css: "li" })).length, 3);
  await screen.screenshot("shots/notes.png");
  await (await open("Notes")).seeNo("Zoë");
  assert.deepEqual(await list(), ["Old", "Fault: 2.5 é", "Fault: Old"]);
});`,
      "node_modules/other/its.test.ts": "throw 1;",
    });
    const { code, stdout, stderr } = await project.vis("test");
    assert.equal(code, 0, stdout + stderr);
    assert.match(stdout, /\n3 passed, 0 failed, 1 skipped\n$/);
    assert.match(project.read("shots/notes.png"), /^.PNG/);
    await assert.rejects(Deno.stat(`${project.appFolder}/data`));
    assert.match(
      (await project.vis("test", "notes.test.ts", "--filter", "second")).stdout,
      /\n1 passed, 0 failed\n$/,
    );
  },
);

const NODE_TESTS = `${HEAD}import test, { before, describe, it, mock } from "node:test";
describe("notes", () => {
  before(() => add("one"));
  it("are shared in a file", async () => assert.deepEqual(await list(), ["one"]));
  it("differ", () => assert.equal(mock.fn(() => 1)(), 2));
});
test("empty", async (t) => { await t.test("part", () => add("")); });`;

Deno.test("a failure names its file and line, and the rest still run", BROWSER_TEST, async () => {
  await using project = shop({
    "a.test.ts": NODE_TESTS,
    "b.test.ts": "\nconst = 1;",
    "c.test.ts": `import { test } from "vis";
test("forgets", async () => { Promise.reject(new Error("Nobody waited")); await new Promise((r) => setTimeout(r, 50)); });
test("waits", { timeout: 50 }, () => new Promise(() => {}));
test("spins", { timeout: 50 }, () => { for (;;); });
test("exits", () => Deno.exit(0));
test("breaks", async ({ open }) => {
  const screen = await open("Notes");
  await screen.click("Break");
  await screen.click("Svae");
});`,
  });
  const { code, stdout } = await project.vis("test");
  const expected = [
    /ok {4}notes > are shared in a file/,
    /FAIL {2}notes > differ\n +a\.test\.ts:7: Expected values/,
    /FAIL {2}empty > part\n +modules\/notes\.server\.ts:6: A note needs text\n +called from a\.test\.ts:9/,
    /FAIL {2}b\.test\.ts\n +b\.test\.ts:2: Expected identifier/,
    /FAIL {2}forgets\n +c\.test\.ts:2: Nobody waited/,
    /FAIL {2}waits\n +c\.test\.ts:3: It did not end/,
    /FAIL {2}spins\n +c\.test\.ts:4: It did not end/,
    /FAIL {2}exits\n +c\.test\.ts:5: The server code ended/,
    /FAIL {2}breaks\n +c\.test\.ts:9: .*modules\/notes\.server\.ts:6 A note needs text/,
  ];
  for (const pattern of expected) assert.match(stdout, pattern);
  assert.equal(code, 1);
});

Deno.test("no test is a failure, and so is a failing one under `vis run`", BROWSER_TEST, async () => {
  await using project = shop({ "check.ts": NODE_TESTS });
  const none = await project.vis("test");
  assert.deepEqual([none.code, none.stderr.split("\n")[0]], [1, "There are no tests"]);
  const { code, stdout } = await project.vis("run", "check.ts");
  assert.match(stdout, /ok {4}notes > are shared.*\n +FAIL {2}notes > differ\n +check\.ts:7/);
  assert.equal(code, 1);
});
