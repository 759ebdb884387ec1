import assert from "node:assert/strict";
import { addScreen } from "../../../host/project/add_screen.ts";
import { createProject, writeEditorTypes } from "../../../host/project/create.ts";
import { tscPath } from "../../../tools/declarations.ts";
import { tempDir } from "../../support/files.ts";

async function typeErrors(dir) {
  const { stdout } = await new Deno.Command(tscPath(), { args: ["--pretty", "false"], cwd: dir.path })
    .output();
  return new TextDecoder().decode(stdout).split("\n").filter((line) => /error TS/.test(line));
}

Deno.test("a project type-checks with nothing installed, and the checker finds real mistakes in it", async () => {
  using dir = tempDir();
  createProject(dir.path, { title: "Shop", template: "demo" });
  addScreen(dir.path, "Empty");
  addScreen(dir.path, "Home", { elements: ["top", "list"], menu: "File" });
  await writeEditorTypes(dir.path);
  dir.write("tool.ts", 'import { Project } from "vis";\nDeno.writeTextFileSync("a", new Project().title);');
  assert.deepEqual(await typeErrors(dir), []);

  const mistakes = [
    '<DateEntry value="today" />;',
    "<input onInput={(event) => event.currentTarget.valeu} />;",
    "host.open(3);",
    'saveOrder({ title: "No other fields" });',
    'signal(1).value = "one";',
    'useState(1)[1]("one");',
    "Deno.readTextFile(3);",
    "new Version(3);",
  ];
  dir.write(
    ".VIS/Host.ts",
    'import { host } from "vis";\nhost.defaultMenuSetup = (menubar) => menubar.noSuchMethod();',
  );
  dir.write(
    "Wrong.tsx",
    `${mistakes.join("\n")}
import { signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { DateEntry, host, Version } from "vis";
import { saveOrder } from "./modules/records.server.ts";`,
  );
  const places = (await typeErrors(dir)).map((line) => /^[^,]+/.exec(line)[0]);
  assert.deepEqual(places, [".VIS/Host.ts(2", ...mistakes.map((_, index) => `Wrong.tsx(${index + 1}`)]);
});
