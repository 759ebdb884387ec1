import assert from "node:assert/strict";
import { dirname } from "node:path";
import { runTool } from "../../tools/files.ts";
import { denkit } from "../support/cli.ts";
import { bareComputer, builtExecutable } from "../support/executable.ts";
import { REPO } from "../support/files.ts";

const POSIX = { ignore: Deno.build.os === "windows" };

Deno.test("after install, a new shell finds and completes the commands", POSIX, async () => {
  using computer = bareComputer();
  computer.write("home/.bashrc", "alias l=ls # no line end");
  const [file, env] = [await builtExecutable(), { SHELL: "/bin/bash" }];
  const install = ["install", "--dir", computer.file("home/it's $my bin")];
  assert.match(await computer.succeed(file, install, { env }), /Open a new terminal/);

  const inBash = (line) => computer.succeed("/bin/bash", ["-c", `. ~/.bashrc; ${line}`]);
  assert.match(await inBash("raccoon --help"), /^Usage: raccoon/);
  assert.match(await computer.succeed("/bin/sh", ["-c", ". ~/.profile; VIS --help"]), /^Usage: vis/);
  const tab = (...words) =>
    inBash(`COMP_WORDS=(${words.map((word) => `'${word}'`).join(" ")}); COMP_CWORD=${words.length - 1}
      _denkit_complete ${words[0]} '${words.at(-1)}'; echo "\${COMPREPLY[@]}"`);
  assert.equal(await tab("raccoon", "vali"), "validate\n");
  assert.equal(await tab("denkit", "raccoon", "create", "mi"), "mission\n");
  assert.equal(await tab("vis", "completion", ""), "bash zsh fish powershell\n");

  const bashrc = computer.read("home/.bashrc");
  const installed = computer.file("home/it's $my bin/denkit");
  assert.doesNotMatch(await computer.succeed(installed, install, { env }), /Updated/);
  assert.equal(computer.read("home/.bashrc"), bashrc);

  await computer.succeed(installed, ["uninstall", ...install.slice(1)], { env });
  assert.equal(computer.read("home/.bashrc"), "alias l=ls # no line end\n");
  assert.deepEqual([...Deno.readDirSync(dirname(installed))], []);
});

Deno.test(
  "install replaces the Python raccoon only when forced, and uninstall puts it back",
  POSIX,
  async () => {
    using computer = bareComputer();
    const file = await builtExecutable();
    computer.write("home/.local/bin/raccoon", "the Python one");
    const refused = await computer.run(file, ["install"]);
    assert.equal(refused.code, 1);
    assert.match(refused.stderr, /Another program is installed as .*raccoon\n.*\n.*--force/);
    assert.ok(!computer.has("home/.local/bin/denkit") && !computer.has("home/.profile"));

    await computer.succeed(file, ["install", "--force"]);
    assert.match(
      await computer.succeed(computer.file("home/.local/bin/raccoon"), ["--help"]),
      /^Usage: raccoon/,
    );
    await computer.succeed(file, ["uninstall"]);
    assert.equal(computer.read("home/.local/bin/raccoon"), "the Python one");
  },
);

Deno.test("install warns of a program that would start in Denkit's place", POSIX, async () => {
  using computer = bareComputer();
  computer.write("tools/raccoon", "");
  const env = { PATH: `${computer.file("tools")}:${computer.file("home/.local/bin")}` };
  const { code, stderr } = await computer.run(await builtExecutable(), ["install"], { env });
  assert.equal(code, 0);
  assert.match(stderr, /^warning: .*tools\/raccoon comes earlier/);
});

Deno.test("a checkout that is asked to install says how to build first", async () => {
  using computer = bareComputer();
  const { code, stderr } = await denkit(["install"], { env: { HOME: computer.home } });
  assert.equal(code, 1);
  assert.match(stderr, /Fix: Run `deno task build --offline`/);
});

Deno.test("installed from a git URL, Denkit runs the demo with the clone deleted", POSIX, async () => {
  using computer = bareComputer();
  const clone = computer.file("clone");
  await runTool("git", ["clone", "--quiet", "--depth", "1", new URL(`file://${REPO}`).href, clone]);
  await runTool(Deno.execPath(), ["task", "build", "--offline"], { cwd: clone });
  await computer.succeed(`${clone}/dist/denkit`, ["install"]);
  Deno.removeSync(clone, { recursive: true });

  const installed = computer.file("home/.local/bin/denkit");
  const report = await computer.simulateNewProject(installed, { createFlags: ["--template", "demo"] });
  assert.equal(report.outcome, "completed");
});
