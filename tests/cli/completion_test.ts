import assert from "node:assert/strict";
import { Option } from "commander";
import { createProgram } from "../../cli/commands.ts";
import { completions } from "../../cli/completion.ts";
import { ownProgram } from "../../cli/denkit/mod.ts";
import { raccoonProgram } from "../../cli/raccoon/mod.ts";
import { visProgram } from "../../cli/vis/mod.ts";

Deno.test("completion offers subcommands, options and choices, and nothing hidden", () => {
  const program = createProgram("tool", "");
  program.command("secret", { hidden: true });
  program.command("create").alias("c").command("project <name>")
    .addOption(new Option("--template <name>").choices(["demo", "empty"]))
    .option("--path <folder>");
  const after = (line) => completions(program, line.split(" ")).join(" ");
  assert.equal(after(""), "create completion help");
  assert.equal(after("--"), "--version --help");
  assert.equal(after("c p"), "project");
  assert.equal(after("help cr"), "create");
  assert.equal(after("create project Bot --t"), "--template");
  assert.equal(after("create project --template "), "demo empty");
  assert.equal(after("create project --path "), "", "the shell then offers files");
  assert.equal(after("completion f"), "fish");
  assert.equal(after("completion fish "), "");
});

function* leafCommands(command) {
  const children = command.createHelp().visibleCommands(command).filter((child) => child.name() !== "help");
  if (children.length === 0) yield command;
  for (const child of children) yield* leafCommands(child);
}

Deno.test("every command's help has an example", () => {
  const lacking = [];
  for (const program of [ownProgram(), raccoonProgram(), visProgram()]) {
    for (const command of [program, ...leafCommands(program)]) {
      // Under `denkit`, these two only stand for the programs that are checked next.
      if (command.parent && ["raccoon", "vis"].includes(command.name())) continue;
      let help = "";
      command.configureOutput({ writeOut: (text) => help += text }).outputHelp();
      if (!/^Examples?:\n {2}\S/m.test(help)) lacking.push(help.split("\n")[0]);
    }
  }
  assert.deepEqual(lacking, []);
});
