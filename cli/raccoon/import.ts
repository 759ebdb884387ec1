import type { Command } from "commander";
import type { ImportResult } from "../../robot/project/import/mod.ts";
import { withExamples } from "../commands.ts";
import { printUndoHint } from "../undo.ts";

export function addImportCommand(program: Command): void {
  const command = program.command("import")
    .description("Turn a Python project's missions, and the code that they use, into TypeScript")
    .option("--force", "replace TypeScript files that exist already")
    .option("--json", "print the files and the problems as JSON")
    .action(async (options: { force?: boolean; json?: boolean }) => {
      const { openProject } = await import("../../robot/project/open.ts");
      const { importProject } = await import("../../robot/project/import/mod.ts");
      const result = await importProject(await openProject(), options);
      if (result.unreadable.length > 0) Deno.exitCode = 1;
      if (options.json) {
        return console.log(JSON.stringify({ files: result.files, problems: result.problems }, null, 2));
      }
      printResult(result);
      await printUndoHint("raccoon");
    });
  withExamples(command, "raccoon import", "raccoon import --force");
}

function printResult({ files, problems, unreadable }: ImportResult): void {
  for (const { typescript, status } of files) console.log(`${status.padEnd(9)}  ${typescript}`);
  for (const { at, message } of problems) console.error(`warning: ${at}: ${message}`);
  const count = (status: string) => files.filter((file) => file.status === status).length;
  const kept = count("skipped") - unreadable.length;
  console.log(
    `\nFiles converted whole: ${count("converted")}. In part: ${count("partial")}. Skipped: ${
      count("skipped")
    }.`,
  );
  if (kept > 0) console.log("A TypeScript file that exists already is kept. --force replaces it.");
  if (unreadable.length > 0) console.log(`Mend ${unreadable.join(" and ")}, and import again with --force.`);
  if (count("partial") > 0) {
    console.log("What could not be converted is kept as a comment. A run stops if it gets there.");
  }
  console.log("Next: raccoon validate");
}
