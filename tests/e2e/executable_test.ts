// What holds for the executable in either form, on every system.
import assert from "node:assert/strict";
import { DENKIT_VERSION } from "../../host/base/version.ts";
import { bareComputer, builtExecutable } from "../support/executable.ts";

const EXE = Deno.build.os === "windows" ? ".exe" : "";

Deno.test("one copied file simulates a robot on a computer with nothing installed", async () => {
  using computer = bareComputer({ sharedCache: false });
  // Settings of other tools, broken ones at that, are none of Denkit's business.
  for (const name of ["deno.json", "deno.lock", "package.json", ".npmrc"]) {
    computer.write(`work/${name}`, "{ broken");
    computer.write(`home/${name}`, "{ broken");
  }
  const file = computer.file(`work/Téléchargé (1)${EXE}`);
  Deno.copyFileSync(await builtExecutable(), file);

  const firstStarts = await Promise.all([1, 2].map(() => computer.run(file, ["licenses", "--list"])));
  assert.deepEqual(firstStarts[0], { ...firstStarts[1], code: 0, stderr: "" });

  // esbuild, unlike the runtime, reads the package.json files above the missions, and reports a broken one.
  computer.write("work/package.json", '{ "type": "commonjs", "dependencies": { "left-pad": "1" } }');
  const report = await computer.simulateNewProject(file, { createFlags: ["--template", "demo"] });
  assert.equal(report.outcome, "completed");
  assert.ok(report.steps.some((step) => step.name.startsWith("drive")));
  assert.ok(computer.has("work/Bot/.raccoon/types/robot/mod.d.ts"));
  assert.ok(!computer.has("work/node_modules") && !computer.has("home/.cache/deno"));
});

Deno.test("the file's name or its first argument picks the toolchain", async () => {
  using computer = bareComputer();
  const denkit = await builtExecutable();
  const usage = async (...command) =>
    /^Usage: (\w+)/.exec(await computer.succeed(command[0], command.slice(1)))[1];
  for (const name of ["raccoon", "vis", "VIS"]) {
    computer.write(`as ${name === "VIS" ? "capitals" : name}/.keep`, "");
    const link = computer.file(`as ${name === "VIS" ? "capitals" : name}/${name}${EXE}`);
    (EXE ? Deno.copyFileSync : Deno.symlinkSync)(denkit, link);
    assert.equal(await usage(link, "--help"), name.toLowerCase());
    assert.equal(await usage(denkit, name, "--help"), name.toLowerCase());
    assert.equal(await usage(link, "--as-denkit", "raccoon", "--help"), "raccoon");
    assert.equal(await computer.succeed(link, ["--version"]), `denkit ${DENKIT_VERSION}\n`);
  }
  assert.equal(await usage(denkit, "help", "vis"), "vis");
});

Deno.test("wrong usage exits with 2 and suggests the command that was meant", async () => {
  using computer = bareComputer();
  const { code, stdout, stderr } = await computer.run(await builtExecutable(), ["racoon", "run"]);
  assert.deepEqual([code, stdout], [2, ""]);
  assert.match(stderr, /Did you mean raccoon\?/);
});

Deno.test("licenses covers the runtime, the bundler, and the libraries of the browser too", async () => {
  using computer = bareComputer();
  const text = await computer.succeed(await builtExecutable(), ["licenses"]);
  for (
    const name of ["deno", "esbuild", "commander", "yaml", "preact", "@preact/signals-core", "dockview-core"]
  ) {
    assert.match(text, new RegExp(`^${name} [\\d.]+ \\(.+\\)\n=+\n\n.`, "m"));
  }
  assert.match(text, /Copyright \(c\) 2020 Evan Wallace/);
  assert.doesNotMatch(text, /^playwright-core /m);
});

Deno.test("install makes commands that work after the download is deleted", async () => {
  using computer = bareComputer();
  const download = computer.file(`work/download${EXE}`);
  Deno.copyFileSync(await builtExecutable(), download);
  await computer.succeed(download, ["install", "--dir", "my bin", "--no-modify-path"]);
  Deno.removeSync(download);
  for (const name of ["denkit", "raccoon", "vis", "VIS"]) {
    const help = await computer.succeed(computer.file(`work/my bin/${name}${EXE}`), ["--help"]);
    assert.ok(help.startsWith(`Usage: ${name.toLowerCase()} `), help);
  }
  assert.ok(!computer.has("home/.profile"));
});

Deno.test("a run replaces the editor's types that an earlier Denkit left", async () => {
  using computer = bareComputer();
  const program = await builtExecutable();
  await computer.simulateNewProject(program);
  computer.write("work/Bot/.raccoon/types/id", "earlier");
  computer.write("work/Bot/.raccoon/types/robot/mod.d.ts", "");
  await computer.succeed(program, ["raccoon", "run", "--sim"], { cwd: computer.file("work/Bot") });
  assert.match(computer.read("work/Bot/.raccoon/types/robot/mod.d.ts"), /Mission/);
});
