import assert from "node:assert/strict";
import { isCommandWord, isNewerCommandWord } from "../../../host/project/command_words.ts";
import { visProgram } from "../../../cli/vis/mod.ts";
import { canonicalSpelling } from "../../../cli/vis/spelling.ts";
import { shop } from "../../host/project/support.ts";
import { denkit } from "../../support/cli.ts";
import { tempDir } from "../../support/files.ts";

const visIn = (dir) => (line, ...more) => denkit(["vis", ...line.split(" "), ...more], { cwd: dir.path });

Deno.test("commands and options take any case and their abbreviations, and names keep theirs", () => {
  const cases = {
    "N --NAME New": "new --name New",
    "A S Screen E Add": "add screen Screen E Add",
    "Add SCREEN S --No-Tabbed --DESC --Yes": "add screen S --no-tabbed --desc --Yes",
    "S S": "stitch S",
    "E Edit DESC A": "edit Edit DESC A",
    "G ASSIGN List A": "group assign List A",
    "D S -D X": "docs set --default X",
    "-V": "--version",
    "-Version": "--version",
    "STOP -H": "stop --help",
  };
  for (const [typed, canonical] of Object.entries(cases)) {
    assert.equal(canonicalSpelling(visProgram(), typed.split(" ")).join(" "), canonical);
  }
});

Deno.test("an author builds a project from the command line, without a terminal", async () => {
  using dir = tempDir();
  const run = visIn(dir);
  const vis = async (...args) => {
    const { code, stdout, stderr } = await run(...args);
    assert.equal(code, 0, stderr);
    return stdout;
  };
  await vis("new --name Shop --version 1.2.3 --screen Home --company", "Ünal & Co");
  assert.match(
    await vis("a s Orders E list-form --no-tabbed --default"),
    /Linked Screens\/Orders\/f_form\.tsx/,
  );
  assert.equal(await vis("EDIT Orders single_instance YES"), "Orders.single_instance: false → true\n");
  await vis("g add Core Every day");
  await vis("g assign Orders Core no");
  await vis("docs set -d https://example.com/help");
  await vis("rename Orders Jobs");
  assert.equal(await vis("g l"), "Core: Every day\n  Jobs [off by default]\n");
  assert.equal(await vis("d l"), "default: https://example.com/help\nHome: (default)\nJobs: (default)\n");

  const { Screens, metadata, defaults } = JSON.parse(dir.read(".VIS/project.json")).Shop;
  assert.deepEqual(metadata, { company: "Ünal & Co", copyright: "Ünal & Co", version: "1.2.3" });
  assert.deepEqual([Screens.Home.tabbed, Screens.Jobs.tabbed, defaults.default_screen], [
    true,
    false,
    "Jobs",
  ]);
});

Deno.test("refusals exit with 1 and wrong usage with 2, and only `new` creates a project", async () => {
  using dir = shop();
  using empty = tempDir();
  const cases = [
    [empty, "add screen Home", 1, /not in a VIS project[^]*vis new/],
    [empty, "new --name Stop", 1, /a command of vis/],
    [empty, "new --version 1.0", 1, /not a version/],
    [dir, "new --name Other", 1, /belongs to the project Shop/],
    [dir, "edit Home colour red", 1, /single_instance/],
    [dir, "add screen Home elements", 2, /Name the elements/],
    [dir, "docs set Home", 2, /Usage/],
    [dir, "shop", 2, /Did you mean "vis Shop"/],
  ];
  await Promise.all(cases.map(async ([where, line, status, message]) => {
    const { code, stdout, stderr } = await visIn(where)(line);
    assert.deepEqual([code, stdout], [status, ""], line);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /\n +at /);
  }));
  assert.deepEqual([...Deno.readDirSync(empty.path)], []);
});

Deno.test("help uses the names typed so far, and -v prints the version", async () => {
  using dir = tempDir();
  const [help, version] = await Promise.all([visIn(dir)("a s Parts --help"), visIn(dir)("-v")]);
  assert.match(help.stdout, /vis add screen Parts elements/);
  assert.match(version.stdout, /^VIS Version \d+\.\d+\.\d+\n$/);
});

Deno.test("commands that run at once lose none of their edits", async () => {
  using dir = shop([]);
  const names = ["A", "B", "C", "D"];
  await Promise.all(names.map((name) => visIn(dir)(`add screen ${name}`)));
  assert.deepEqual(Object.keys(dir.json().Screens).sort(), names);
});

Deno.test("no command is taken for a title", () => {
  const words = visProgram().commands.flatMap((command) => [command.name(), ...command.aliases()]);
  assert.deepEqual(
    words.filter((word) => !isCommandWord(word.toUpperCase()) && !isNewerCommandWord(word)),
    [],
  );
});
