import assert from "node:assert/strict";
import { join } from "node:path";
import { EDITOR_TSCONFIG, installEditorTypes } from "../../../robot/project/editor_types.ts";
import { tscPath } from "../../../tools/declarations.ts";
import { listFiles } from "../../../tools/files.ts";
import { denkit } from "../../support/cli.ts";
import { tempDir } from "../../support/files.ts";

/** What the TypeScript checker says of a project, one error a line. */
async function typeErrors(cwd, ...flags) {
  const { code, stdout } = await denkit(["--pretty", "false", ...flags], { cwd, command: [tscPath()] });
  assert.equal(code === 0, stdout === "");
  return stdout.split("\n").filter((line) => /^\S/.test(line));
}

async function newProject(folder, ...flags) {
  const created = await denkit(["raccoon", "create", "project", "Bot", "--yes", ...flags], {
    cwd: folder.path,
  });
  assert.equal(created.code, 0, created.stderr);
  return folder.file("Bot");
}

Deno.test("a new project passes the TypeScript checker, and so do the declarations it is given", async () => {
  using folder = tempDir();
  const project = await newProject(folder);
  assert.deepEqual(await typeErrors(project), []);
  // An editor skips this check, and would quietly treat a type that the declarations lack as `any`.
  assert.deepEqual(await typeErrors(project, "--skipLibCheck", "false"), []);
  const types = join(project, ".raccoon", "types");
  const declarations = listFiles(types).map((file) => Deno.readTextFileSync(join(types, file))).join("");
  assert.match(declarations, /\*\/\nexport declare \w+ driveForward\b/, "doc comments are kept");
});

Deno.test("the checker finds a misspelt preset and a missing import, and accepts console and timers", async () => {
  using folder = tempDir();
  const project = await newProject(folder, "--template", "demo");
  folder.write(
    "Bot/src/missions/slips.ts",
    `import { Defs } from "../hardware/defs.ts";
    clearTimeout(setTimeout(() => console.log(Defs.claw_servo.open()), 1));
    Defs.claw_servo.opne();
    stop();`,
  );
  const errors = await typeErrors(project);
  assert.equal(errors.length, 2, errors.join("\n"));
  assert.match(errors[0], /slips\.ts\(3,.*'opne' does not exist/);
  assert.match(errors[1], /slips\.ts\(4,.*Cannot find name 'stop'/);
});

Deno.test("types are rewritten only when stale, and a team's own tsconfig.json is kept", async () => {
  using project = tempDir();
  const entry = ".raccoon/types/robot/mod.d.ts";
  await installEditorTypes(project.path);
  assert.equal(project.read("tsconfig.json"), EDITOR_TSCONFIG);

  project.write("tsconfig.json", "{}");
  project.write(entry, "untouched");
  await installEditorTypes(project.path);
  assert.equal(project.read(entry), "untouched");

  project.write(".raccoon/types/id", "of an older Denkit");
  await installEditorTypes(project.path);
  assert.match(project.read(entry), /^export /m);
  assert.equal(project.read("tsconfig.json"), "{}");
});
