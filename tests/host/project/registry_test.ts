import assert from "node:assert/strict";
import { encodeText } from "../../../host/base/text_file.ts";
import { addScreen } from "../../../host/project/add_screen.ts";
import { editScreen, setDocsUrl } from "../../../host/project/edit_screen.ts";
import * as groups from "../../../host/project/groups.ts";
import {
  findProjectRoot,
  parseRegistry,
  readRegistry,
  resolveDocsUrl,
} from "../../../host/project/registry.ts";
import { renameScreen } from "../../../host/project/rename_screen.ts";
import { Version } from "../../../host/project/version.ts";
import { HAS_SAMPLES, SAMPLES, tempDir } from "../../support/files.ts";
import { shop, snapshot } from "./support.ts";

const FILE = ".VIS/project.json";

Deno.test("a registry with Python scripts opens, and edits change only their own values", () => {
  const screen = (name) => ({ script: `${name}.py`, release: false, current: null, tabbed: true, ours: [1] });
  const original = JSON.stringify(
    { Dairy: { Screens: { Herd: screen("Herd"), Tank: screen("Tank") } } },
    null,
    4,
  );
  using dir = tempDir({ [FILE]: original });
  assert.deepEqual(readRegistry(dir.path).screens.map(({ scriptFile }) => scriptFile), [
    "Herd.tsx",
    "Tank.tsx",
  ]);
  editScreen(dir.path, "Herd", "release", "yes");
  renameScreen(dir.path, "Tank", "Vat");
  assert.equal(
    dir.read(FILE),
    original.replace('"release": false', '"release": true').replaceAll('"Tank', '"Vat'),
  );
});

Deno.test(
  "a real VIStk registry opens, and edits change only their own values",
  { ignore: !HAS_SAMPLES },
  () => {
    const original = Deno.readTextFileSync(`${SAMPLES}/vis/project.json`);
    using dir = tempDir({ [FILE]: original });
    const { screens, groups } = readRegistry(dir.path);
    assert.deepEqual(screens.map((screen) => screen.scriptFile), [
      "JobBoard.tsx",
      "ShiftClock.tsx",
      "GaugeLog.tsx",
    ]);
    assert.deepEqual(groups[0].screens[1], { name: "GaugeLog", default: false });

    editScreen(dir.path, "JobBoard", "release", "yes");
    renameScreen(dir.path, "ShiftClock", "Punch");
    const expected = original.replace('"release": false', '"release": true')
      .replace(/"ShiftClock(\.py)?"/g, '"Punch$1"');
    assert.equal(dir.read(FILE), expected);
  },
);

Deno.test("absent keys take their defaults, and the older default_screen gives way to the new", () => {
  const old = { Screens: { A: { script: "A.py", release: null }, B: {} }, default_screen: "A" };
  using dir = tempDir({
    [FILE]: JSON.stringify({ Old: { ...old, metadata: { company: "Works" } } }, null, 4),
  });
  const { screens: [first], defaultScreen, copyright, maxTabs, tabBarPosition } = readRegistry(dir.path);
  assert.deepEqual([first.release, first.tabbed, first.hostMenubar, first.version], [
    true,
    false,
    true,
    "0.0.0",
  ]);
  assert.deepEqual([defaultScreen, copyright, maxTabs, tabBarPosition], ["A", "Works", null, "top"]);

  addScreen(dir.path, "C", { default: true });
  const saved = JSON.parse(dir.read(FILE)).Old;
  assert.deepEqual([saved.default_screen, saved.defaults.default_screen], [undefined, "C"]);
});

Deno.test("a wrong value is refused with its line", () => {
  const cases = [
    '"tabbed": "yes"',
    '"version": "1.0"',
    '"requires": "A"',
    '"script": "../A.tsx"',
    '"desc": 3',
  ];
  for (const member of cases) {
    const text = `{"App": {"Screens": {"A": {\n\n${member}}}}}`;
    assert.throws(() => parseRegistry(text, "p.json"), { at: { file: "p.json", line: 3 } }, member);
  }
  assert.throws(() => parseRegistry('{"App": {"Screens": {"../A": {}}}}'), /cannot be the name/);
  assert.throws(() => parseRegistry("[]"), /holds no project/);
});

Deno.test("an edit keeps the file's encoding and line ends", () => {
  const text =
    '{\r\n\t"Café": {\r\n\t\t"Screens": {\r\n\t\t\t"A": {\r\n\t\t\t\t"x": 1\r\n\t\t\t}\r\n\t\t}\r\n\t}\r\n}';
  const edited = text.replace('"x": 1', '"x": 1,\r\n\t\t\t\t"desc": "Prêt"');
  for (const [encoding, hasBom] of [["utf-8", true], ["utf-16le", true], ["windows-1252", false]]) {
    using dir = tempDir({ [FILE]: encodeText({ text, encoding, hasBom }) });
    editScreen(dir.path, "A", "desc", "Prêt");
    assert.deepEqual(Deno.readFileSync(dir.file(FILE)), encodeText({ text: edited, encoding, hasBom }));
  }
});

Deno.test("each attribute is parsed to its type, and a bad value changes nothing", () => {
  using dir = shop(["Home", "Parts"]);
  const cases = [
    ["tabbed", "NO", false],
    ["single_instance", "1", true],
    ["icon", "icon.ico", "icon"],
    ["icon", "None", null],
    ["desc", "none", "none"],
    ["version", "2.0.10", "2.0.10"],
    ["requires", "Parts, Later,Parts", ["Parts", "Later"]],
    ["requires", "[]", []],
    ["suggests", "", []],
    ["warn_message", 'Needs "Parts"', 'Needs "Parts"'],
    ["script", "Parts.tsx", "Parts.tsx"],
  ];
  for (const [attribute, text, value] of cases) {
    editScreen(dir.path, "Home", attribute, text);
    assert.deepEqual(dir.json().Screens.Home[attribute], value, `${attribute} ${text}`);
  }
  const before = snapshot(dir);
  const bad = [["tabbed", "maybe"], ["version", "2.0"], ["script", "No.tsx"], ["docs", "example.com"], [
    "x",
    "1",
  ]];
  for (const [attribute, text] of bad) {
    assert.throws(() => editScreen(dir.path, "Home", attribute, text), { name: "UserError" });
  }
  assert.throws(() => editScreen(dir.path, "home", "desc", "x"), { fix: 'Did you mean "Home"?' });
  assert.deepEqual(snapshot(dir), before);
});

Deno.test("a screen is in one group at most, and outlives its group", () => {
  using dir = shop();
  groups.addGroup(dir.path, "Core", "Every day");
  groups.addGroup(dir.path, "Extra");
  groups.assignToGroup(dir.path, "Home", "Core");
  groups.assignToGroup(dir.path, "Home", "Extra", false);
  assert.deepEqual(dir.json().release_info.groups, {
    Core: { description: "Every day", screens: {} },
    Extra: { description: "", screens: { Home: { default: false } } },
  });
  for (const name of ["Core", "Home", "Release", "a-b"]) {
    assert.throws(() => groups.addGroup(dir.path, name), { name: "UserError" }, name);
  }
  groups.removeGroup(dir.path, "Extra");
  assert.throws(() => groups.setGroupDefault(dir.path, "Home", true), /in no group/);
  assert.ok(dir.json().Screens.Home);
});

Deno.test("a screen's documentation falls back to the project's", () => {
  using dir = shop();
  const resolved = () => resolveDocsUrl(readRegistry(dir.path), "Home");
  assert.equal(resolved(), null);
  setDocsUrl(dir.path, null, "https://example.com/all");
  setDocsUrl(dir.path, "Home", "file:///Help/A b.html");
  assert.equal(resolved(), "file:///Help/A b.html");
  setDocsUrl(dir.path, "Home", null);
  assert.equal(resolved(), "https://example.com/all");
});

Deno.test("the project is found from a folder inside it", () => {
  using dir = shop();
  assert.equal(findProjectRoot(dir.file("Screens/Home")), dir.path);
});

Deno.test("raising a version resets the numbers after it", () => {
  const raised = ["major", "minor", "patch"].map((part) => String(new Version("1.3.2")[part]()));
  assert.deepEqual(raised, ["2.0.0", "1.4.0", "1.3.3"]);
  assert.ok(new Version("1.10.0").compare(new Version("1.9.9")) > 0);
});
