// Runs the examples of README.md and docs/*.md. A page joins by marking fenced blocks, which then run in
// their order, in one empty folder for each page:
//
//   ```console test       Each "$ " line is a shell command that must succeed, and `cd` lasts to the page's end.
//                         The lines below it must appear in its output in that order. Runs of spaces count as
//                         one, and "…" stands for any text within a line.
//   ```console test fails The same, but the block's last command must fail.
//   ```sh test            Every line is a command that must succeed.
//   ```ts file=PATH       Writes the block to PATH, from the current folder. Any language will do.
//   ```yaml append=PATH   Adds the block to the end of PATH.
//
// Commands that a reader need not see go in a comment: <!-- test: raccoon create project Bot && cd Bot -->
// `denkit`, `raccoon` and `vis` are this checkout, or the executable that DENKIT_BIN names.
import assert from "node:assert/strict";
import { dirname, join, resolve } from "node:path";
import { CHECKOUT } from "./support/cli.ts";
import { REPO, tempDir } from "./support/files.ts";

const EXAMPLE = /^```\w+ (test(?: fails)?|file=\S+|append=\S+)\n([^]*?)^```$|^<!-- test: (.*) -->$/gm;
const DENKIT = Deno.env.get("DENKIT_BIN") ? [resolve(Deno.env.get("DENKIT_BIN"))] : CHECKOUT;
const PAGES = [...Deno.readDirSync(REPO)].filter(({ name }) => name === "README.md").map(({ name }) => name)
  .concat([...Deno.readDirSync(join(REPO, "docs"))].map(({ name }) => `docs/${name}`))
  .filter((page) => page.endsWith(".md")).sort();

class Reader {
  constructor(dir) {
    this.dir = dir;
    this.cwd = dir.file("work");
    Deno.mkdirSync(this.cwd);
    const start = DENKIT.map((word) => `'${word}'`).join(" ");
    for (const name of ["denkit", "raccoon", "vis"]) {
      dir.write(`bin/${name}`, `#!/bin/sh\nexec ${start} ${name === "denkit" ? "" : name} "$@"\n`);
      Deno.chmodSync(dir.file(`bin/${name}`), 0o755);
    }
  }

  async follow([block, mark, body, hiddenCommand]) {
    if (hiddenCommand) return await this.run(hiddenCommand);
    const [kind, path] = mark.split("=");
    if (path) {
      Deno.mkdirSync(dirname(join(this.cwd, path)), { recursive: true });
      return Deno.writeTextFileSync(join(this.cwd, path), body, { append: kind === "append" });
    }
    const commands = body.split(block.startsWith("```console") ? /^\$ /m : "\n").filter((text) =>
      text.trim()
    );
    for (const [index, text] of commands.entries()) {
      const [command, ...expected] = text.split("\n").filter((line) => line.trim());
      await this.run(command, expected, kind === "test fails" && index === commands.length - 1);
    }
  }

  async run(command, expected = [], mustFail = false) {
    const { success, stdout } = await new Deno.Command("sh", {
      args: ["-c", `set -e; exec 2>&1\n${command}\n[ $? = 0 ]; pwd > "$0"`, this.dir.file("cwd")],
      cwd: this.cwd,
      env: {
        PATH: `${this.dir.file("bin")}:${Deno.env.get("PATH")}`,
        DENKIT_HOME: join(REPO, ".cache", "test-home"),
        DENKIT_BROWSER: "none",
        DENKIT_SSH: "false",
        NO_COLOR: "1",
      },
      stdin: "null",
    }).output();
    const output = new TextDecoder().decode(stdout);
    assert.equal(success, !mustFail, `$ ${command}\n${output}`);
    if (success) this.cwd = this.dir.read("cwd").trimEnd();
    const squeeze = (line) => line.trim().replace(/ +/g, " ");
    const lines = output.split("\n").map(squeeze);
    for (const line of expected) {
      const pattern = new RegExp(`^${squeeze(line).split("…").map(RegExp.escape).join(".*")}$`);
      const found = lines.findIndex((printed) => pattern.test(printed));
      assert.ok(found >= 0, `$ ${command}\ndid not print: ${line}\n${output}`);
      lines.splice(0, found + 1);
    }
  }
}

for (const page of PAGES) {
  const examples = [...Deno.readTextFileSync(join(REPO, page)).matchAll(EXAMPLE)];
  if (examples.length === 0) continue;
  Deno.test(`the examples of ${page} work as shown`, async () => {
    using dir = tempDir();
    const reader = new Reader(dir);
    for (const example of examples) await reader.follow(example);
  });
}
